"""SciPy's rank tests, without any interval. The fourth argument names one. The halves of the first column are the groups."""
import sys

from scipy import stats
from timing import read_matrix, report_best

data = read_matrix()
first, last = data[:, 0].copy(), data[:, -1].copy()
x, y = first[: len(first) // 2], first[len(first) // 2 :]
TESTS = {
    "wilcoxon": lambda: stats.mannwhitneyu(x, y),
    "kolmogorov-smirnov": lambda: stats.ks_2samp(x, y),
    "correlation": lambda: stats.kendalltau(first, last),
}
report_best(lambda: tuple(TESTS[sys.argv[4]]())[:2])
