"""Times ridge regression on Nyström features at given knots.

Usage: sklearn_nystrom.py TRAIN TEST KNOTS LENGTH NOISE. KNOTS lists rows of TRAIN, counting from 0.
"""

import statistics
import sys
import timeit

import numpy
import sklearn
from sklearn.kernel_approximation import Nystroem
from sklearn.linear_model import Ridge

import peer

train, test = peer.read(sys.argv[1]), peer.read(sys.argv[2])
knots = numpy.loadtxt(sys.argv[3], dtype=int)
length, noise = map(float, sys.argv[4:6])
x, y = numpy.ascontiguousarray(train[:, :-1]), train[:, -1]
sklearn.set_config(assume_finite=True)


def fit():
    features = Nystroem(gamma=0.5 / length**2, n_components=len(knots), random_state=0).fit(x[knots])
    ridge = Ridge(alpha=noise, fit_intercept=False, copy_X=False, solver="cholesky")
    return features, ridge.fit(features.transform(x), y - y.mean())


features, ridge = fit()
peer.report(
    seconds=statistics.median(timeit.repeat(fit, repeat=3, number=1)),
    rmse=peer.rmse(y.mean() + ridge.predict(features.transform(test[:, :-1])), test[:, -1]),
    libraries=peer.libraries(sklearn),
)
