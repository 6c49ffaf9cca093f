"""What a column holds, from the headers that stand above it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .phrases import Header, header_of
from .roles import class_role

_SUBJECTS = ("dead", "surviving", "born", "parity")
"""If a header has several, the first counts: children born who have died are the dead."""
_ONE_SEX = ({"male"}, {"female"}, {"feminine"}, {"m"})
_MEASURES = ("percent", "proportion", "mean")


@dataclass(frozen=True)
class Meaning:
    role: str = ""
    """Women with so many children have a role such as children_born=3."""
    sex: str = "both"
    year: str = ""
    label: str = ""
    """A word such as Urban, from the headers that say nothing else."""
    doubt: bool = False
    """Whether it looks like the role, but counts only some women or children."""
    plain: bool = True
    """Whether every word is known."""


def meaning_of(texts: Sequence[str], m_is_female: bool = False) -> Meaning:
    """``texts`` run from the top. The lowest that names something says what the column holds.

    >>> found = meaning_of(["Children ever born", "Children still living", "Female"])
    >>> found.role, found.sex
    ('children_surviving', 'female')
    """
    headers = [header_of(text) for text in texts]
    role, tier = _role(headers)
    all_tags, lower_tags = _tags_of(headers), _tags_of(headers[tier:])
    labels = [
        text
        for place, (text, header) in enumerate(zip(texts, headers, strict=True))
        if header.rest
        and not header.tags & {*_SUBJECTS, "women", "age"}
        and (place != tier or not role)
    ]
    narrowing = {"wives", "mothers", "male"} if role == "women" else {"wives", "home"}
    counts_women = role in ("women", "childless", "not_stated")
    return Meaning(
        role=role,
        sex="both" if counts_women else _sex(headers, tier, m_is_female),
        year=next((header.year for header in reversed(headers) if header.year), ""),
        label=", ".join(labels),
        doubt="other" in all_tags or bool(lower_tags & narrowing),
        plain=not any(header.rest for header in headers),
    )


def _tags_of(headers: Iterable[Header]) -> set[str]:
    return {tag for header in headers for tag in header.tags}


def _sex(headers: Sequence[Header], tier: int, m_is_female: bool) -> str:
    """The sex of the children, where the header at ``tier`` names the role."""
    tags = _tags_of(headers)
    # Higher up, Mujeres are the table's women, unless that header says nothing else.
    stands_alone = any(header.tags - {"sex"} == {"feminine"} for header in headers)
    if not stands_alone and not _tags_of(headers[tier:]) & {"feminine", "m"}:
        tags.discard("feminine")
    # Under 'Sons and daughters', a header that names one sex alone narrows the column to it.
    if headers and not headers[-1].rest and headers[-1].tags - {"sex"} in _ONE_SEX:
        tags = set(headers[-1].tags)
    if "m" in tags:
        tags.add("female" if m_is_female else "male")
    male, female = "male" in tags, bool(tags & {"female", "feminine"})
    if "both" in tags or male == female:
        return "both"
    return "male" if male else "female"


def _subject(header: Header) -> str:
    if "several" in header.tags:
        return ""
    return next((subject for subject in _SUBJECTS if subject in header.tags), "")


def _role(headers: Sequence[Header]) -> tuple[str, int]:
    """The role, if there is one, and the tier of the header that decides it."""
    subjects, tags = [_subject(header) for header in headers], _tags_of(headers)
    measure = next((measure for measure in _MEASURES if measure in tags), "")
    for tier in reversed(range(len(headers))):
        header, above = headers[tier], next(filter(None, reversed(subjects[:tier])), "")
        if header.children:
            subject = above.replace("parity", "born") or "born"
            role = class_role(f"children_{subject}", header.children)
        elif subjects[tier]:
            return _role_of_children(subjects[tier], measure), tier
        elif "childless" in header.tags:
            role = "childless"
        elif _names_women(header, below_children=bool(above)):
            role = "women"
        else:
            continue
        # A mean or a share of women fills no role.
        return "" if measure else role, tier
    if headers and "size" in headers[-1].tags:
        return "women", len(headers) - 1
    return "", 0


def _role_of_children(subject: str, measure: str) -> str:
    if subject == "parity":
        subject, measure = "born", measure or "mean"
    if subject == "born" and measure not in ("", "mean"):
        return ""
    return f"{measure or 'children'}_{subject}"


def _names_women(header: Header, below_children: bool) -> bool:
    tags = header.tags
    if "age" in tags:
        return False
    if below_children:  # There, Mujeres alone are girls.
        return ("women" in tags and "sex" not in tags) or {"feminine", "total"} <= tags
    return "feminine" in tags or (bool(tags & {"women", "wives", "mothers"}) and "sex" not in tags)
