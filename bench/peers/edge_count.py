"""The edge-count test's graph, five minimum spanning trees, built with SciPy. It prints the edges within the first half."""
import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist
from timing import read_matrix, report_best


def edges_within_first_half(points, trees=5):
    rows = len(points)
    left = csr_matrix((pdist(points), np.triu_indices(rows, 1)), shape=(rows, rows))
    within = 0
    for _ in range(trees):
        first, second = minimum_spanning_tree(left).nonzero()
        within += np.sum((first < rows / 2) & (second < rows / 2))
        left[first, second] = 0
        left.eliminate_zeros()
    return within, 1


data = read_matrix()
report_best(lambda: edges_within_first_half(data), repeats=1)
