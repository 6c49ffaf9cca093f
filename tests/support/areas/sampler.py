"""The small-area model of the manual, by brute force. It shares no code with calc."""

import numpy as np


def map_covariance(areas, neighbours):
    linked = np.zeros((areas, areas))
    for one, other in neighbours:
        linked[one, other] = linked[other, one] = 1
    same_part = np.linalg.matrix_power(linked + np.eye(areas), areas) > 0
    size = same_part.sum(axis=1)
    covariance = np.linalg.inv(np.diag(linked.sum(axis=1) + 1 / size) - linked)
    typical = np.exp(same_part @ np.log(np.diag(covariance) - size / areas) / size)
    return covariance / typical[:, None]


def weighted_draws(deaths, expected, regions, neighbours, count):
    """Ratios drawn from the prior, with the likelihood of the deaths given their total."""
    random, areas = np.random.default_rng(1), len(deaths)

    def normal(size):
        return random.standard_normal((count, size))

    logs = random.gamma(3, 0.15, (count, 1)) * normal(areas)
    logs += (random.random((count, areas)) < 0.02) * 0.7 * normal(areas)
    logs += random.exponential(0.15, (count, 1)) * normal(max(regions) + 1)[:, regions]
    root = np.linalg.cholesky(map_covariance(areas, neighbours))
    logs += random.exponential(0.15, (count, 1)) * (normal(areas) @ root.T)
    logs -= np.log(np.exp(logs) @ expected / np.sum(expected))[:, None]
    weights = np.exp(logs @ deaths)
    return np.exp(logs), weights / weights.sum()
