"""The log-quadratic model. tests/support/published.py has the authors' own example."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

from childmort.calc import Flag, log_quadratic
from childmort.calc.lifetables.log_quadratic import PATTERNS, model_error, q5_range
from support.real_countries import age_patterns

REFERENCE = Path(__file__).with_name("reference")


def test_model_a_is_the_published_equation_with_k_at_zero():
    with (REFERENCE / "log-quadratic.csv").open(encoding="utf-8") as stream:
        rows = {(r["model"], r["sex"], r["age_days"]): r for r in csv.DictReader(stream)}
    rates, h = log_quadratic(0.05, "a", sex="female"), math.log(0.05)
    for days, found in (("28.0", rates.neonatal), ("365.25", rates.infant)):
        a, b, c = (float(rows["A", "female", days][name]) for name in "abc")
        assert found[0] == pytest.approx(math.exp(a + b * h + c * h * h))


@pytest.mark.parametrize("pattern", PATTERNS)
def test_boys_and_girls_together_give_the_rate_of_both_sexes(pattern):
    """With the girls' v as the authors give it, Middle Africa and South Asia miss by over 15%."""
    both = log_quadratic(0.1, pattern)
    boys = log_quadratic(0.107, pattern, sex="male")
    girls = log_quadratic(0.093, pattern, sex="female")
    for rate in ("neonatal", "infant"):
        mean = (1.05 * getattr(boys, rate)[0] + getattr(girls, rate)[0]) / 2.05
        assert mean == pytest.approx(getattr(both, rate)[0], rel=0.03)


@pytest.mark.parametrize("sex", ["both", "male", "female"])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_rates_and_their_limits_are_in_order_at_any_mortality(pattern, sex):
    q5 = np.geomspace(0.001, 0.8, 200)
    limits = np.stack([0.8 * q5, 1.2 * q5])
    rates = log_quadratic(q5, pattern, sex=sex, limits=limits)
    assert (rates.neonatal <= rates.infant).all()
    assert (rates.infant <= [q5, *limits]).all()
    for value, lower, upper in (rates.neonatal, rates.infant):
        assert ((lower < value) & (value < upper)).all()


def test_the_limits_hold_the_truth_when_both_q5_and_the_model_err():
    random, count, spread = np.random.default_rng(1), 20_000, 0.2
    truth = log_quadratic(0.05, "a").neonatal[0]
    truth = truth * np.exp(random.normal(0, model_error("neonatal", "a"), count))
    seen = 0.05 * np.exp(random.normal(0, spread, count))
    limits = seen * np.exp([[-1.96 * spread], [1.96 * spread]])
    _, lower, upper = log_quadratic(seen, "a", limits=limits).neonatal
    assert np.mean((lower < truth) & (truth < upper)) == pytest.approx(0.95, abs=0.01)


def test_the_authors_range_is_flagged_and_an_impossible_rate_gives_none():
    assert (q5_range("a")[1], q5_range("south-asia")[1]) == (0.150, 0.330)
    rates = log_quadratic([0.005, 0.1, 0.2, 0, np.nan], "a")
    beyond = Flag.OUTSIDE_MODEL_RANGE
    assert rates.flags.tolist() == [beyond, 0, beyond, beyond, 0]
    assert np.isnan(rates.infant[0]).tolist() == [False, False, False, True, True]


def test_a_rate_whose_limits_are_unknown_has_none():
    rates = log_quadratic(0.1, "b", limits=[np.nan, np.nan])
    assert np.isnan(rates.neonatal).tolist() == [False, True, True]


def test_the_errors_are_those_of_the_real_countries():
    written = (REFERENCE / "log-quadratic-errors.csv").read_text(encoding="utf-8")
    assert written == age_patterns.data_file(), "run: python3 tasks.py errors"
