"""Prints laplace_classifier.tsv: a kernel, then scikit-learn's log-likelihood and probabilities of class 1 on each line."""
import numpy as np
from sklearn.gaussian_process import GaussianProcessClassifier
from sklearn.gaussian_process.kernels import RBF, Matern

rows = np.arange(57)
points = np.column_stack([np.sin(rows), np.cos(3 * rows)])
train, test = points[:50], points[50:]
classes = train[:, 0] * train[:, 1] + 0.3 * np.sin(17 * rows[:50]) > 0

for expression, kernel in [("9 * se(length=[0.5, 1.5])", 9 * RBF([0.5, 1.5])), ("2 * matern(nu=1.5, length=0.8)", 2 * Matern(0.8, nu=1.5))]:
    process = GaussianProcessClassifier(kernel, optimizer=None).fit(train, classes)
    columns = [np.array([process.log_marginal_likelihood()]), process.predict_proba(test)[:, 1]]
    print(expression, *(" ".join(map(repr, column.tolist())) for column in columns), sep="\t")
