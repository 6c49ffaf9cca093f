"""Three periods of direct rates with a full jackknife, beside recomputing each replicate.

Usage: python3 tasks.py benchmark BIRTHS_FILE
"""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

from childmort.calc import Births, Windows, direct_rates
from childmort.calc.arrays import Floats
from childmort.calc.direct.kernel import kinds, tally
from childmort.calc.direct.methods import METHODS
from childmort.inputs import read_births

RUNS = {1: 101, 10: 21, 100: 5}
"""For each multiple of the file, the runs whose median is shown."""
REPLICATES_TIMED = 10
"""In the larger files, where recomputing them all would take up to hours."""


def repeated(births: Births, times: int) -> Births:
    """Each copy has clusters of its own."""
    clusters = births.cluster + (births.cluster.max() + 1) * np.arange(times)[:, None]
    months = (
        np.tile(values, times) for values in (births.born, births.interviewed, births.age_at_death)
    )
    dead, weight = np.tile(births.dead, times), np.tile(births.weight, times)
    return Births(*months, dead=dead, weight=weight, cluster=clusters.ravel())


def recomputed(births: Births, without: int) -> Floats:
    """U5MR in each period, from the records of all the other clusters."""
    rows = (births.cluster != without) & ~births.unplaced
    died = np.where(births.dead, births.age_at_death, np.inf)[rows]
    one_cluster = np.zeros(len(died), dtype=np.int64)
    children = kinds(
        births.born[rows], births.interviewed[rows], died, births.weight[rows], one_cluster
    )
    bounds = Windows().bounds(np.arange(3), children.interviewed)
    (sums,) = tally(METHODS["dhs"], children, *bounds).sums
    return 1 - np.prod(1 - sums[:, 0] / sums[:, 1], axis=-1)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(births: Births, runs: int, every_replicate: bool) -> str:
    clusters = int(births.cluster.max()) + 1
    result = direct_rates(births).indicators
    ours = statistics.median(seconds(lambda: direct_rates(births)) for _ in range(runs))
    tracemalloc.start()
    direct_rates(births)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    timed, start = clusters if every_replicate else REPLICATES_TIMED, time.perf_counter()
    replicates = np.array([recomputed(births, cluster) for cluster in range(timed)])
    baseline = (time.perf_counter() - start) * clusters / timed
    if every_replicate:
        variance = (clusters - 1) / clusters * ((replicates - result.q[0, :, -1]) ** 2).sum(axis=0)
        np.testing.assert_allclose(result.se[0, :, -1], np.sqrt(variance), rtol=1e-9)
    scaled = "" if every_replicate else f" (scaled from {timed})"
    return (
        f"| {len(births.born):,} | {clusters:,} | {1000 * ours:.1f} ms | {peak / 1e6:.1f} MB "
        f"| {baseline:,.1f} s{scaled} |"
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    births = read_births(sys.argv[1]).births
    print("| Births | Clusters | Time | Peak memory | Recomputing each replicate |")
    print("|---:|---:|---:|---:|---:|")
    for times, runs in RUNS.items():
        print(row(repeated(births, times), runs, every_replicate=times == 1), flush=True)


if __name__ == "__main__":
    main()
