"""What a column holds, from the headers that stand above it."""

from collections.abc import Sequence
from dataclasses import dataclass

from .phrases import NOT_KNOWN, Header, header_of

_SUBJECTS = ("dead", "surviving", "born", "parity")
"""Where a header has several, the first: children born who have died are the dead."""
_MEASURES = ("percent", "proportion", "mean")


@dataclass(frozen=True)
class Meaning:
    role: str = ""
    """Women with so many children have one such as children_born=3."""
    sex: str = "both"
    year: str = ""
    label: str = ""
    """Such as Urban, from the headers that say nothing else."""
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
    role, place = _role(headers)
    own = {tag for header in headers[place:] for tag in header.tags}
    every = {tag for header in headers for tag in header.tags}
    of_children = not role.startswith(("women", "childless", "not_stated"))
    sexes = own if role.startswith("women") else every
    sexes -= (
        {"feminine"} if "feminine" not in own and "m" not in own and not _by_sex(headers) else set()
    )
    labels = [
        text
        for i, (text, header) in enumerate(zip(texts, headers, strict=True))
        if header.rest
        and not header.tags & {*_SUBJECTS, "women", "age"}
        and (i != place or not role)
    ]
    partial = {"other", "wives"} | ({"mothers", "male"} if role == "women" else {"home"})
    return Meaning(
        role,
        _sex(sexes, m_is_female) if of_children else "both",
        next((header.year for header in headers[::-1] if header.year), ""),
        ", ".join(labels),
        bool(every & {"other"} or own & partial),
        not any(header.rest for header in headers),
    )


def _by_sex(headers: Sequence[Header]) -> bool:
    """Whether a header says nothing but female. Above a table, Mujeres are its women."""
    return any(header.tags - {"sex"} == {"feminine"} for header in headers)


def _sex(tags: set[str], m_is_female: bool) -> str:
    male = "male" in tags or ("m" in tags and not m_is_female)
    female = bool(tags & {"female", "feminine"}) or ("m" in tags and m_is_female)
    return "both" if "both" in tags or male == female else "male" if male else "female"


def _role(headers: Sequence[Header]) -> tuple[str, int]:
    """With the place of the header that names it."""
    subjects = [next((s for s in _SUBJECTS if s in header.tags), "") for header in headers]
    subjects = ["" if "several" in h.tags else s for s, h in zip(subjects, headers, strict=True)]
    every = {tag for header in headers for tag in header.tags}
    measure = next((own for own in _MEASURES if own in every), "")
    for place in reversed(range(len(headers))):
        header, above = headers[place], next(filter(None, subjects[:place][::-1]), "")
        if header.children:
            subject = above.replace("parity", "born") or "born"
            return ("" if measure else f"children_{subject}={header.children}"), place
        if subject := subjects[place]:
            measure = measure or ("mean" if subject == "parity" else "")
            subject = subject.replace("parity", "born")
            if subject == "born" and measure not in ("", "mean"):
                return "", place
            return f"{measure or 'children'}_{subject}", place
        if "childless" in header.tags:
            return ("" if measure else "childless"), place
        named = header.tags & {"women", "wives", "mothers"} and not header.tags & {"age", "sex"}
        # Below a header of children, Mujeres are girls.
        female = "feminine" in header.tags and (not above or "total" in header.tags)
        if (named and (not above or "women" in header.tags)) or (
            female and "age" not in header.tags
        ):
            return ("" if measure else "women"), place
    if any("size" in header.tags for header in headers[-1:]):
        return "women", len(headers) - 1
    return "", 0


def is_class(role: str) -> bool:
    return "=" in role


NOT_STATED_CLASS = f"children_born={NOT_KNOWN}"
