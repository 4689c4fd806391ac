"""Times pandas reading a table, and prints the sum of its cells as a check."""

import json
import sys
import time

import pandas

start = time.perf_counter()
table = pandas.read_csv(sys.argv[1])
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "sum": float(table.to_numpy().sum())}))
