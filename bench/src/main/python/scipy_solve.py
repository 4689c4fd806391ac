"""Times one dense solve under a Matérn 3/2 kernel on uniform points. Usage: scipy_solve.py ROWS LENGTHS NOISE"""

import sys
import time

import numpy
from scipy.linalg import cho_factor, cho_solve
from scipy.spatial.distance import pdist, squareform

import peer

rows, lengths, noise = int(sys.argv[1]), numpy.array(sys.argv[2].split(","), float), float(sys.argv[3])
random = numpy.random.default_rng(1)
x, b = random.random((rows, len(lengths))), random.standard_normal(rows)

start = time.perf_counter()
r = pdist(x * (3**0.5 / lengths))
c = squareform((1 + r) * numpy.exp(-r))
numpy.fill_diagonal(c, 1 + noise)
cho_solve(cho_factor(c.T, lower=True, overwrite_a=True, check_finite=False), b, check_finite=False)
peer.report(seconds=time.perf_counter() - start)
