"""One round of the energy scan for a change, vectorised with NumPy: distances once, then running sums for each permutation."""
import sys

import numpy as np
from timing import read_matrix, report_best

MIN_SIZE = 10
BAND = 64


def scanner(rows):
    """Makes a function that gives the largest Q. It takes the ends in bands, which stay in the cache and skip the upper triangle."""
    counts = np.arange(1.0, rows + 1)
    bands = []
    for first in range(0, rows, BAND):
        last = min(first + BAND, rows)
        a = counts[None, :last]
        b = counts[first:last, None] - a
        valid = (a >= MIN_SIZE) & (b >= MIN_SIZE)
        weight = 2 / (a + b)
        of_y = np.where(valid, weight * a / np.maximum(b - 1, 1), 0)
        of_x = np.where(valid, weight * b / np.maximum(a - 1, 1), 0)
        bands.append((first, last, b > 0, weight + of_y, of_y - of_x, of_y, np.where(valid, 0, -np.inf)))

    def largest(distances, order):
        within, above, best = np.zeros(rows), np.zeros(rows), -np.inf
        for first, last, lower, of_between, of_cut, of_end, barred in bands:
            sums = distances[order[first:last]].take(order[:last], axis=1)
            sums *= lower
            np.cumsum(sums, axis=1, out=sums)
            within[first:last] = (within[first - 1] if first else 0) + np.cumsum(sums[:, -1])
            sums *= lower
            sums[0] += above[:last]
            np.cumsum(sums, axis=0, out=sums)
            above[:last] = sums[-1]
            sums *= of_between
            sums += of_cut * within[None, :last]
            sums -= of_end * within[first:last, None]
            sums += barred
            best = max(best, sums.max())
        return best

    return largest


def first_round(points, resamples):
    rows = len(points)
    norms = (points**2).sum(axis=1)
    distances = np.sqrt(np.maximum(norms[:, None] + norms[None, :] - 2 * points @ points.T, 0))
    largest = scanner(rows)
    random = np.random.default_rng(0)
    statistic = largest(distances, np.arange(rows))
    draws = np.array([largest(distances, random.permutation(rows)) for _ in range(resamples)])
    return statistic, (1 + np.sum(draws >= statistic)) / (1 + resamples)


data = read_matrix()
report_best(lambda: first_round(data, int(sys.argv[4])), repeats=1)
