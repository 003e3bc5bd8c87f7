import json
import sys
import time

import numpy as np


def read_matrix():
    """The matrix named by the first three arguments: a file of 64-bit floats, its rows and its columns."""
    return np.fromfile(sys.argv[1]).reshape(int(sys.argv[2]), int(sys.argv[3]))


def report_best(test, repeats=3):
    """Prints the best time of `test`, which returns its statistic and p-value."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        statistic, p_value = test()
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "statistic": float(statistic), "pValue": float(p_value)}))
