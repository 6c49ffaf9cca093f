import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from childmort.calc import Births, Flag, Windows, cohort_rates, direct_rates
from support.surveys import JUNE_2015, TRUTH, as_births, dhs_births, plain_dhs_rates, simulate

METHODS = ["dhs", "person-time", "lexis", "cohort"]
ONE, WHOLE = Windows(count=1), Windows(months=None)


def flags(result, *index):
    return Flag(int(result.indicators.flags[index]))


def test_the_synthetic_cohort_is_the_plain_calculation():
    b = dhs_births()
    q = direct_rates(as_births(b)).indicators.q[0]
    for i in range(3):
        expected = plain_dhs_rates(b, b.v008 - 60 * (i + 1), b.v008 - 60 * i, whole=i == 0)
        np.testing.assert_allclose(q[i], expected, rtol=1e-12)
    q = direct_rates(as_births(b), Windows(months=36, count=1, end=1330)).indicators.q[0, 0]
    np.testing.assert_allclose(q, plain_dhs_rates(b, 1294, 1330, whole=False), rtol=1e-12)


def test_person_time_of_three_children_by_hand():
    # The window is months 1326 to 1385. The first child enters it at 6 months and dies at 8.5.
    births = Births([1320, 1326, 1380], 1386, [8, np.nan, 0], weight=[1, 2, 4])
    table = direct_rates(births, ONE, method="person-time").life_table
    months_lived = [2 + 4 * 0.5, 2 * 2, 2 * 2, 2.5 + 2 * 7, 24, 24, 24, 24]
    np.testing.assert_allclose(12 * table.years_lived[0, 0], months_lived)
    np.testing.assert_allclose(table.q[0, 0, -1], 1 - np.exp(-4 / 4 - 7 * 1 / 16.5))


@pytest.fixture(scope="module")
def large():
    return simulate(2, clusters=300, size=1000, start=JUNE_2015 - 4)[1]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_known_rates(large, method):
    windows = WHOLE if method == "cohort" else Windows(count=2)
    rates = direct_rates(as_births(large), windows, method=method).indicators
    assert (rates.se < 0.012 * TRUTH).all()
    # The cohort method counts whole the deaths of children who could not have been seen to survive.
    np.testing.assert_allclose(rates.q, np.broadcast_to(TRUTH, rates.q.shape), rtol=0.03)


def test_the_last_calendar_year_is_not_biased_by_deaths_after_the_interview(large):
    """The interviews are in February to April."""
    january = JUNE_2015 - 5
    rates = direct_rates(as_births(large), Windows(months=12, count=1, end=january)).indicators
    assert abs(rates.q[0, 0, 3] - TRUTH[3]) < 2 * rates.se[0, 0, 3] < 0.05 * TRUTH[3]
    assert plain_dhs_rates(large, january - 12, january, whole=False)[3] < 0.9 * TRUTH[3]


def test_intervals_cover_the_truth_in_clustered_samples():
    covered, naive = [], []
    for seed in range(200):
        frame = simulate(seed, clusters=40, size=60, cluster_spread=0.9)[1]
        for found, cluster in ((covered, frame.v021), (naive, None)):
            rates = direct_rates(as_births(frame, cluster=cluster), Windows(months=120, count=1))
            lower, upper = rates.indicators.lower[0, 0, 2], rates.indicators.upper[0, 0, 2]
            found.append(lower < mixed_infant_mortality(0.9) < upper)
    assert 0.92 <= np.mean(covered) <= 0.98
    assert np.mean(naive) < 0.85


def mixed_infant_mortality(spread):
    return np.mean(1 - (1 - TRUTH[2]) ** np.linspace(1 - spread, 1 + spread, 2001))


@pytest.mark.parametrize(
    ("segment", "whole", "halves"),
    [
        (0, ((1971, 1), (1975, 11)), [(1970, 12), (1975, 12)]),
        (1, ((1970, 12), (1975, 9)), [(y, m) for y in (1970, 1975) for m in (10, 11)]),
        (2, ((1970, 10), (1975, 6)), [(y, m) for y in (1970, 1975) for m in (7, 8, 9)]),
        (3, ((1970, 7), (1974, 12)), [(y, m) for y in (1970, 1975) for m in range(1, 7)]),
        (4, ((1970, 1), (1973, 12)), [(y, m) for y in (1969, 1974) for m in range(1, 13)]),
    ],
)
def test_somoza_appendix_ii_cohorts_of_1971_to_1975(segment, whole, halves):
    months = [(year, month) for year in range(1968, 1977) for month in range(1, 13)]
    born = [(year - 1900) * 12 + month for year, month in months]
    result = direct_rates(
        Births(born, 1000, [0, 1, 3, 6, 12][segment]),
        Windows(count=1, end=76 * 12 + 1),
        method="lexis",
        groups=np.arange(len(born)),
    )
    shares = {month: 1 for month in months if whole[0] <= month <= whole[1]}
    shares |= dict.fromkeys(halves, 0.5)
    expected = [shares.get(month, 0) for month in months]
    assert result.life_table.exposure[:, 0, segment].tolist() == expected
    assert result.life_table.deaths[:, 0, segment].tolist() == expected


# Somoza (1980), tables 4.9 and 4.10: deaths, corresponding births, and q(x). In table 4.9, the
# scan's d of .0100 for 1961-65 is .0110, as its deaths and its q(x) both show.
PERIODS = """
100.5 28.5 35.5 48.0 53.0  2191.5 2168.5 2122.5 2035.0 1892.5  .0459 .0590 .0757 .0993 .1273
112.5 33.5 41.0 50.5 63.5  3073.0 3046.0 3012.0 2965.0 2829.5  .0366 .0476 .0612 .0782 .1006
123.0 27.5 35.0 53.0 59.5  3523.0 3521.5 3512.5 3493.5 3452.5  .0349 .0427 .0527 .0679 .0851
113.5 32.5 35.0 50.0 61.4  3481.5 3481.0 3505.0 3505.5 3518.0  .0326 .0419 .0519 .0662 .0837
106.5 27.5 41.0 49.0 62.0  2873.5 2857.5 2841.0 2822.5 2733.0  .0371 .0467 .0611 .0785 .1012
106.0 24.5 31.0 44.5 51.0  3023.0 3024.5 3022.0 3010.5 3001.5  .0351 .0432 .0535 .0683 .0853
93.0 25.0 24.5 42.0 46.0  2984.0 2988.5 3011.0 3013.0 3015.5  .0312 .0396 .0477 .0616 .0769
"""


@pytest.mark.parametrize("line", PERIODS.strip().splitlines())
def test_somoza_tables_4_9_and_4_10(line):
    """From weighted records that have his deaths and births: the survey's own are not published."""
    deaths, births, q = np.array(line.split(), dtype=float).reshape(3, 5)
    middle, edges = 30, [59, 57, 54, 48, 40, -1, -3, -6, -12, -20]
    shares = np.array(
        [
            [0.5 * (0 <= m + a < 60) + 0.5 * (0 <= m + b < 60) for m in [middle, *edges]]
            for a, b in ((0, 1), (1, 3), (3, 6), (6, 12), (12, 24))
        ]
    )
    living, miss = nnls(shares, births - deaths.sum())
    assert miss < 1e-6
    born = 853 + np.array([middle, *edges])[living > 0]
    records = Births(
        [*born, *[853 + middle] * 5],
        1000,
        [np.nan] * len(born) + [0, 1, 3, 6, 12],
        weight=[*living[living > 0], *deaths],
    )
    table = direct_rates(records, Windows(count=1, end=913), method="lexis").life_table
    np.testing.assert_allclose(table.exposure[0, 0, :5], births)
    # He adds quotients rounded to four places.
    np.testing.assert_allclose(table.q[0, 0, :5], q, atol=0.00015)


def test_somoza_table_4_4_by_five_year_cohorts():
    printed = [
        (1970, 3493, 122, 116, 34.9, 33.2, 68.1),
        (1965, 3480, 127, 121, 36.5, 34.8, 71.3),
        (1960, 2935, 114, 123, 38.8, 41.9, 80.7),
        (1955, 1976, 86, 109, 43.5, 55.2, 98.7),
        (1950, 1047, 53, 56, 50.6, 53.5, 104.1),
    ]
    born, died = [], []
    for year, births, early, later, *_ in printed:
        born += [(year - 1900) * 12 + 1 + i % 60 for i in range(births)]
        died += (
            [0] * early + [1 + i % 11 for i in range(later)] + [np.nan] * (births - early - later)
        )
    windows = Windows(count=5, end=75 * 12 + 1)
    q = direct_rates(Births(born, 76 * 12 + 7, died), windows, method="cohort").indicators.q
    np.testing.assert_allclose(1000 * q[0, :, :3], [row[4:] for row in printed], atol=0.05)


def test_records_and_their_counts_give_one_life_table():
    b, ages = dhs_births(), [0, 1, 3, 6, 12, 24, 60, 120]
    dead = np.histogram(b.b7.dropna(), [*ages, 999])[0]
    alive = np.histogram((b.v008 - b.b3)[b.b5 == 1], [*ages, 999])[0]
    records = direct_rates(Births(b.b3, b.v008, b.b7), WHOLE, method="cohort").life_table
    counts = cohort_rates(ages, dead, alive).life_table
    for name in ("q", "se", "exposed", "years_lived"):
        np.testing.assert_allclose(getattr(counts, name), getattr(records, name), rtol=1e-9)


def test_restricting_the_mothers_age_is_taking_those_births_only():
    b = dhs_births()
    young = b[b.b3 - b.v011 < 30 * 12]
    q = direct_rates(as_births(b), ONE, mothers_under=30).indicators.q[0, 0]
    np.testing.assert_allclose(q, plain_dhs_rates(young, young.v008 - 60, young.v008))


def test_dates_are_the_middles_of_the_windows():
    births = Births([1300], JUNE_2015, [np.nan])
    result = direct_rates(births, Windows(count=2))
    np.testing.assert_allclose(result.date[0], 2015 + 5 / 12 - np.array([2.5, 7.5]))
    assert direct_rates(births, Windows(count=1, end=1321)).date[0, 0] == 2007.5


@pytest.mark.parametrize(
    ("children", "flag"),
    [(249, Flag.VERY_SMALL_SAMPLE), (250, Flag.SMALL_SAMPLE), (499, Flag.SMALL_SAMPLE), (500, 0)],
)
def test_small_samples_are_flagged_by_their_unweighted_size(children, flag):
    births = Births([1350] * children, 1386, [0] + [np.nan] * (children - 1), weight=100)
    result = direct_rates(births, ONE)
    assert (result.indicators.exposed[0, 0, 0], flags(result, 0, 0, 0)) == (children, flag)


def test_what_does_not_exist_is_empty_and_says_why():
    result = direct_rates(Births([1358] * 600, 1386, [np.nan] * 600), WHOLE, method="cohort")
    rates = result.indicators
    assert (rates.q[0, 0, 2], flags(result, 0, 0, 2)) == (0, Flag.NO_DEATHS)
    assert np.isnan([rates.se[0, 0, 2], rates.upper[0, 0, 2], rates.q[0, 0, 4]]).all()
    assert flags(result, 0, 0, 4) == Flag.NO_EXPOSURE


def test_flags_of_periods():
    births = as_births(dhs_births())
    far = direct_rates(births, Windows(count=4))
    assert [Flag.TRUNCATED in flags(far, 0, i, 0) for i in range(4)] == [False] * 3 + [True]
    young = direct_rates(births, Windows(count=4), mothers_under=30)
    assert Flag.TRUNCATED not in flags(young, 0, 3, 0)
    late = direct_rates(births, Windows(count=2, end=1393))
    assert [Flag.UNFINISHED_PERIOD in flags(late, 0, i, 0) for i in range(2)] == [True, False]
    recent = direct_rates(births, Windows(count=2), method="cohort")
    assert [Flag.UNFINISHED_COHORT in flags(recent, 0, i, 4) for i in range(2)] == [True, False]


def test_deaths_without_an_age_flag_the_period_that_lacks_them():
    b = dhs_births()
    lost = b.index[(b.b5 == 0) & (b.v008 - b.b3).between(1, 40)][:5]
    b.loc[lost, "b7"] = np.nan
    result = direct_rates(as_births(b, dead=b.b5 == 0), Windows(count=2))
    assert [Flag.RECORDS_MISSING in flags(result, 0, i, 4) for i in range(2)] == [True, False]
    rest = b.drop(lost)
    expected = plain_dhs_rates(rest, rest.v008 - 60, rest.v008)
    np.testing.assert_allclose(result.indicators.q[0, 0], expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1390], 1386, np.nan), "birth is after the interview"),
        (([1380], 1386, 7), "death is after the interview"),
        (([1380], 1386, -1), "negative"),
        (([1380.5], 1386, np.nan), "whole number"),
        (([], 1386, np.nan), "one month or more"),
    ],
)
def test_impossible_records_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        Births(*arguments)


CHILD = st.tuples(st.integers(0, 200), st.integers(0, 260), st.integers(0, 3), st.integers(0, 2))


@given(st.lists(CHILD, min_size=1, max_size=40), st.sampled_from(METHODS), st.booleans())
def test_any_records_give_probabilities_or_a_reason(children, method, stratified):
    age, died, cluster, group = np.array(children).T
    births = Births(1386 - age, 1386, np.where(died <= age, died, np.nan), cluster=cluster)
    references = [0] * (group.max() + 1)
    result = direct_rates(
        births, method=method, groups=group, references=references, stratified=stratified
    )
    for rates in (result.indicators, result.life_table):
        assert (np.isnan(rates.q) == (rates.flags & Flag.NO_EXPOSURE > 0)).all()
        assert not ((rates.q < 0) | (rates.q > 1) | (rates.lower > rates.q)).any()
        assert not ((rates.upper < rates.q) | (rates.upper > 1)).any()
        assert rates.flags[np.isnan(rates.se)].all()
