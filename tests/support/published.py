"""Published results beside ours. The tests check them, and docs/reference/validation.md shows them.

Tolerances are in the units shown, and docs/reference/validation.md gives the reason for each.
"""

from datetime import date
from functools import cache

import numpy as np

from childmort import calc
from childmort.inputs import read_example
from support import further, somoza
from support.comparison import EXACT, Column, Comparison


def census(name):
    return read_example(name).tables[0]


def work_form(title, example, parity, dead, rate, years, dates):
    table = census(example)
    e = calc.feeney_worksheet(table.counts, date=table.date, rounding=True)
    columns = [
        Column("MCB", parity, e.mean_parity[1:], EXACT),
        Column("Q", dead, e.proportion_dead[1:], EXACT),
        Column("IMR", rate, 1000 * e.q1[1:], EXACT),
        Column("YPC", years, e.years_before[1:], EXACT),
        Column("Date", dates, e.date[1:], EXACT),
    ]
    return Comparison(title, e.age_groups[1:], columns)


def solved(title, example, rates, dates, tolerance):
    table = census(example)
    e = calc.feeney(table.counts, date=table.date)
    columns = [Column("IMR", rates, 1000 * e.q1, tolerance), Column("Date", dates, e.date, 0.2)]
    return Comparison(title, e.age_groups, columns)


def log_quadratic():
    rates = calc.log_quadratic([0.10924], "middle-africa")
    columns = [
        Column("Neonatal", "32.57", 1000 * rates.neonatal[0], 0.005),
        Column("Infant", "63.02", 1000 * rates.infant[0], 0.005),
    ]
    title = "The package logquad5q0: log-quadratic model B, Middle Africa"
    return Comparison(title, ("109.24",), columns, "Under five")


# Feeney (1980), table 3: rates by age group and Q per cent, for s = 13 ... 18.
TABLE_3 = {
    ("15-19", 5): "43.7 46.3 49.4 53.4 58.7 65.8",
    ("15-19", 10): "88.6 93.9 100.0 107.7 118.2 132.0",
    ("15-19", 15): "134.9 142.7 151.6 163.0 178.3 198.4",
    ("15-19", 20): "182.6 192.8 204.4 219.2 239.0 265.2",
    ("40-44", 10): "49.2 50.3 51.4 52.5 53.5 54.5",
    ("40-44", 15): "75.9 77.5 79.2 80.8 82.4 84.0",
    ("40-44", 20): "104.4 106.6 108.8 110.9 113.1 115.2",
    ("40-44", 25): "134.7 137.4 140.2 142.9 145.5 148.1",
    ("45-49", 10): "43.8 44.8 45.9 47.0 47.8 49.2",
    ("45-49", 15): "67.8 69.3 70.9 72.6 74.3 75.9",
    ("45-49", 20): "93.3 95.5 97.7 99.9 102.1 104.4",
    ("45-49", 25): "120.9 123.6 126.4 129.1 131.9 134.7",
    ("70-74", 15): "34.4 35.6 36.8 38.0 39.2 40.4",
    ("70-74", 20): "48.1 49.7 51.4 53.0 54.6 56.3",
    ("70-74", 25): "62.9 65.0 67.2 69.3 71.5 73.6",
    ("70-74", 30): "79.8 82.4 85.0 87.3 89.9 92.6",
}


def table_3(age_group, tolerance):
    columns = []
    for (group, percent), printed in TABLE_3.items():
        if group == age_group:
            table = calc.Survivorship(np.full((6, 12), 100), 100, percent)
            e = calc.feeney(table, onset=range(13, 19))
            rates = 1000 * e.q1[:, e.age_groups.index(group)]
            columns.append(Column(f"Q = {percent}%", printed, rates, tolerance))
    title = f"Feeney (1980), table 3: IMR at ages {age_group}"
    return Comparison(title, tuple(range(13, 19)), columns, "s")


def somoza_trussell():
    e = calc.trussell(census("colombia").counts)
    columns = [
        Column("q(x)", "113 92 95 102", 1000 * e.qx[:4], 1),
        Column("Years before", "1.0 2.3 4.1 6.3", e.years_before[:4], 0.05),
    ]
    return Comparison("Somoza (1980), table 5.5(a): Trussell, West", e.age_groups[:4], columns)


def panama():
    e = calc.trussell(census("panama").counts)
    columns = [
        Column("q(x)", "76.6 51.4 65.2 71.8 96.7 108.8 130.9", 1000 * e.qx, 0.05),
        Column("Years before", "1.05 2.37 4.32 6.64 9.19 11.92 14.86", e.years_before, 0.01),
    ]
    return Comparison("Panama 1976, Manual X table 53: Trussell, West", e.age_groups, columns)


def malawi():
    table = census("malawi")
    e = calc.trussell(table.counts, date=table.date, family="north", convert="logit")
    dates = "2007.42 2006.03 2004.03 2001.66 1999.02 1996.24 1993.35"
    columns = [
        Column("q(x)", "106.3 110.5 122.2 152.8 188.5 220.5 244.1", 1000 * e.qx, 0.1),
        Column("Date", dates, e.date, 0.01),
        Column("q(1)", "106.3 91.8 91.2 100.4 108.9 120.3 123.2", 1000 * e.q1, 0.1),
        Column("q(5)", "161.2 140.5 139.6 152.8 165.0 180.9 185.0", 1000 * e.q5, 0.1),
    ]
    return Comparison(
        "Malawi 2008, IUSSP chapter 16: Trussell, North, logit", e.age_groups, columns
    )


def qfive():
    born = np.array([0.154, 1.129, 2.562, 4.008, 5.237, 5.956, 6.243])
    surviving = np.array([0.138, 0.999, 2.24, 3.477, 4.432, 4.946, 5.013])
    e = calc.palloni_heligman(
        calc.Survivorship(1, born, born - surviving),
        date=calc.decimal_year(date(1974, 1, 15)),
        family="latin-american",
        mean_age=26,
    )
    columns = [
        Column("q(1)", "105.8 97.6 91.8 87.3 92.4 93.2 101.0", 1000 * e.q1, 0.2),
        Column("Date", "1973.0 1971.9 1970.3 1968.2 1965.8 1962.9 1959.4", e.date, 0.05),
    ]
    title = "MortPak's QFIVE example: Palloni-Heligman, Latin American, M = 26"
    return Comparison(title, e.age_groups, columns)


@cache
def comparisons():
    return [
        work_form(
            "Feeney (1976), table 2: Gilbert and Ellice Islands, 1973",
            "gilbert-ellice-1973",
            "1.067 2.445 3.988 5.152 5.908 6.172",
            "0.107 0.122 0.155 0.190 0.226 0.251",
            "88 86 100 115 128 128",
            "2.3 4.1 6.2 8.8 11.7 15.0",  # The running text misprints 8.8 as 8.5.
            "1971.6 1969.8 1967.7 1965.1 1962.2 1958.9",
        ),
        work_form(
            "Feeney (1976), table 4: Gilbert and Ellice Islands, 1968",
            "gilbert-ellice-1968",
            "1.372 3.110 4.516 5.654 6.124 5.917",
            "0.133 0.155 0.196 0.220 0.242 0.294",
            "108 109 126 134 136 150",
            "2.4 4.4 6.6 9.1 12.1 15.5",
            "1966.5 1964.5 1962.3 1959.8 1956.8 1953.4",
        ),
        solved(
            "Feeney (1980), table 5: Costa Rica, 1973",
            "costa-rica",
            "67.0 60.1 57.9 62.4 68.3 72.7 78.4 84.4 88.3 90.5 89.7 84.9",
            "1972.3 1971.0 1969.2 1967.1 1964.5 1961.6 1958.4 1955.2 1952.3 1949.7 1947.6 1946.1",
            0.3,
        ),
        # Children surviving at 45-49 are 760,157: the 960,157 of the scan exceed those born.
        solved(
            "Feeney (1980), table 7: Peninsular Malaysia, 1970",
            "malaysia",
            "60.9 40.9 38.8 44.2 48.6 58.5 67.9 70.7 66.5 71.3",
            "1969.7 1968.4 1966.6 1964.5 1962.0 1959.1 1955.8 1952.7 1949.9 1947.4",
            0.3,
        ),
        *(table_3(group, 0.3) for group in ("15-19", "40-44", "45-49")),
        # The paper drops steep trends where we scale them: test_feeney_1980.py shows that.
        table_3("70-74", 0.4),
        solved(
            "Somoza (1980), table 5.4: Feeney's method, Colombia",
            "colombia",
            "112.4 69.6 64.6 63.2 76.0 77.7 84.4",
            "1975.5 1974.0 1972.4 1970.2 1967.6 1964.7 1961.4",
            0.7,
        ),
        somoza_trussell(),
        panama(),
        malawi(),
        qfive(),
        log_quadratic(),
        *somoza.comparisons(),
        *further.comparisons(),
    ]
