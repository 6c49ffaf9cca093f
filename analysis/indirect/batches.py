"""Tables that calc can take in one call, and each method as a function of their counts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ... import calc
from ...calc import Survivorship
from ...calc.arrays import padded, ratio
from ...calc.flags import Flags
from ...calc.indirect.feeney_1976 import mean_age_from_parities
from ...calc.indirect.feeney_1980 import feeney_nearby
from ...calc.indirect.intervals import Estimator, few_clusters
from ...calc.indirect.survivorship import as_sums, usual_groups
from ...inputs import Table
from .censuses import Earlier, earlier_parities
from .methods import CHANGING
from .settings import Settings


@dataclass(frozen=True, eq=False)
class Batch:
    tables: Sequence[Table]
    settings: Settings
    earlier: Mapping[Table, Earlier]

    @cached_property
    def counts(self) -> Survivorship:
        """The tables on a first axis. The groups that a table lacks are NaN."""
        sums = [padded(as_sums(table.counts), _width(table)) for table in self.tables]
        return Survivorship(*np.stack(sums, axis=1), grouped_by=self.tables[0].counts.grouped_by)

    @property
    def runs(self) -> list[tuple[str, str]]:
        runs = self.settings.runs(self.counts.grouped_by)
        first = self.tables[0]
        from_births = first.counts.born_earlier is not None and np.isnan(first.counts.women).all()
        return [r for r in runs if (first in self.earlier if r[0] == CHANGING else not from_births)]

    def clusters(self, table: Table) -> Survivorship | None:
        """A design effect takes the place of the jackknife, so that none is counted twice."""
        return table.by_cluster if self.settings.design_effect == 1 else None

    def cluster_flags(self, table: Table) -> Flags:
        """For each of the table's groups, and any that it lacks."""
        clusters = self.clusters(table)
        count = np.count_nonzero(clusters.children_born, axis=0) if clusters else []
        return few_clusters(padded(count, _width(table)))

    def estimator(self, method: str, family: str) -> Estimator:
        given = self.settings
        date = np.array([table.date for table in self.tables], dtype=np.float64)
        if method == "feeney-worksheet":
            return partial(calc.feeney_worksheet, date=date, rounding=given.form_rounding)
        if method == "feeney":
            return partial(calc.feeney, date=date, standard=given.standard)
        if method.startswith("brass"):
            decline = given.decline if method == "brass-decline" else None
            return partial(calc.brass, date=date, standard=given.standard, decline=decline)
        by_family = {
            "trussell": calc.trussell,
            "palloni-heligman": partial(calc.palloni_heligman, mean_age=given.mean_age),
            "first-birth": calc.first_birth,
            "marriage": partial(
                calc.marriage_duration, coefficients=self._coefficients("marriage")
            ),
        }
        own = self._changing() if method == CHANGING else by_family[method]
        return partial(own, date=date, family=family, sex=self.tables[0].sex, convert=given.convert)

    def smooth_estimator(self, method: str, family: str, table: Table) -> Estimator:
        """For replicates of one table. Display 1 and rounding move in steps, which the jackknife
        would magnify, so they keep the values that the whole table gives them."""
        parity, settings = table.counts.mean_parity, replace(self.settings, form_rounding=False)
        estimator = Batch([table], settings, self.earlier).estimator(method, family)
        if method == "palloni-heligman" and settings.mean_age is None:
            return partial(estimator, mean_age=mean_age_from_parities(parity).mean_age)  # pyright: ignore
        if method == "feeney":
            return partial(feeney_nearby, standard=settings.standard)
        if method == "feeney-worksheet":
            return lambda t: estimator(
                Survivorship(ratio(t.children_born, parity), t.children_born, t.children_dead)
            )
        return estimator

    def _changing(self) -> partial[calc.MultiplierEstimates]:
        found = [self.earlier[table] for table in self.tables]
        parities = [padded(e.counts.mean_parity, 4) for e in found if e.counts]
        return partial(
            calc.trussell_changing,
            earlier_parity=parities or None,
            years_apart=found[0].years_apart,
            coefficients=self._coefficients("age"),
        )

    def _coefficients(self, grouped_by: str) -> calc.Coefficients | None:
        own = self.settings.coefficients
        return own if own and own.grouped_by == grouped_by else None


def batches(tables: Sequence[Table], settings: Settings) -> list[Batch]:
    earlier = earlier_parities(tables) if CHANGING in settings.methods else {}
    alike = defaultdict(list)
    for table in tables:
        kind = table.counts.grouped_by, _width(table), table.counts.born_earlier is None
        alike[table.sex, kind, table in earlier and earlier[table].years_apart].append(table)
    return [Batch(own, settings, earlier) for own in alike.values()]


def _width(table: Table) -> int:
    return max(len(table.counts.age_groups), usual_groups(table.counts.grouped_by))
