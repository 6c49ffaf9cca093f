"""Tables in the manner of other offices, with invented numbers.

Only India's headers were taken from a real file. The other layouts were not checked against one.
"""

import numpy as np
import pytest

from childmort.inputs import read_table
from support.forms import counts_of, workbook
from support.tables import BORN, DEAD, SURVIVING, WOMEN

COUNTS = np.array([WOMEN, BORN, DEAD])
STARTS = range(15, 50, 5)
BOYS, LIVING_BOYS = BORN // 2, SURVIVING // 2
MOTHERS = np.minimum(BORN, WOMEN) * 4 // 5
BORN_BY_SEX = BORN, BOYS, BORN - BOYS
LIVING_BY_SEX = SURVIVING, LIVING_BOYS, SURVIVING - LIVING_BOYS
PARTS = (3, 1, 2)


def block(ages, *columns, times=1, before=()):
    cells = (times * np.transpose(columns)).tolist()
    return [[*before, ages.format(a, a + 4), *row] for a, row in zip(STARTS, cells, strict=True)]


def blocks(names, ages, *columns):
    """The whole and its two parts, each under a row with its name and its totals."""
    rows = []
    for name, times in zip(names, PARTS, strict=True):
        rows += [[name, *(times * np.sum(columns, axis=1)).tolist()]]
        rows += block(ages, *columns, times=times)
    return rows


def india():
    def table(name, headers, *columns):
        rows = [["Table Name", "State Code", "Area Name", "Area", "Present Age", *headers]]
        for area, times in zip(("Total", "Rural", "Urban"), PARTS, strict=True):
            labels = [name, 0, "INDIA", area]
            rows += [[*labels, "All Ages", *(times * np.sum(columns, axis=1)).tolist()]]
            rows += block("{}-{}", *columns, times=times, before=labels)
        return rows

    women, sexes = ["Total Women", "Total Ever Married Women"], ("Persons", "Male", "Female")
    born = [*women, *(f"Total Children Ever Born - {sex}" for sex in sexes)]
    living = [*women, *(f"Total Surviving Children - {sex}" for sex in sexes)]
    return {
        "F-01": table("F0100", born, WOMEN, MOTHERS, *BORN_BY_SEX),
        "F-05": table("F0500", living, WOMEN, MOTHERS, *LIVING_BY_SEX),
    }


def brazil():
    def table(variable, counts):
        ages = [f"{a} a {a + 4} anos" for a in STARTS]
        areas = zip(("Brasil", "Norte", "Sul"), PARTS, strict=True)
        return [
            ["Tabela 1 - Mulheres de 12 anos ou mais de idade e seus filhos, por grupos de idade"],
            [f"Variável - {variable} (Pessoas)"],
            ["Brasil e Grande Região", "Ano x Grupos de idade das mulheres"],
            [None, "2022"],
            [None, "Total", *ages],
            *(
                [name, times * int(counts.sum()), *(times * counts).tolist()]
                for name, times in areas
            ),
            ["Fonte: Censo Demográfico"],
        ]

    return {
        "Tabela 1": table("Mulheres de 12 anos ou mais de idade", WOMEN),
        "Tabela 2": table("Filhos tidos nascidos vivos pelas mulheres de 12 anos ou mais", BORN),
        "Tabela 3": table("Filhos tidos que estavam vivos", SURVIVING),
    }


def brazil_in_print():
    whose = "pelas mulheres de 10 anos ou mais de idade"
    headers = [
        [
            "Situação do domicílio e grupos de idade das mulheres",
            "Mulheres de 10 anos ou mais de idade",
            None,
            f"Filhos tidos {whose}",
            None,
            None,
            f"Filhos tidos {whose} que estavam vivos",
        ],
        [None, "Total", "Tiveram filhos", "Total", "Nascidos vivos", "Nascidos mortos"],
    ]
    columns = WOMEN, MOTHERS, BORN + BORN // 30, BORN, BORN // 30, SURVIVING
    return {"1": [*headers, *blocks(("Total", "Urbana", "Rural"), "{} a {} anos", *columns)]}


def mozambique():
    headers = [
        ["QUADRO 1. MULHERES DE 12 A 50 ANOS, FILHOS NASCIDOS VIVOS E SOBREVIVENTES POR SEXO"],
        [
            "ÁREA DE RESIDÊNCIA E IDADE",
            "TOTAL DE MULHERES",
            "FILHOS NASCIDOS VIVOS",
            None,
            None,
            "FILHOS ACTUALMENTE VIVOS",
        ],
        [None, None, *("TOTAL", "HOMENS", "MULHERES") * 2],
    ]
    columns = WOMEN, *BORN_BY_SEX, *LIVING_BY_SEX
    return {"Q1": [*headers, *blocks(("T O T A L", "URBANA", "RURAL"), "{} - {}", *columns)]}


def in_french():
    def table(title, headers, *columns):
        parts = ("Ensemble", "Urbain", "Rural")
        top = [None, *(cell for part in parts for cell in (part, *[None] * (len(headers) - 1)))]
        every = [times * column for times in PARTS for column in columns]
        rows = [*block("{} à {} ans", *every), ["Total", *np.sum(every, axis=1).tolist()]]
        return [
            [title],
            ["Groupe d'âges", *top[1:]],
            [None, *headers * 3],
            *rows,
            ["Source : RGPH"],
            [],
        ]

    born = ["Effectif des femmes", "Nombre d'enfants nés vivants"]
    fates = ["Enfants survivants", "Enfants décédés"]
    return {
        "Fécondité": [
            *table("Tableau 1 : Femmes et enfants nés vivants", born, WOMEN, BORN),
            *table("Tableau 2 : Survie des enfants", fates, SURVIVING, DEAD),
        ]
    }


def ghana():
    rows = [
        ["Table 1: Female population 12 years and older by age, children ever born and surviving"],
        [
            "Type of locality/Age",
            "Number of females",
            "Children ever born",
            None,
            None,
            "Children surviving",
        ],
        [None, None, *("Both sexes", "Male", "Female") * 2],
    ]
    for name, times in zip(("All localities", "Urban", "Rural"), PARTS, strict=True):
        columns = WOMEN, *BORN_BY_SEX, *LIVING_BY_SEX
        rows += [[name], ["All ages", *(times * np.sum(columns, axis=1)).tolist()]]
        rows += block("{}-{}", *columns, times=times)
    return {"Table 1": rows}


@pytest.mark.parametrize("office", [india, brazil, brazil_in_print, mozambique, in_french, ghana])
def test_the_whole_and_its_parts_are_read(write, office):
    by = ["Area"] if office is india else []
    dataset = read_table(write(workbook(office()), "census.xlsx"), by=by)
    np.testing.assert_array_equal(counts_of(dataset), [times * COUNTS for times in PARTS])
