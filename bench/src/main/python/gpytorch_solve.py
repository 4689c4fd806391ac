"""Solves (K + noise·I)x = b for a Matérn kernel by GPyTorch's preconditioned conjugate gradients, with K stored.

Usage: gpytorch_solve.py POINTS.npy B.npy OUTPUT.npy NU VARIANCE NOISE LENGTHS RESIDUAL RANK
"""

import sys
import time

import gpytorch
import numpy
import torch
from linear_operator import to_linear_operator
from linear_operator.operators import AddedDiagLinearOperator, ConstantDiagLinearOperator
from linear_operator.utils import linear_cg

import peer

# Rows of K at a time, so that the kernel's temporaries stay in the cache.
STRIP = 64

points, rhs, output, nu, variance, noise, lengths, residual, rank = sys.argv[1:]
torch.set_default_dtype(torch.float64)
torch.set_grad_enabled(False)
x = torch.tensor(numpy.load(points)).contiguous()
n = len(x)
kernel = gpytorch.kernels.MaternKernel(float(nu), ard_num_dims=x.shape[1])
kernel.lengthscale = torch.tensor([float(length) for length in lengths.split(",")])
# The system is divided by the variance, which saves a pass over K.
noise, b = float(noise) / float(variance), torch.tensor(numpy.load(rhs)).reshape(n, 1) / float(variance)

start = time.perf_counter()
k = torch.empty(n, n)
for i in range(0, n, STRIP):
    strip = kernel.forward(x[i : i + STRIP], x[i:])
    k[i : i + STRIP, i:], k[i:, i : i + STRIP] = strip, strip.T
# Distances come from dot products, whose rounding would spoil the diagonal of a rough kernel.
system = AddedDiagLinearOperator(to_linear_operator(k.fill_diagonal_(1)), ConstantDiagLinearOperator(torch.tensor([noise]), n))
with gpytorch.settings.max_preconditioner_size(int(rank)), gpytorch.settings.min_preconditioning_size(0):
    preconditioner, _, _ = system._preconditioner()

products = 0


def multiply(v):
    global products
    products += 1
    return torch.mv(k, v[:, 0])[:, None] + noise * v


# The default eps, which solve() cannot change, stalls the iteration near a residual of 1e-6.
solution = linear_cg(multiply, b, tolerance=float(residual), eps=1e-30, max_iter=5000, preconditioner=preconditioner)
seconds = time.perf_counter() - start

numpy.save(output, solution[:, 0].numpy())
peer.report(seconds=seconds, iterations=products - 1, libraries=peer.libraries(gpytorch, torch))
