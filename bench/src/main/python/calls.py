"""Times what CallsBenchmark does, warm. Usage: calls.py factor|noises|eigenpairs|svd SHRINK"""

import sys
import timeit

import numpy
import scipy
import sklearn
from scipy.linalg import cho_factor, cho_solve, eigh
from sklearn.decomposition import KernelPCA
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.utils.extmath import randomized_svd

import peer

call, shrink = sys.argv[1], int(sys.argv[2])
many, few = 20_000 // shrink, 3000 // shrink
random = numpy.random.default_rng(1)
loadings, specific, b = random.standard_normal((many, 50)), random.uniform(0.5, 1.5, many), random.random(many)
points = random.random((few, 8))
tall = random.standard_normal((many, 1000 // shrink)) / numpy.sqrt(numpy.arange(1000 // shrink) + 1)


def factor():
    scale = 1 / numpy.sqrt(specific)
    whitened = loadings * scale[:, None]
    core = cho_factor(numpy.eye(50) + whitened.T @ whitened, check_finite=False)
    return scale * (scale * b - whitened @ cho_solve(core, whitened.T @ (scale * b), check_finite=False))


def noises():
    values, vectors = eigh(rbf_kernel(points, gamma=0.5), driver="evd", overwrite_a=True, check_finite=False)
    along, squares = vectors.T @ b[:few], vectors**2
    return [(vectors @ (along / (values + noise)), squares @ (1 / (values + noise))) for noise in 10 ** -(numpy.arange(30) / 10)]


def eigenpairs():
    return KernelPCA(10, kernel="rbf", gamma=0.5, eigen_solver="arpack").fit(points)


def svd():
    return randomized_svd(tall, 50 // shrink, random_state=0)


repeats = {"factor": 200, "noises": 2}.get(call, 5)
peer.report(seconds=min(timeit.repeat(globals()[call], number=1, repeat=repeats)), libraries=peer.libraries(numpy, scipy, sklearn))
