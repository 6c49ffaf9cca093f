"""Published results of Brass's methods, successive censuses, the index, and the thesis's model."""

import numpy as np

from childmort import calc
from childmort.calc.castilla.fertility import births_by_interval
from childmort.calc.castilla.nuptiality import PATTERNS
from childmort.calc.indirect.survivorship import AGE_GROUPS, with_proportions
from childmort.inputs import read_example
from support.comparison import Column, Comparison

PERU_1972 = np.array([0.1475, 0.1755, 0.1873, 0.2042, 0.2312, 0.2562, 0.2905])


def peru():
    """The thesis gives only P2/P3 = 0.530, and Brass's multipliers use no other parity."""
    born = 1e5 * np.array([0.3, 0.53 * 2.5, 2.5, 4, 5, 6, 6.5])
    return calc.Survivorship(1e5, born, born * PERU_1972)


def model(a, pattern, tfr):
    return calc.castilla_model(calc.Reproduction(a, 7 - a, pattern, calc.stopping_rule(tfr)))


def table_6_2():
    plain, factor = calc.brass(peru()), model(6, PATTERNS[1], 6).factor
    adjusted = calc.brass(with_proportions(peru(), PERU_1972 * factor))
    # The scan has -0.850 for the alpha of ages 30-34.
    columns = [
        Column("C", "0.802 0.923 1.048 1.044 1.001", factor[:5], 0.001),
        Column("q(x)", ".1377 .1731 .1835 .2021 .2307", plain.qx[:5], 0.0004),
        Column("Alpha", "-0.050 -0.067 -0.091 -0.085 -0.052", plain.alpha[:5], 0.0015),
        Column("Adjusted q(x)", ".1104 .1597 .1923 .2110 .2309", adjusted.qx[:5], 0.0004),
        Column("Its alpha", "-0.176 -0.115 -0.062 -0.058 -0.052", adjusted.alpha[:5], 0.0015),
    ]
    title = (
        "Fernandez Castilla (1985), table 6.2: Brass's multipliers and the correction, Peru 1972"
    )
    return Comparison(title, AGE_GROUPS[:5], columns)


def colombia():
    table = read_example("colombia").tables[0].counts
    x = calc.brass(table, decline=0.02).x[:6]
    changing = calc.trussell_changing(table, [0.207, 1.292, 3.023])
    return [
        Comparison(
            "Somoza (1980), table 5.2: Brass's method for a known decline",
            AGE_GROUPS[:6],
            [Column("x", "0.9 2.0 3.8 6.4 10.3 15.0", x, 0.5)],
        ),
        Comparison(
            "Somoza (1980), table 5.5(b): changing fertility",
            AGE_GROUPS[1:4],
            [
                Column("Ratio", "0.188 0.530 0.747", changing.parity_ratios[1:4], 0.0005),
                Column("q(x)", "88 92 99", 1000 * changing.qx[1:4], 1),
                Column("Years before", "2.5 4.6 7.1", changing.years_before[1:4], 0.05),
            ],
        ),
    ]


def gilbert():
    one, two = (
        calc.feeney_worksheet(table.counts, date=table.date, rounding=True)
        for table in read_example("gilbert-ellice").tables
    )
    found = calc.successive_censuses(one.date, one.q1, two.date, two.q1)
    declines = 1000 * np.append(found.declines[1:], found.line.decline)
    levels = 1000 * np.append(found.overlap, found.line.rate)
    title = "Feeney (1976), successive censuses: "
    return [
        Comparison(
            title + "rates of decline",
            (*AGE_GROUPS[1:7], "All"),
            [Column("A year", "3.9 4.3 4.8 3.6 1.5 4.0 3.7", declines, 0.05)],
        ),
        Comparison(
            title + "levels",
            ("Overlap, 1968 census", "Overlap, 1973 census", "Both, in 1963.5"),
            [Column("IMR", "123 124 117", levels, 0.5)],
            "Estimates",
        ),
    ]


def table_c_1():
    indices = (0.6, 0.8, 1.0088, 1.2, 1.4, 1.6)
    found = calc.index_life_table(indices, 13, base=1.0088)
    columns = [
        Column("q(5)", ".113 .152 .191 .227 .265 .303", found.q5, 0.001),
        Column("q(1)", ".081 .105 .129 .152 .177 .203", found.q1, 0.001),
        Column("e0", "57.7 52.9 48.5 44.7 40.8 37.2", found.e0, 0.1),
        Column("Level", "16.8 14.8 13.0 11.5 9.9 8.4", found.level, 0.1),
    ]
    return Comparison("Preston and Haines (1991), table C.1", indices, columns, "Index")


def thesis():
    births, panel = births_by_interval(3.5, 3.5), model(3.5, calc.Nuptiality(0.56, 5.5, 11), 6)
    factors = np.array([model(4.5, pattern, 6).factor[:5] for pattern in PATTERNS])
    printed = (
        "0.821 0.912 0.958 0.986 0.990",
        "0.801 0.925 0.998 1.030 1.012",
        "0.785 0.946 1.075 1.111 1.050",
    )
    title = "Fernandez Castilla (1985), table "
    return [
        Comparison(
            title + "3.1: births in the sixth interval",
            tuple(range(1, 7)),
            [Column("Chance", ".0222 .0667 .1128 .1333 .1111 .0540", births[5, :6], 0.0001)],
            "Order",
        ),
        Comparison(
            title + "6.1: total fertility 6, pace 0.643",
            AGE_GROUPS[:5],
            [
                Column(f"Marriage at {age}", published, computed, 0.003)
                for age, published, computed in zip(
                    (17.4, 19.6, 22.7), printed, factors, strict=True
                )
            ],
        ),
        table_6_2(),
        Comparison(
            title + "7.1(A): mothers aged 30-34",
            tuple(range(1, 7)),
            [
                Column(
                    "Exposure", "8.50 7.88 7.67 7.42 7.32 7.25", panel.exposure_by_size[3, :6], 0.01
                ),
                Column(
                    "Simulated",
                    ".793 .798 .780 .766 .736 .708",
                    panel.simulated_by_size[3, :6],
                    0.001,
                ),
                Column(
                    "Standard",
                    ".755 .757 .758 .759 .759 .759",
                    panel.standard_by_size[3, :6],
                    0.001,
                ),
            ],
            "Family size",
        ),
    ]


def comparisons():
    return [*colombia(), *gilbert(), table_c_1(), *thesis()]
