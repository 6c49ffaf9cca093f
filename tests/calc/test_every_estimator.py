import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from childmort import calc
from childmort.calc import Flag, Survivorship
from support.tables import BORN, DEAD, GILBERT, WOMEN

ESTIMATORS = [
    calc.feeney_worksheet,
    calc.feeney,
    calc.trussell,
    calc.palloni_heligman,
    calc.brass,
    calc.maternal_age_cohort,
]
FIELDS = ["qx", "years_before", "date", "q1", "q5", "q1to5", "level", "e0", "flags"]
REASONS = Flag.NO_BIRTHS | Flag.OUTSIDE_METHOD_RANGE | Flag.OUTSIDE_LIFE_TABLE

every_estimator = pytest.mark.parametrize("estimator", ESTIMATORS, ids=lambda e: e.__name__)


@every_estimator
def test_many_tables_at_once_give_what_each_gives_alone(estimator):
    random = np.random.default_rng(1)
    born = BORN * random.uniform(0.7, 1.3, (2, 20, 7))
    dead = born * random.uniform(0.002, 0.4, (2, 20, 7))
    born[0, 3], dead[0, 3] = 0, 0
    dates = random.uniform(1960, 2020, (2, 20))
    together = estimator(Survivorship(WOMEN, born, dead), date=dates)
    for i, j in np.ndindex(2, 20):
        alone = estimator(Survivorship(WOMEN, born[i, j], dead[i, j]), date=dates[i, j])
        for name in FIELDS:
            selected = getattr(together.select(i).select(j), name)
            np.testing.assert_allclose(selected, getattr(alone, name), rtol=1e-9, err_msg=name)


@every_estimator
def test_only_the_youngest_mothers_are_flagged_in_an_ordinary_table(estimator):
    flags = estimator(GILBERT, date=1973.9).flags & ~Flag.MEAN_AGE_FROM_PARITIES
    assert flags.tolist() == [Flag.YOUNG_MOTHERS, 0, 0, 0, 0, 0, 0]


@every_estimator
def test_without_a_date_there_are_years_before_and_a_flag(estimator):
    e = estimator(GILBERT)
    assert np.isnan(e.date).all()
    assert (e.years_before[1:] > 0).all()
    assert (e.flags & Flag.NO_DATE).all()


@every_estimator
def test_four_age_groups_are_enough(estimator):
    short = estimator(Survivorship(WOMEN[:4], BORN[:4], DEAD[:4]))
    np.testing.assert_allclose(short.q5, estimator(GILBERT).q5[:4])


rows = st.tuples(st.sampled_from([0, 1, 30, 10**6]), st.floats(0, 12), st.floats(0, 1))


@every_estimator
@given(table=st.lists(rows, min_size=4, max_size=12))
def test_any_possible_table_gives_probabilities_or_a_reason(estimator, table):
    women, parity, share = np.array(table).T
    born = np.round(women * parity)
    e = estimator(Survivorship(women, born, np.round(born * share)), date=2000)
    for q in (e.qx, e.q1, e.q5):
        assert not ((q < 0) | (q >= 1)).any()
    assert not (e.q1 > e.q5).any()
    assert not (e.years_before <= 0).any()
    missing = np.isnan([e.q1, e.q5, e.date]).any(axis=0)
    assert (e.flags[1:][missing[1:]] & (REASONS | Flag.UNUSUAL_PARITIES)).all()


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        ((WOMEN, BORN, BORN + 1), "more children are dead"),
        ((-WOMEN, BORN, DEAD), "women is negative"),
        ((0, BORN, DEAD), "no women"),
        ((WOMEN[:3], BORN[:3], DEAD[:3]), "4 to 12 age groups"),
    ],
)
def test_impossible_counts_are_refused(counts, cause):
    with pytest.raises(ValueError, match=cause):
        Survivorship(*counts)


@every_estimator
def test_a_mistyped_count_flags_its_row_and_the_neighbours(estimator):
    dead = np.where(np.arange(7) == 2, 59, DEAD)
    flags = estimator(Survivorship(WOMEN, BORN, dead)).flags & Flag.OUT_OF_LINE
    assert np.flatnonzero(flags).tolist() == [1, 2, 3]
    by_chance = estimator(Survivorship(WOMEN / 100, BORN / 100, dead / 100))
    assert not (by_chance.flags & Flag.OUT_OF_LINE).any()


@every_estimator
def test_a_table_of_mothers_only_is_flagged(estimator):
    born = 1000 * np.array([1.05, 2.3, 3.6, 4.6, 5.4, 6, 6.3])
    assert (estimator(Survivorship(1000, born, born / 8)).flags & Flag.UNUSUAL_PARITIES).all()
