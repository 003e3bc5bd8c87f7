"""SciPy's two-sample Kolmogorov-Smirnov test of each column. The halves of the rows are the two versions."""
from scipy import stats
from timing import read_matrix, report_best

columns = read_matrix().T.copy()
half = columns.shape[1] // 2
report_best(lambda: max(tuple(stats.ks_2samp(column[:half], column[half:]))[:2] for column in columns), repeats=1)
