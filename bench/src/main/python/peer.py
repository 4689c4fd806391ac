"""What the Python peers share: reading tables of numbers, and reporting."""

import json

import numpy
import threadpoolctl


def read(path):
    return numpy.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def rmse(predictions, targets):
    return float(numpy.sqrt(numpy.mean((predictions - targets) ** 2)))


def libraries(*modules):
    """Names the modules' versions, and the BLAS that is really loaded, because a slow one would flatter us."""
    blas = [
        " ".join(filter(None, [pool["internal_api"], pool["version"], pool.get("architecture")]))
        + f", {pool['num_threads']} threads"
        for pool in threadpoolctl.threadpool_info()
        if pool["user_api"] == "blas"
    ]
    return "; ".join([f"{module.__name__} {module.__version__}" for module in modules] + (blas or ["no optimised BLAS"]))


def report(**figures):
    print(json.dumps(figures), flush=True)
