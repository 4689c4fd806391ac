"""Scores gradient boosting, stopped early. Usage: lightgbm_fit.py TRAIN TEST. The target is the last column."""

import sys
import time

import lightgbm
import numpy

import peer

start = time.perf_counter()
train, test = peer.read(sys.argv[1]), peer.read(sys.argv[2])
held, kept = numpy.split(numpy.random.default_rng(0).permutation(train), [len(train) // 10])
rows, checks = (lightgbm.Dataset(part[:, :-1], part[:, -1]) for part in [kept, held])
settings = {"learning_rate": 0.05, "num_leaves": 63, "min_data_in_leaf": 10, "feature_fraction": 0.8, "verbosity": -1}
model = lightgbm.train(settings, rows, 5000, [checks], callbacks=[lightgbm.early_stopping(100, verbose=False)])

sd = peer.rmse(model.predict(held[:, :-1]), held[:, -1])
z = (model.predict(test[:, :-1]) - test[:, -1]) / sd
peer.report(
    rmse=sd * peer.rmse(z, 0),
    nlpd=float(numpy.mean(z**2 + numpy.log(2 * numpy.pi * sd**2)) / 2),
    coverage95=float(numpy.mean(abs(z) < 1.96)),
    seconds=time.perf_counter() - start,
)
