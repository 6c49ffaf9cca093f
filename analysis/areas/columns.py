"""The output columns of the command ``areas``."""

import math

import numpy as np

from ...calc import Flag
from ...calc.areas.rates import scaled_rates
from ...calc.areas.smoothing import SmoothedAreas
from ..rows import Record, flag_codes, number
from .counts import AreaCounts


def area_flags(counts: AreaCounts) -> list[Flag]:
    no_date = Flag.NO_DATE if math.isnan(counts.collected) else Flag(0)
    return [Flag(flags) for flags in (counts.flags | no_date).tolist()]


def area_rows(counts: AreaCounts, model: SmoothedAreas) -> list[Record]:
    found = counts.found
    q5 = scaled_rates(model.with_limits, found.q5, with_its_error=True)
    numbers = {
        "ratio_raw": model.ratio_raw,
        "ratio": model.ratio,
        "ratio_lower": model.lower,
        "ratio_upper": model.upper,
        "q5": q5[0],
        "q5_lower": q5[1],
        "q5_upper": q5[2],
        "rank": model.rank,
        "rank_lower": model.rank_lower,
        "rank_upper": model.rank_upper,
        "chance_above": model.chance_above,
        "q5_raw": scaled_rates(model.ratio_raw[None], found.q5, with_its_error=False)[0],
        "children_dead": found.deaths,
        "expected_dead": found.expected,
    }
    cells = [np.where(np.isnan(v), np.array(None), v).tolist() for v in numbers.values()]
    common: Record = {
        "q5_whole": number(found.q5[0]),
        "sex": counts.sex,
        "census_date": number(counts.collected),
        "years_before": number(found.years_before),
        "date": number(counts.collected - found.years_before),
    }
    return [
        dict(zip(numbers, of_area, strict=True)) | common | {"flags": flag_codes(flags)}
        for *of_area, flags in zip(*cells, area_flags(counts), strict=True)
    ]
