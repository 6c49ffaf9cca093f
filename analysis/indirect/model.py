"""Fernandez Castilla's model as the tables of ``childmort model``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag, Reproduction
from ...calc.arrays import Floats, padded
from ...calc.castilla.fertility import births_by_interval
from ...calc.castilla.fitting import can_be_fitted
from ...inputs import Dataset, InputError
from ...inputs.surfaces import setting
from ..cautions import flag_warnings
from ..rows import Listing, Record, Section, number
from .correction import all_births_per_woman
from .settings import Correction

TABLES = ("factors", "sizes", "births", "marriages")


@dataclass(frozen=True, eq=False)
class Modelled:
    reproduction: Reproduction
    labels: Mapping[str, str]
    observed_parity: Floats | None = None


def fitted_models(dataset: Dataset, known: Correction) -> list[Modelled]:
    found, dates_vary = [], len({table.date for table in dataset.tables}) > 1
    sexes_vary = len({table.sex for table in dataset.tables}) > 1
    for name, table in zip(dataset.names(), dataset.tables, strict=True):
        parity = all_births_per_woman(table)
        if table.counts.grouped_by != "age" or not can_be_fitted(parity):
            cause = "the model is fitted to parities by age, which must be above zero from 15 to 34"
            place = ", ".join(filter(None, [dataset.source, name]))
            remedy = f"Leave out the data, and give {setting('marriage_age')} and {setting('tfr')}"
            raise InputError(place, cause, remedy)
        labels = {**table.labels, **({"census_date": table.date_text} if dates_vary else {})}
        labels |= {"sex": table.sex} if sexes_vary else {}
        reproduction = calc.fit_reproduction(
            parity, marriage_age=known.marriage_age, tfr=known.tfr, pace=known.pace
        )
        found.append(Modelled(reproduction, labels, parity))
    return found


def model_listing(
    models: Sequence[Modelled], table: str, title: str, notes: Sequence[str]
) -> Listing:
    sections, flagged = [], []
    for own in models:
        model, marriage = own.reproduction, own.reproduction.nuptiality
        flags = Flag(0) if model.within_published else Flag.OUTSIDE_CORRECTION_RANGE
        parameters: Record = {"a": model.a, "b": model.b, **vars(marriage), "tfr": model.tfr}
        parameters |= {"pace": model.pace, "marriage_age": marriage.mean_age}
        parameters |= {"marriage_variance": marriage.variance, "flags": ";".join(flags.codes)}
        sections.append(Section(own.labels, [row | parameters for row in _rows(own, table)]))
        flagged.append((", ".join(own.labels.values()), flags))
    return Listing(title, sections, [*notes, *flag_warnings(flagged)])


def _rows(own: Modelled, table: str) -> list[Record]:
    model = own.reproduction
    if table == "births":
        chances = np.ndenumerate(births_by_interval(model.a, model.b))
        return [
            {"interval": n + 1, "order": r + 1, "probability": float(p)} for (n, r), p in chances
        ]
    if table == "marriages":
        shares = enumerate(model.nuptiality.marriages.tolist(), model.nuptiality.onset)
        return [{"age": age, "share": share} for age, share in shares]
    result = calc.castilla_model(model)
    if table == "sizes":
        return [
            {
                "age_group": result.age_groups[age],
                "family_size": size + 1,
                "exposure": number(years),
                "standard_surviving": number(result.standard_by_size.item(age, size)),
                "simulated_surviving": number(result.simulated_by_size.item(age, size)),
            }
            for (age, size), years in np.ndenumerate(result.exposure_by_size)
        ]
    columns = {
        "factor": result.factor,
        "standard_surviving": result.standard,
        "simulated_surviving": result.simulated,
        "model_parity": model.mean_parity,
        "mean_parity": padded([] if own.observed_parity is None else own.observed_parity, 7),
    }
    return [
        {"age_group": group} | {name: number(values[i]) for name, values in columns.items()}
        for i, group in enumerate(result.age_groups)
    ]
