import numpy as np
import pytest
from scipy.stats import binomtest

from childmort.calc import Flag, Survivorship, data, palloni_heligman, q5_interval, trussell
from support.tables import BORN, DEAD, GILBERT, WOMEN, with_parities, with_proportions

COALE_DEMENY = ["west", "north", "south", "east"]
UN = ["general", "latin-american", "chilean", "south-asian", "far-eastern"]
AGES = [1, 2, 3, 5, 10, 15, 20]
P = BORN / WOMEN


def column(file, name, **where):
    return data.numbers(file, [name], **where)[:, 0]


def model_q(family, sex, x):
    if family in COALE_DEMENY:
        return column("coale-demeny", f"q{x}", family=family, sex=sex)
    boys, girls = (
        column("un-life-tables", f"l{x}", family=family, sex=s) for s in ("male", "female")
    )
    return 1 - {"male": boys, "female": girls, "both": (1.05 * boys + girls) / 2.05}[sex] / 1e5


@pytest.mark.parametrize("sex", ["both", "male", "female"])
@pytest.mark.parametrize("family", COALE_DEMENY + UN)
def test_every_family_and_sex_against_a_plain_calculation(family, sex):
    un = family in UN
    method, extra = (palloni_heligman, {"mean_age": 27.5}) if un else (trussell, {})
    e = method(GILBERT, date=1973.9, family=family, sex=sex, **extra)
    by_logit = method(GILBERT, family=family, sex=sex, convert="logit", **extra)
    rows = data.records("palloni-heligman" if un else "trussell")
    y = {x: column("standard-logits", f"Y{x}", family=family, sex=sex)[0] for x in AGES}
    e0 = np.arange(20, 101, 2.5) if un else column("coale-demeny", "e0", family=family, sex=sex)

    def at(q, x, values):
        return np.interp(-q, -model_q(family, sex, x), values)

    for i, row in enumerate(row for row in rows if row["family"] == family):
        a, b, c, d, t0, f, g = (float(row.get(letter, 0)) for letter in "abcdefg")
        q = (a + b * P[0] / P[1] + c * P[1] / P[2] + d * 27.5) * DEAD[i] / BORN[i]
        x = int(row["x"])
        q1, q5 = at(q, x, model_q(family, sex, 1)), at(q, x, model_q(family, sex, 5))
        assert (e.x[i], e.qx[i], e.q1[i], e.q5[i]) == pytest.approx((x, q, q1, q5))
        assert e.q1to5[i] == pytest.approx(1 - (1 - q5) / (1 - q1))
        assert e.date[i] == pytest.approx(1973.9 - t0 - f * P[0] / P[1] - g * P[1] / P[2])
        assert e.e0[i] == pytest.approx(at(q, x, e0))
        assert np.isnan(e.level[i]) if un else e.level[i] == pytest.approx(at(q, x, range(1, 26)))
        odds = q / (1 - q) * np.exp(2 * (y[5] - y[x]))
        assert by_logit.q5[i] == pytest.approx(odds / (1 + odds))
        assert by_logit.e0[i] == pytest.approx(at(odds / (1 + odds), 5, e0))


@pytest.mark.parametrize("dead", [0.003, 0.8])
def test_beyond_the_life_tables_nothing_is_extrapolated(dead):
    e = trussell(with_proportions(dead))
    assert (e.flags & Flag.OUTSIDE_LIFE_TABLE).all()
    assert np.isnan([e.level, e.e0]).all()
    np.testing.assert_array_equal(e.q1, [e.qx[0], *[np.nan] * 6])
    np.testing.assert_array_equal(e.q5, [*[np.nan] * 3, e.qx[3], *[np.nan] * 3])


def test_logits_reach_beyond_the_life_tables_and_say_so():
    e = trussell(with_proportions(0.003), convert="logit")
    assert (e.q5 > e.q1).all()
    assert np.isnan(e.e0).all()
    assert (e.flags & Flag.OUTSIDE_LIFE_TABLE).all()


def test_a_multiplier_below_zero_gives_no_estimate():
    e = trussell(with_parities([0.9, 1, 3, 4, 5, 6, 6]))
    assert e.multiplier[0] < 0
    assert np.isnan(e.qx[0])
    assert e.flags[0] & Flag.OUTSIDE_METHOD_RANGE
    assert (e.flags & Flag.UNUSUAL_PARITIES).all()


def test_a_mean_age_from_the_parities_is_flagged():
    e = palloni_heligman(GILBERT)
    np.testing.assert_array_equal(e.qx, palloni_heligman(GILBERT, mean_age=88 / 3).qx)
    assert (e.flags & Flag.MEAN_AGE_FROM_PARITIES).all()
    assert not (palloni_heligman(GILBERT, mean_age=27).flags & Flag.MEAN_AGE_FROM_PARITIES).any()


@pytest.mark.parametrize(
    ("method", "argument"),
    [
        (trussell, {"family": "chilean"}),
        (palloni_heligman, {"family": "west"}),
        (trussell, {"sex": "boys"}),
        (trussell, {"convert": "spline"}),
        (trussell, {"date": [1973, 1974]}),
        (palloni_heligman, {"mean_age": 270}),
    ],
)
def test_bad_arguments_are_named(method, argument):
    with pytest.raises(ValueError, match=next(iter(argument))):
        method(GILBERT, **argument)


def test_the_interval_is_wilsons_times_the_multiplier_where_x_is_5():
    wilson = binomtest(int(DEAD[3]), int(BORN[3])).proportion_ci(method="wilson")
    lower, upper = q5_interval(trussell, GILBERT)
    assert (lower[3], upper[3]) == pytest.approx(np.array(wilson) * trussell(GILBERT).multiplier[3])


def test_a_design_effect_acts_as_a_smaller_sample():
    quarter = Survivorship(WOMEN / 4, BORN / 4, DEAD / 4)
    np.testing.assert_allclose(
        q5_interval(trussell, GILBERT, design_effect=4), q5_interval(trussell, quarter)
    )
