"""Prints the log marginal likelihood that scikit-learn reaches on the weekly Mauna Loa record.

Co2LearningTest starts from the same kernel and must do as well. Usage: co2_likelihood.py mauna_loa_co2_weekly.csv
"""

import sys

import pandas
import sklearn
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ExpSineSquared, RationalQuadratic, WhiteKernel

table = pandas.read_csv(sys.argv[1], parse_dates=["date"]).dropna()
years = 1970 + (table["date"] - pandas.Timestamp("1970-01-01")).dt.days / 365.2425

trend = 2500 * RBF(50)
seasonal = 4 * RBF(100) * ExpSineSquared(length_scale=1, periodicity=1)
irregular = 0.25 * RationalQuadratic(length_scale=1, alpha=1)
model = GaussianProcessRegressor(trend + seasonal + irregular + WhiteKernel(0.01))
model.fit(years.to_numpy()[:, None], table["co2"] - table["co2"].mean())
print(sklearn.__version__, model.kernel_, model.log_marginal_likelihood_value_)
