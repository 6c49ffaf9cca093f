"""The life tables of Somoza (1980), chapter 4 and its appendices, beside ours from appendix IV.

He multiplies survival probabilities rounded to four places, which moves q(x) by up to 0.0002.
"""

import numpy as np

from childmort.analysis import analyse_births
from childmort.inputs import read_births_example
from support.comparison import Column, Comparison

AGES = ("1/12", "3/12", "1/2", "1", "2", "5", "10")
BROAD = [0, 4, 5, 6]
"""The segments that start his groups 0-1, 1-2, 2-5 and 5-10."""
CHAINED, LAST_DIGIT = 0.0002, 0.0001


def life_tables(*by):
    """For each group's labels, a function from a field's name to its values by age."""
    analysis = analyse_births(read_births_example("colombia", by=by))
    table = analysis.runs[0].estimates.life_table
    return {
        ", ".join(labels): lambda name, group=group: getattr(table, name)[group, 0]
        for group, labels in enumerate(analysis.data.labels)
    }


def whole(title, table, years, rates, survival, dead):
    columns = [
        Column("Time lived", years, table("years_lived"), 0.1),
        Column("m", rates, table("rate"), LAST_DIGIT),
        Column("p", survival, table("survival"), LAST_DIGIT),
        Column("q(x)", dead, table("q"), CHAINED),
    ]
    return Comparison(f"Somoza (1980), {title}", AGES, columns, "To age")


def infant(title, by, printed):
    tables = life_tables(by)
    columns = [Column(label, q, tables[label]("q"), CHAINED) for label, q in printed.items()]
    return Comparison(f"Somoza (1980), {title}", AGES[:4], columns, "q(x) at")


def broad(title, tables, printed):
    columns = []
    for label, (rates, dead) in printed.items():
        table = tables[label]
        deaths, years = (np.add.reduceat(table(name), BROAD) for name in ("deaths", "years_lived"))
        columns.append(Column(f"{label}: m", rates, deaths / years, LAST_DIGIT))
        columns.append(Column("q(x)", dead, table("q")[3:], CHAINED))
    return Comparison(f"Somoza (1980), {title}", AGES[3:], columns, "To age")


def order_and_age():
    tables, ages = life_tables("birth_order", "mother_age"), ("<20", "20-24", "25-29", "30+")
    printed = {"1": "83 52 67 102", "2-3": "121 78 67 74", "4+": "149 91 73 81"}
    columns = [
        Column(f"Order {order}", rates, [1000 * tables[f"{order}, {a}"]("q")[3] for a in ages], 0.5)
        for order, rates in printed.items()
    ]
    return Comparison("Somoza (1980), table 4.7: infant mortality", ages, columns, "Mother's age")


def comparisons():
    cohorts, crossed = life_tables("birth_cohort"), life_tables("sex", "birth_cohort")
    return [
        # The scan's .9084 for 6-11 months is .9804, as the appendix's own text has it.
        whole(
            "tables I.1 and I.2: all children",
            life_tables()[""],
            "1176.9 2281.5 3341.0 6450.0 12125.0 31759.5 39597.5",
            ".4758 .0662 .0548 .0395 .0236 .0080 .0022",
            ".9611 .9890 .9864 .9804 .9767 .9763 .9888",
            ".0389 .0495 .0624 .0808 .1022 .1235 .1333",
        ),
        whole(
            "table 4.1: born 1941-59",
            cohorts["1941-1959"],
            "278.4 538.8 794.4 1550.8 3006.0 8743.5 14270.0",
            ".6034 .0891 .0793 .0574 .0339 .0093 .0028",
            ".9509 .9853 .9804 .9717 .9666 .9726 .9861",
            ".0491 .0631 .0814 .1074 .1372 .1609 .1726",
        ),
        whole(
            "table 4.2: born 1960-67",
            cohorts["1960-1967"],
            "403.2 786.0 1165.3 2294.8 4500.5 13201.5 19525.0",
            ".4886 .0611 .0532 .0353 .0216 .0078 .0020",
            ".9601 .9899 .9868 .9825 .9787 .9769 .9901",
            ".0399 .0496 .0621 .0786 .0982 .1190 .1277",
        ),
        whole(
            "table 4.3: born 1968-76",
            cohorts["1968-1976"],
            "495.3 956.7 1381.4 2604.5 4618.5 9814.5 5802.5",
            ".3937 .0575 .0420 .0326 .0188 .0071 .0017",
            ".9677 .9905 .9896 .9838 .9813 .9788 .9914",
            ".0323 .0415 .0515 .0668 .0843 .1037 .1114",
        ),
        infant(
            "table 4.5: by mother's age at the birth",
            "mother_age",
            {
                "<20": ".0479 .0617 .0756 .1003",
                "20-24": ".0351 .0438 .0576 .0756",
                "25-29": ".0337 .0426 .0553 .0709",
                "30+": ".0417 .0539 .0649 .0810",
            },
        ),
        infant(
            "table 4.6: by birth order",
            "birth_order",
            {
                "1": ".0366 .0438 .0559 .0710",
                "2-3": ".0396 .0529 .0666 .0860",
                "4+": ".0395 .0497 .0625 .0817",
            },
        ),
        order_and_age(),
        broad(
            "table 4.11: boys",
            life_tables("sex") | {k.removeprefix("male, "): v for k, v in crossed.items()},
            {
                "1941-1959": (".1310 .0279 .0109 .0030", ".1195 .1437 .1713 .1837"),
                "1960-1967": (".0861 .0184 .0068 .0023", ".0809 .0976 .1159 .1261"),
                "1968-1976": (".0806 .0170 .0070 .0017", ".0740 .0895 .1085 .1159"),
                "male": (".0946 .0202 .0080 .0025", ".0873 .1055 .1268 .1376"),
            },
        ),
        broad(
            "table 4.11: girls",
            life_tables("sex") | {k.removeprefix("female, "): v for k, v in crossed.items()},
            {
                "1941-1959": (".1011 .0403 .0075 .0026", ".0945 .1302 .1496 .1605"),
                "1960-1967": (".0807 .0248 .0088 .0017", ".0762 .0988 .1223 .1296"),
                "1968-1976": (".0635 .0208 .0073 .0018", ".0593 .0786 .0985 .1065"),
                "female": (".0785 .0271 .0080 .0020", ".0736 .0983 .1197 .1285"),
            },
        ),
        broad(
            "tables 4.13 and 4.14: by residence and education",
            life_tables("residence") | life_tables("education"),
            {
                "urban": (".0770 .0214 .0062 .0018", ".0722 .0918 .1086 .1168"),
                "rural": (".0998 .0267 .0105 .0028", ".0920 .1160 .1434 .1553"),
                "0-2 years": (".1031 .0299 .0110 .0025", ".0952 .1218 .1503 .1609"),
                "3+ years": (".0708 .0175 .0051 .0020", ".0664 .0826 .0965 .1055"),
            },
        ),
        broad(
            "table 4.15: by region",
            life_tables("region"),
            {
                "Pacific": (".1143 .0350 .0109 .0027", ".1044 .1352 .1629 .1741"),
                "Central": (".0876 .0261 .0079 .0026", ".0816 .1052 .1262 .1374"),
                "Atlantic": (".0674 .0184 .0073 .0018", ".0638 .0808 .1007 .1087"),
                "Oriental-Bogota": (".0827 .0180 .0069 .0020", ".0769 .0934 .1120 .1207"),
            },
        ),
    ]
