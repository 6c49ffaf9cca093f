"""Studies of a simulated country, written as the files that an office would have."""

import csv
import json

import numpy as np

from childmort import calc
from childmort.analysis import analyse_study
from childmort.inputs import read_study
from childmort.inputs.examples.simulated import as_rows, birth_columns, women_columns

WOMEN = np.array([1958, 1628, 1419, 1200, 1000, 820, 680])
PARITIES = np.array([0.22, 1.25, 2.55, 3.85, 4.85, 5.5, 6.0])
AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]


def write_rows(path, rows):
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def census_rows(q5, scale=100, rng=None, **labels):
    """A table for which Trussell, West, gives this under-five mortality at each age from 15-19."""
    born, dead = WOMEN * PARITIES * scale, np.broadcast_to(q5, 7).astype(float)
    for _ in range(12):
        found = calc.trussell(calc.Survivorship(WOMEN * scale, born, born * dead)).q5
        dead = dead * np.nan_to_num(q5 / found, nan=1)
    born = np.round(born).astype(int)
    dead = rng.binomial(born, dead) if rng else np.round(born * dead).astype(int)
    return [
        {
            **labels,
            "age_group": age,
            "women": round(w * scale),
            "children_born": b,
            "children_dead": d,
        }
        for age, w, b, d in zip(AGES, WOMEN.tolist(), born.tolist(), dead.tolist(), strict=True)
    ]


def falling(latest, pace=0.03):
    """From mothers aged 25-29, and at the dates that Trussell's method gives the other groups."""
    return latest * np.exp(pace * (np.array([1.1, 2.43, 4.38, 6.68, 9.21, 11.92, 14.84]) - 4.38))


def districts(folder, count, latest=0.08, **labels):
    """Their table, and a map of them as a grid. Some are too small to show."""
    rng, rows, features = np.random.default_rng(4), [], []
    side = int(np.ceil(np.sqrt(count)))
    for number in range(count):
        x, y, name = number % side, number // side, f"District {number + 1}"
        risk = np.exp(0.7 * (x + y) / side - 0.7 + rng.normal(0, 0.1))
        size = 0.01 if number % 29 == 28 else rng.uniform(0.1, 6)
        region = "South" if y < side / 2 else "North"
        rows += census_rows(
            falling(latest * risk), size, rng, region=region, district=name, **labels
        )
        ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [(np.array(ring) / side * 5 + 10).tolist()]}
        features.append({"type": "Feature", "properties": {"NAME": name}, "geometry": geometry})
    (folder / "map.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    return write_rows(folder / "districts.csv", rows)


def survey_files(folder, name, women=8000, seed=1, **scenario):
    risks = {"maternal_risks": True, "rural_risk": 1.3, "unschooled_risk": 1.5, "boys_risk": 1.15}
    survey = calc.simulate(
        calc.Scenario(**risks | scenario), women=women, clusters=women // 40, seed=seed
    )
    write_rows(folder / f"{name}-births.csv", as_rows(birth_columns(survey)))
    write_rows(folder / f"{name}-women.csv", as_rows(women_columns(survey)))


def write_study(folder, *sources, head=""):
    """Each source is its keys, as TOML."""
    text = "\n".join(["version = 1", head, *(f"[[source]]\n{keys}" for keys in sources)])
    (folder / "study.toml").write_text(text + "\n", encoding="utf-8")
    return folder / "study.toml"


def full_study(folder, count, women=8000):
    """A survey's two files, two censuses, registration, and a map of so many districts."""
    survey_files(folder, "survey", women, q5=0.06, decline=0.03)
    districts(folder, count)
    write_rows(folder / "old.csv", census_rows(falling(0.108), 300))
    years = range(2005, 2020)
    rates = [{"year": y, "imr": round(46 * np.exp(0.027 * (2018 - y)) + y % 3, 1)} for y in years]
    write_rows(folder / "registered.csv", rates)
    return write_study(
        folder,
        'file = "survey-births.csv"\nsurvey = "2020"',
        'file = "survey-women.csv"\nsurvey = "2020"',
        'file = "districts.csv"\nkind = "census"\ndate = 2015-06-30\nareas = "district"',
        'file = "old.csv"\nkind = "census"\ndate = 2005-06-30',
        'file = "registered.csv"',
        head='title = "Simulated country"\noffice = "Statistics"\n[map]\nfile = "map.geojson"',
    )


def with_office_files(folder, page, css="", template="cover.html"):
    (folder / "own").mkdir()
    (folder / "own" / template).write_text(page)
    (folder / "own.css").write_text(css)
    study = write_study(folder, 'example = "panama"', head='templates = "own"\ncss = "own.css"')
    return analyse_study(read_study(study))
