"""A census's own names for the columns of its women's records: edad, HNV, ceb and so on."""

import re
from collections import defaultdict
from collections.abc import Sequence

from .meanings import meaning_of
from .phrases import header_of
from .words import plain

_GROUPS = re.compile(r"gro?u?p|gp|gru|faixa|tranche|quinq|cat|class|5|^g")
_QUESTION = re.compile(r"^[A-Za-z]{1,2}\d+[A-Za-z]?[_. ]+")
"""Its number in the questionnaire, as in P03_SEXO."""
_CHILDREN = ("children_born", "children_surviving", "children_dead")


def guessed_names(names: Sequence[str]) -> dict[str, str]:
    """For each role that just one name could fill, with no word that is not known."""
    found = defaultdict(list)
    for name in filter(None, names):
        words = _QUESTION.sub("", name)
        header, meaning = header_of(words), meaning_of([words])
        if header.rest or meaning.doubt or meaning.sex != "both":
            continue
        if header.tags - {"women", "mothers", "feminine"} == {"age"}:
            found["age_group" if _GROUPS.search(plain(words)) else "age"].append(name)
        elif header.tags == {"sex"}:
            found["sex"].append(name)
        elif header.tags == {"parity"}:
            found["children_born"].append(name)
        elif meaning.role in _CHILDREN:
            found[meaning.role].append(name)
    return {role: own[0] for role, own in found.items() if len(own) == 1}
