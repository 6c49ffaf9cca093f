"""Writing counts in the forms in which offices publish them."""

import csv
import datetime
import gzip
import io
import random
import re
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np
import openpyxl
import xlwt
from odf import opendocument, table, text

_WORDS = "age women born surviving dead mean share area total unknown title source item value"
LANGUAGES = {
    name: dict(zip(_WORDS.split(), words.split("|"), strict=True))
    for name, words in {
        "ours": "age_group|women|children_born|children_surviving|children_dead|mean_born|"
        "proportion_dead|district|total|not stated|Table 1|Source: census|variable|value",
        "english": "Age of mother|Number of\nwomen|Children Ever Born| Children still living |"
        "Children who have died|Mean parity|Proportion dead|District|All ages|Not stated|"
        "Table D3. Women and their children, by age|Note: excludes visitors|Indicator|Value",
        "french": "Groupe d'âge|Effectif des femmes|Enfants nés vivants|Enfants survivants|"
        "Enfants décédés|Parité moyenne|Proportion d'enfants décédés|Région|Ensemble|Non déclaré|"
        "Tableau 4 : Fécondité des femmes|Source : RGPH|Indicateur|Valeur",
        "spanish": "GRUPOS DE EDAD|MUJERES|HIJOS NACIDOS VIVOS|HIJOS SOBREVIVIENTES|"
        "HIJOS FALLECIDOS|PROMEDIO DE HIJOS NACIDOS VIVOS|PROPORCIÓN DE HIJOS FALLECIDOS|"
        "PROVINCIA|Total|Ignorado|CUADRO 12. Población femenina|Fuente: censo|VARIABLE|VALOR",
        "portuguese": "Grupos de idade|Mulheres|Filhos nascidos vivos|Filhos vivos|"
        "Filhos falecidos|Parturição média|Proporção de filhos falecidos|Província|Total|"
        "Sem declaração|Tabela 3 - Mulheres, por idade|Fonte: censo|Variável|Valor",
        "short": "agegrp|W|CEB|CS|CD|mean CEB|prop dead|region|Total|NS|Table 2|* weighted|"
        "name|value",
    }.items()
}
AGES = ("{}-{}", "{} – {}", "{} a {} años", "{}-{} ans", "De {} a {} anos", "{} to {}", "{}")
SINGLE_YEARS = "single years"
AMOUNTS = ("surviving", "dead", "both", "means")
SHAPES = ("plain", "transposed", "long")
AREAS = ("column", "headings", "merged", "centred", "totalled")
PLACINGS = ("files", "sheets", "stacked", "side by side")
THOUSANDS = ("", ",", ".", " ", "\u00a0")
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "cp1252")
BOOKS = ("xlsx", "xls", "ods")
DIGITS = {"western": 0x30, "arabic": 0x660, "persian": 0x6F0, "devanagari": 0x966, "wide": 0xFF10}
"""The code point of each script's zero."""
PLACES = ("São Tomé", "Peña Alta", "Mzimba")


@dataclass(frozen=True)
class Form:
    language: str = "ours"
    ages: str = AGES[0]
    amounts: str = "surviving"
    shape: str = "plain"
    areas: str = "column"
    furnished: bool = False
    """With a title, a footnote, and rows for the total and for other ages."""
    order: int = 0
    """The seed that shuffles the rows and columns, or 0."""
    thousands: str = ""
    dashes: bool = False
    decimal_comma: bool = False
    container: str = "utf-8"
    delimiter: str = ","
    digits: str = "western"
    gzipped: bool = False


def cells(counts, form):
    """``counts`` has the women, the born and the dead, for each area and age group."""
    words, blocks = LANGUAGES[form.language], [_block(area, form) for area in counts]
    header, order = list(blocks[0][0]), random.Random(form.order)
    if form.order:
        order.shuffle(header)
    blocks = [[[row[key] for key in header] for row in block] for block in blocks]
    for block in blocks if form.order else ():
        order.shuffle(block)
    # The ages come first.
    at = header.index("age")
    header = [words[key] for key in ("age", *header[:at], *header[at + 1 :])]
    blocks = [[[row[at], *row[:at], *row[at + 1 :]] for row in block] for block in blocks]
    if form.shape == "long":
        blocks = [
            [[row[0], *pair] for row in block for pair in zip(header[1:], row[1:], strict=True)]
            for block in blocks
        ]
        header = [header[0], words["item"], words["value"]]
    if len(blocks) == 1:
        rows = [header, *blocks[0]]
    elif form.areas in ("headings", "totalled"):
        rows = [header]
        totals = (
            [98765] * (len(header) - 1)
            if form.areas == "totalled" and form.shape == "plain"
            else []
        )
        for name, block in zip(PLACES, blocks, strict=False):
            rows += [[name, *totals], *block]
    else:
        rows = [[words["area"], *header]]
        for name, block in zip(PLACES, blocks, strict=False):
            every = form.areas == "column"
            is_centred = form.areas == "centred" and form.shape == "plain" and not form.furnished
            at = len(block) // 2 if is_centred else 0
            rows += [[name if every or i == at else None, *row] for i, row in enumerate(block)]
    if form.shape == "transposed":
        rows = [list(column) for column in zip_longest(*rows)]
    return [[words["title"]], [], *rows, [], [words["source"]]] if form.furnished else rows


def two_tables(counts, form):
    """The women and their children born; and the mothers, called women, and the children's fate."""
    words, mothers = LANGUAGES[form.language], counts.copy()
    mothers[:, 0] = counts[:, 0] * 3 // 4
    first = _without(cells(counts, form), {words["surviving"], words["dead"]})
    second = cells(mothers, replace(form, order=form.order and form.order + 1))
    return first, _without(second, {words["born"]})


def _without(rows, headers):
    gone = {place for row in rows for place, cell in enumerate(row) if cell in headers}
    return [[cell for place, cell in enumerate(row) if place not in gone] for row in rows]


def on_one_sheet(first, second, placing):
    if placing == "stacked":
        return [*first, [], *second]
    width = max(map(len, first)) + 1
    pairs = zip_longest(first, second, fillvalue=[])
    return [[*left, *[None] * (width - len(left)), *right] for left, right in pairs]


def _block(counts, form):
    words, rows = LANGUAGES[form.language], []
    for start, group in zip(range(15, 75, 5), np.transpose(counts).tolist(), strict=False):
        if form.ages == SINGLE_YEARS:
            born, dead = ([(n + i) // 5 for i in range(5)] for n in group[1:])
            rows += [(start + i, (group[0] + i) // 5, born[i], dead[i]) for i in range(5)]
        else:
            rows.append((form.ages.format(start, start + 4), *group))
    if form.furnished:
        young = datetime.date(2014, 12, 1) if form.container in BOOKS else "Dec-14"
        rows = [(words["total"], *np.sum(counts, axis=1).tolist()), (young, 4321, 12, 1), *rows]
        rows += [("65+", 1500, 9100, 3200), (words["unknown"], 31, 77, 9)]
    return [{"age": age, **_amounts(*amounts, form)} for age, *amounts in rows]


def _amounts(women, born, dead, form):
    if form.amounts == "means":
        return {"women": women, "mean": born / women, "share": dead / born}
    lost = {"surviving": born - dead, "dead": dead}
    return {"women": women, "born": born} | {
        name: count for name, count in lost.items() if form.amounts in (name, "both")
    }


def in_script(text, digits):
    """Arabic and Persian have their own decimal and thousands marks too."""
    if digits in ("arabic", "persian") and re.fullmatch(r"[\d,]+(\.\d+)?", text):
        text = text.replace(",", "\u066c").replace(".", "\u066b")
    return re.sub("[0-9]", lambda digit: chr(DIGITS[digits] + int(digit[0])), text)


def content(rows, form):
    plain = _unpacked_content(rows, form)
    return gzip.compress(plain, mtime=0) if form.gzipped else plain


def _unpacked_content(rows, form):
    if form.dashes:
        rows = [["–" if cell == 0 else cell for cell in row] for row in rows]
    if form.container in BOOKS:
        return book(rows, form.container)

    digits = "western" if form.container == "cp1252" else form.digits
    thousands, decimal_comma = form.thousands, form.decimal_comma
    if digits in ("arabic", "persian"):
        thousands, decimal_comma = thousands and ",", False

    def shown(cell):
        if isinstance(cell, int):
            cell = f"{cell:,}".replace(",", thousands)
        elif isinstance(cell, float) and decimal_comma:
            cell = str(cell).replace(".", ",")
        return None if cell is None else in_script(str(cell), digits)

    stream = io.StringIO()
    csv.writer(stream, delimiter=form.delimiter).writerows([map(shown, row) for row in rows])
    return stream.getvalue().encode(form.container)


def book(rows, kind="xlsx"):
    stream = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](rows).save(stream)
    return stream.getvalue()


def _xlsx(rows):
    found = openpyxl.Workbook()
    for row in rows:
        found.active.append(row)
    return found


def _xls(rows):
    found = xlwt.Workbook()
    sheet, day = found.add_sheet("Sheet"), xlwt.easyxf(num_format_str="mmm-yy")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, datetime.date):
                sheet.write(r, c, cell, day)
            else:
                sheet.write(r, c, cell)
    return found


def _ods(rows):
    found, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row or [None]:
            if isinstance(cell, int | float):
                element = table.TableCell(valuetype="float", value=repr(cell))
            elif isinstance(cell, datetime.date):
                element = table.TableCell(valuetype="date", datevalue=cell.isoformat())
            else:
                element = table.TableCell(valuetype="string") if cell else table.TableCell()
                for part in (cell or "").splitlines():
                    element.addElement(text.P(text=part))
            line.addElement(element)
    found.spreadsheet.addElement(sheet)
    return found


def counts_of(dataset):
    """As ``cells`` takes them."""
    by_table = [table.counts for table in dataset.tables]
    return np.array([[c.women, c.children_born, c.children_dead] for c in by_table])


def workbook(sheets):
    """An .xlsx with these rows on each named sheet."""
    found, stream = openpyxl.Workbook(), io.BytesIO()
    found.remove(found.active)
    for name, rows in sheets.items():
        sheet = found.create_sheet(name)
        for row in rows:
            sheet.append(row)
    found.save(stream)
    return stream.getvalue()
