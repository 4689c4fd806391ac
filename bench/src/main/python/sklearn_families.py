"""Scores gradient boosting on classes or counts, or a Gaussian-process classifier.

Usage: sklearn_families.py classes|poisson|process TRAIN TEST. The target is the last column.
"""

import sys

import numpy
import sklearn
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.gaussian_process import GaussianProcessClassifier
from sklearn.gaussian_process.kernels import ConstantKernel, Matern
from sklearn.metrics import log_loss, mean_poisson_deviance
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import peer

task, train, test = sys.argv[1], peer.read(sys.argv[2]), peer.read(sys.argv[3])
x, y, new, held = train[:, :-1], train[:, -1], test[:, :-1], test[:, -1]

if task == "poisson":
    means = HistGradientBoostingRegressor(loss="poisson", random_state=0).fit(x, y).predict(new)
    peer.report(deviance=mean_poisson_deviance(held, means), libraries=peer.libraries(sklearn))
else:
    inputs = x.shape[1]
    kernel = ConstantKernel() * Matern(numpy.full(inputs, inputs**0.5), nu=1.5)
    process = make_pipeline(StandardScaler(), GaussianProcessClassifier(kernel))
    model = (process if task == "process" else HistGradientBoostingClassifier(random_state=0)).fit(x, y)
    probabilities = model.predict_proba(new)
    peer.report(
        accuracy=float(numpy.mean(model.classes_[probabilities.argmax(axis=1)] == held)),
        logLoss=log_loss(held, probabilities, labels=model.classes_),
        libraries=peer.libraries(sklearn),
    )
