"""Prints kernel_values.tsv: an expression, x, y and scikit-learn's k(x, y) on each line."""
import numpy as np
from sklearn.gaussian_process.kernels import RBF, DotProduct, ExpSineSquared, Matern, RationalQuadratic

CASES = [
    ("se(length=[1, 2])", RBF([1, 2]), 2),
    ("rq(length=0.7, alpha=1.3)", RationalQuadratic(0.7, 1.3), 2),
    ("periodic(length=0.8, period=1.7)", ExpSineSquared(0.8, 1.7), 1),
    ("2 + 3 * se * linear(offset=4)", 2 + 3 * RBF(1) * DotProduct(2), 2),
] + [(f"matern(nu={nu}, length=[1, 2])", Matern([1, 2], nu=nu), 2) for nu in (0.05, 0.5, 1, 1.5, 2.5, 3.7, 20)]

random = np.random.default_rng(1)
for expression, kernel, inputs in CASES:
    for distance in (1e-10, 1e-3, 0.1, 1, 3, 10):
        x, y = distance * random.uniform(-1, 1, (2, 1, inputs))
        print(expression, *(" ".join(map(repr, a[0].tolist())) for a in (x, y, kernel(x, y))), sep="\t")
