"""Learns an exact Gaussian process with one Matérn length, and predicts.

Usage: sklearn_gp.py TRAIN TEST. The target is the last column, and TEST may lack it.
"""

import sys

import numpy
import sklearn
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

import peer

train, test = peer.read(sys.argv[1]), peer.read(sys.argv[2])
x, y = train[:, :-1], train[:, -1]
inputs = x.shape[1]
kernel = ConstantKernel() * Matern(inputs**0.5, nu=1.5) + WhiteKernel(0.5)
process = GaussianProcessRegressor(kernel, normalize_y=True).fit(x, y)
mean, sd = process.predict(test[:, :inputs], return_std=True)
numpy.savetxt("sklearn-predictions.csv", numpy.column_stack([mean, sd]), delimiter=",")

peer.report(
    rmse=peer.rmse(mean, test[:, -1]) if test.shape[1] > inputs else None,
    # scikit-learn's is that of the normalised targets.
    logLikelihood=process.log_marginal_likelihood_value_ - len(y) * numpy.log(y.std()),
    libraries=peer.libraries(sklearn),
)
