"""The mortality index of each mother."""

from ...calc import Flag
from ...inputs import Women
from ..cautions import flag_warnings
from ..rows import Listing, Section, labelled
from .columns import woman_row
from .mothers import mothers_of
from .settings import IndexSettings


def index_by_woman(women: Women, settings: IndexSettings | None = None) -> Listing:
    """Give each mother's mortality index, for further analysis in another program.

    Parameters
    ----------
    women
        Women's records, as ``read_women`` returns them.
    settings
        The standard, and the women who count. The default is ``IndexSettings()``.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are one for each mother
        who has an index.

    Examples
    --------
    >>> from childmort.analysis import index_by_woman, records
    >>> from childmort.inputs import read_women
    >>> columns = {
    ...     "age": [17, 19, 22, 24, 27, 29, 32, 34],
    ...     "children_born": [0, 1, 1, 2, 2, 4, 4, 5],
    ...     "children_dead": [0, 0, 0, 0, 0, 1, 1, 0],
    ... }
    >>> women = read_women(columns)
    >>> rows = records(index_by_woman(women))
    >>> [row["record"] for row in rows if row["index"] > 1]
    [6, 7]
    """
    settings = settings or IndexSettings()
    rows, flags = [], Flag(0)
    for sex in women.children:
        mothers = mothers_of(women, sex, settings)
        flags |= mothers.yardstick.flags
        for mother, place in enumerate(mothers.place.tolist()):
            record = int(women.record[place])
            labels = {
                identifier.name: identifier.texts[identifier.codes[record]]
                for identifier in women.identifiers
            }
            labels |= dict(zip(women.by, women.labels[int(women.group[place])], strict=True))
            rows.append(labelled(labels, woman_row(mothers, mother, record)))
    warnings = [*women.warnings, *flag_warnings([("", flags)])]
    return Listing(women.title or women.source, [Section({}, rows)], warnings)
