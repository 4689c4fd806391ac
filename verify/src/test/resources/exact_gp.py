"""Prints exact_gp.tsv: a kernel, then scikit-learn's log-likelihood, means and latent sds on each line."""
import numpy as np
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, Matern

rows = np.arange(57)
points = np.column_stack([np.sin(rows), np.cos(3 * rows)])
train, test = points[:50], points[50:]
targets = train[:, 0] * train[:, 1] + 0.1 * np.sin(17 * rows[:50])

CASES = [("2 * se(length=[0.5, 1.5])", 2 * RBF([0.5, 1.5]))] + [
    (f"matern(nu={nu}, length=0.8)", Matern(0.8, nu=nu)) for nu in (0.5, 1.5, 2.5)
]
for expression, kernel in CASES:
    process = GaussianProcessRegressor(kernel, alpha=0.03, optimizer=None).fit(train, targets)
    columns = [np.array([process.log_marginal_likelihood()]), *process.predict(test, return_std=True)]
    print(expression, *(" ".join(map(repr, column.tolist())) for column in columns), sep="\t")
