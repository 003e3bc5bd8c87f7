"""MMD-FUSE in 64-bit NumPy: each distance matrix once, quantiles by partition, one product for each kernel."""
import sys

import numpy as np
from mmd import below_diagonal, random_splits, squared_distances, unbiased_mmd
from scipy.spatial.distance import pdist, squareform
from scipy.special import logsumexp
from timing import read_matrix, report_best

BANDWIDTHS = 10


def quantile_ends(pairs, rows):
    """The 5% and 95% points of distinct rows' distances, with a median in the place of each zero of the diagonal."""
    length = len(pairs) + rows
    ranks = [int(0.05 * length), int(0.95 * length) - rows]
    return np.partition(pairs, ranks)[ranks]


def grid(low, high):
    return np.linspace(low / 2, 2 * high, BANDWIDTHS)


def fuse_test(points, resamples):
    rows = len(points)
    city_block = pdist(points, "cityblock")
    squared = squared_distances(points)
    families = [
        (squareform(city_block), -np.sqrt(2) / grid(*quantile_ends(city_block, rows))),
        (squared, -0.5 / grid(*np.sqrt(quantile_ends(below_diagonal(squared), rows))) ** 2),
    ]
    splits = random_splits(rows, resamples)
    pairs = (rows // 2) * (rows // 2 - 1)
    kernel = np.empty_like(squared)
    scores = []
    for distances, factors in families:
        for factor in factors:
            np.exp(np.multiply(distances, factor, out=kernel), out=kernel)
            np.fill_diagonal(kernel, 0)
            scores.append(unbiased_mmd(kernel, splits) / np.sqrt(np.vdot(kernel, kernel) / pairs))
    statistics = logsumexp(pairs * np.array(scores), axis=0, b=1 / len(scores)) / pairs
    return statistics[0], np.mean(statistics >= statistics[0])


if __name__ == "__main__":
    data = read_matrix()
    report_best(lambda: fuse_test(data, int(sys.argv[4])))
