"""Tables that calc can take in one call, and each method as a function of their counts."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ... import calc
from ...calc import Survivorship
from ...calc.arrays import Ints, members, padded, ratio
from ...calc.flags import Flags
from ...calc.indirect.feeney_1976 import mean_age_from_parities
from ...calc.indirect.feeney_1980 import feeney_nearby
from ...calc.indirect.intervals import Estimator, few_clusters
from ...calc.indirect.survivorship import as_sums, usual_groups
from ...inputs import Table
from .censuses import Earlier, earlier_parities
from .methods import AGE_COHORT, CHANGING
from .settings import Settings

_COUNTS = ("women", "children_born", "children_dead", "born_earlier")


@dataclass(frozen=True, eq=False)
class Batch:
    """Tables of one sex, one grouping and one width."""

    tables: Sequence[Table]
    settings: Settings
    earlier: Mapping[Table, Earlier]

    @cached_property
    def counts(self) -> Survivorship:
        """The counts of all the tables, on a first axis. A group that a table lacks is NaN."""
        first = self.tables[0]
        sums = np.full((len(as_sums(first.counts)), len(self.tables), _width(first)), np.nan)
        for size, indices in enumerate(members(self.group_counts, _width(first) + 1)):
            alike = [self.tables[index].counts for index in indices.tolist()]
            if alike:
                for values, name in zip(sums, _COUNTS, strict=False):
                    values[indices, :size] = [getattr(counts, name) for counts in alike]
        return Survivorship(*sums, grouped_by=first.counts.grouped_by)

    @cached_property
    def group_counts(self) -> Ints:
        """How many groups each table has."""
        return np.array([table.counts.women.shape[-1] for table in self.tables])

    @property
    def runs(self) -> list[tuple[str, str]]:
        """Each method and family that was asked for and that these tables allow."""
        runs = self.settings.runs(self.counts.grouped_by)
        return [(method, family) for method, family in runs if self._allows(method)]

    def _allows(self, method: str) -> bool:
        first = self.tables[0]
        if method == CHANGING:
            return first in self.earlier
        # A table that was made from a file of births lacks the number of women.
        from_births = first.counts.born_earlier is not None and np.isnan(first.counts.women).all()
        return not from_births

    def clusters(self, table: Table) -> Survivorship | None:
        """The counts for the jackknife. A design effect, if one is given, takes its place."""
        return table.by_cluster if self.settings.design_effect == 1 else None

    def cluster_flags(self, table: Table) -> Flags:
        """The flag for few clusters, for each group of the batch's width."""
        clusters = self.clusters(table)
        count = np.count_nonzero(clusters.children_born, axis=0) if clusters else []
        return few_clusters(padded(count, _width(table)))

    def estimator(self, method: str, family: str) -> Estimator:
        """The method as a function of the counts alone."""
        settings = self.settings
        date = np.array([table.date for table in self.tables], dtype=np.float64)
        if method == "feeney-worksheet":
            return partial(calc.feeney_worksheet, date=date, rounding=settings.form_rounding)
        if method == "feeney":
            return partial(calc.feeney, date=date, standard=settings.standard)
        if method.startswith("brass"):
            decline = settings.decline if method == "brass-decline" else None
            return partial(calc.brass, date=date, standard=settings.standard, decline=decline)
        return partial(
            self._method_with_family(method),
            date=date,
            family=family,
            sex=self.tables[0].sex,
            convert=settings.convert,
        )

    def smooth_estimator(self, method: str, family: str, table: Table) -> Estimator:
        """The method for the replicates of one table.

        Feeney's Display 1 and his rounding move in steps, which the jackknife would magnify. So
        nothing is rounded, and Display 1 gives each replicate what it gives the whole table.
        """
        settings = replace(self.settings, form_rounding=False)
        if method == "feeney":
            return partial(feeney_nearby, standard=settings.standard)
        parity = table.counts.mean_parity
        estimator = Batch([table], settings, self.earlier).estimator(method, family)
        if method == "palloni-heligman" and settings.mean_age is None:
            return partial(estimator, mean_age=mean_age_from_parities(parity).mean_age)  # pyright: ignore
        if method == "feeney-worksheet":

            def with_same_parities(counts: Survivorship) -> calc.Estimates:
                women = ratio(counts.children_born, parity)
                return estimator(Survivorship(women, counts.children_born, counts.children_dead))

            return with_same_parities
        return estimator

    def _method_with_family(self, method: str) -> Callable[..., calc.Estimates]:
        if method == "trussell":
            return calc.trussell
        if method == "palloni-heligman":
            return partial(calc.palloni_heligman, mean_age=self.settings.mean_age)
        if method == AGE_COHORT:
            return calc.maternal_age_cohort
        if method == "first-birth":
            return calc.first_birth
        if method == "marriage":
            return partial(calc.marriage_duration, coefficients=self._coefficients("marriage"))
        assert method == CHANGING
        earlier = [self.earlier[table] for table in self.tables]
        parities = [padded(census.counts.mean_parity, 4) for census in earlier if census.counts]
        return partial(
            calc.trussell_changing,
            earlier_parity=parities or None,
            years_apart=earlier[0].years_apart,
            coefficients=self._coefficients("age"),
        )

    def _coefficients(self, grouped_by: str) -> calc.Coefficients | None:
        given = self.settings.coefficients
        return given if given and given.grouped_by == grouped_by else None


def batches(tables: Sequence[Table], settings: Settings) -> list[tuple[Batch, Ints]]:
    """Each batch, with the places of its tables among all."""
    earlier = earlier_parities(tables) if CHANGING in settings.methods else {}
    alike = defaultdict(list)
    for place, table in enumerate(tables):
        years_apart = earlier[table].years_apart if table in earlier else None
        births_dated = table.counts.born_earlier is not None
        kind = table.sex, table.counts.grouped_by, _width(table), births_dated, years_apart
        alike[kind].append(place)
    return [
        (Batch([tables[place] for place in places], settings, earlier), np.array(places))
        for places in alike.values()
    ]


def _width(table: Table) -> int:
    """The number of groups for which calc gives estimates."""
    return max(len(table.counts.age_groups), usual_groups(table.counts.grouped_by))
