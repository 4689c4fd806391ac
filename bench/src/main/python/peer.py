"""What the scikit-learn peers share: reading tables of numbers, and reporting."""

import json

import numpy
import sklearn
import threadpoolctl


def read(path):
    return numpy.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def rmse(predictions, targets):
    return float(numpy.sqrt(numpy.mean((predictions - targets) ** 2)))


def libraries():
    """Names the BLAS that is really loaded, because a slow one would flatter us."""
    blas = [
        f"{pool['internal_api']} {pool['version']}, core {pool.get('architecture')}, {pool['num_threads']} threads"
        for pool in threadpoolctl.threadpool_info()
        if pool["user_api"] == "blas"
    ]
    return "; ".join([f"scikit-learn {sklearn.__version__}", *(blas or ["no optimised BLAS"])])


def report(**figures):
    print(json.dumps(figures), flush=True)
