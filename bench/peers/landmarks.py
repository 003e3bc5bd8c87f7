"""The MMD test by landmarks in vectorised NumPy: Nyström features summed by bin, and all permutations in one product."""
import sys

import numpy as np
from mmd import median_distance, squared_distances
from timing import read_matrix, report_best

SURVEY_ROWS, BINS = 1024, 128
# So many rows' kernel values stay in the cache.
ROWS_AT_A_TIME = 256


def landmark_test(points, count, resamples, dtype):
    random = np.random.default_rng(1)
    rows, half = len(points), len(points) // 2
    landmarks, survey = (points[random.choice(rows, size, replace=False)] for size in (count, SURVEY_ROWS))
    centre = np.median(survey, axis=0)
    scale = -0.5 / median_distance(squared_distances(survey)) ** 2
    factor = np.linalg.cholesky(np.exp(scale * squared_distances(landmarks)) + 1e-6 * np.eye(count))

    # With two more columns, one product gives the exponents.
    landmarks = landmarks - centre
    norms = scale * np.einsum("ij,ij->i", landmarks, landmarks)
    right = np.vstack([-2 * scale * landmarks.T, np.full(count, scale), norms]).astype(dtype)
    values = np.empty((ROWS_AT_A_TIME, count), dtype)
    ones = np.ones(ROWS_AT_A_TIME, dtype)

    def sum_of(members):
        own = points[members] - centre
        left = np.column_stack([own, np.einsum("ij,ij->i", own, own), np.ones(len(own))]).astype(dtype)
        total = np.zeros(count)
        for start in range(0, len(left), ROWS_AT_A_TIME):
            part = left[start : start + ROWS_AT_A_TIME]
            kernel = np.matmul(part, right, out=values[: len(part)])
            total += ones[: len(part)] @ np.exp(kernel, out=kernel)
        return total

    size = half // BINS
    groups = [random.permutation(half), half + random.permutation(rows - half)]
    bins = [group[at * size : (at + 1) * size] for group in groups for at in range(BINS)]
    sums = np.array([sum_of(members) for members in bins + [group[BINS * size :] for group in groups]])
    features = np.linalg.solve(factor, sums.T).T

    in_x = np.tile(np.arange(2 * BINS) < BINS, (resamples + 1, 1))
    in_x[1:] = random.permuted(in_x[1:], axis=1)
    total_x = in_x @ features[:-2] + features[-2]
    gaps = total_x / half - (features.sum(axis=0) - total_x) / (rows - half)
    statistics = np.einsum("ij,ij->i", gaps, gaps)
    return statistics[0], np.mean(statistics >= statistics[0])


if __name__ == "__main__":
    data = read_matrix()
    report_best(lambda: landmark_test(data, int(sys.argv[4]), int(sys.argv[5]), sys.argv[6]), repeats=2)
