"""A census's own names for the columns of its women's records: edad, HNV, ceb and so on."""

import re
from collections import defaultdict
from collections.abc import Sequence

from .meanings import meaning_of
from .phrases import header_of
from .roles import CHILD_COUNT_ROLES
from .vocabulary import AGE_GROUP_HEADER
from .words import plain

_QUESTION = re.compile(r"^[A-Za-z]{1,2}\d+[A-Za-z]?[_. ]+")
"""A question's number in the questionnaire, as in P03_SEXO."""


def guessed_names(names: Sequence[str]) -> dict[str, str]:
    """The name for each role that just one name could fill. All its words must be known."""
    found = defaultdict(list)
    for name in filter(None, names):
        words = _QUESTION.sub("", name)
        header, meaning = header_of(words), meaning_of([words])
        if header.rest or meaning.doubt or meaning.sex != "both":
            continue
        if header.tags - {"women", "mothers", "feminine"} == {"age"}:
            found["age_group" if re.search(AGE_GROUP_HEADER, plain(words)) else "age"].append(name)
        elif header.tags == {"sex"}:
            found["sex"].append(name)
        elif header.tags == {"parity"}:
            found["children_born"].append(name)
        elif meaning.role in CHILD_COUNT_ROLES:
            found[meaning.role].append(name)
    return {role: rivals[0] for role, rivals in found.items() if len(rivals) == 1}
