"""Fernandez Castilla's model of marriages and births, for the command ``model``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ... import calc
from ...calc import Flag, Reproduction
from ...calc.arrays import Floats
from ...calc.castilla.fitting import can_be_fitted
from ...calc.indirect.survivorship import parity_of_both_sexes
from ...inputs import Dataset, InputError
from ...inputs.surfaces import setting
from ...words.text import Text, joined
from ..cautions import flag_warnings
from ..rows import Listing, Section
from .columns import model_rows
from .settings import Correction

TABLES = ("factors", "sizes", "births", "marriages")


@dataclass(frozen=True, eq=False)
class Modelled:
    """The model of one population, with the parities to which it was fitted, if it was."""

    reproduction: Reproduction
    labels: Mapping[str, str]
    observed_parity: Floats | None = None


def fitted_models(dataset: Dataset, known: Correction) -> list[Modelled]:
    """A model for each table. The values that are not known are fitted to its parities."""
    dates_vary = len({table.date for table in dataset.tables}) > 1
    sexes_vary = len({table.sex for table in dataset.tables}) > 1
    models = []
    for name, table in zip(dataset.names(), dataset.tables, strict=True):
        parity = parity_of_both_sexes(table.counts, table.sex)
        if table.counts.grouped_by != "age" or not can_be_fitted(parity):
            place = joined(filter(None, [dataset.source, name]), ", ")
            cause = Text(
                "the model is fitted to parities by age, which must be above zero from 15 to 34"
            )
            remedy = Text(
                "Leave out the data, and give {first} and {second}",
                first=setting("marriage_age"),
                second=setting("tfr"),
            )
            raise InputError(place, cause, remedy)
        labels = dict(table.labels)
        if dates_vary:
            labels["census_date"] = table.date_text
        if sexes_vary:
            labels["sex"] = table.sex
        reproduction = calc.fit_reproduction(
            parity, marriage_age=known.marriage_age, tfr=known.tfr, pace=known.pace
        )
        models.append(Modelled(reproduction, labels, parity))
    return models


def model_listing(
    models: Sequence[Modelled], table: str, title: str, notes: Sequence[str]
) -> Listing:
    """One of ``TABLES`` for each model."""
    sections, flagged = [], []
    for modelled in models:
        model = modelled.reproduction
        flags = Flag(0) if model.within_published else Flag.OUTSIDE_CORRECTION_RANGE
        rows = model_rows(table, model, modelled.observed_parity, flags)
        sections.append(Section(modelled.labels, rows))
        flagged.append((", ".join(modelled.labels.values()), flags))
    return Listing(title, sections, [*notes, *flag_warnings(flagged)])
