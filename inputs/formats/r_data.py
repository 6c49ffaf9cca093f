"""A data frame in one of R's files, .rds or .rda, with its factors and value labels."""

import datetime
import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from ...calc.arrays import Ints
from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..files.compression import LARGEST_UNPACKED, PlainFile
from ..files.encodings import code_page, guessed_encoding
from ..files.opening import require_within
from ..files.text import decoded
from ..parsing.headers import header_key
from ..surfaces import setting
from .column import Column, distinct
from .queries import coded
from .record_file import MANY_RECORDS, RecordFile, damaged
from .stata_spss import from_stata_months

if TYPE_CHECKING:
    from rdata.parser import RObject

SAVE_IN_R = Text("In R, save the data frame with haven::write_dta(), and give that file")
_LATIN1, _UTF8 = 1 << 2, 1 << 3
"""The flags by which R marks the encoding of a string."""
_FIRST_DAY = datetime.date(1970, 1, 1)
_UNITS_IN_A_DAY = {"Date": 1, "POSIXct": 86_400}


class RFrame(RecordFile):
    """A file may hold several data frames. They are chosen as the sheets of a workbook are."""

    def __init__(
        self, file: PlainFile, known: Collection[str], sheet: str | None, encoding: str | None
    ) -> None:
        self.source, self.encoding = file.source, encoding
        require_within(self.source, file.size, LARGEST_UNPACKED, SAVE_IN_R)
        if not find_spec("rdata"):
            cause = Text("R's files are read by the library rdata, which is not installed")
            raise InputError(
                self.source, cause, Text("{remedy}; or run: pip install rdata", remedy=SAVE_IN_R)
            )
        from .r_objects import parsed

        try:
            top, self.native_encoding = parsed(file)
            frame = self._chosen(dict(self._frames(top)), known, sheet)
            self.names, self.vectors = self._names(frame), frame.value
            self.records = max(map(_length, filter(_is_plain, self.vectors)), default=0)
            if len(self.names) != len(self.vectors):
                raise ValueError(Text("its columns and their names differ in number"))
        except InputError:
            raise
        except Exception as error:  # The library raises many kinds for a damaged file.
            raise damaged(self.source, "R", error) from None
        self.is_large = self.records >= MANY_RECORDS

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if most is None:
            self.require_few(self.records)
        try:
            return [self._column(self.names[i], self.vectors[i], most) for i in indices]
        except InputError:
            raise
        except (ValueError, TypeError, AttributeError) as error:
            raise damaged(self.source, "R", error) from None

    def _frames(self, top: "RObject") -> Iterator[tuple[str, "RObject"]]:
        """The file's one object, the objects of a workspace, or the members of a list."""
        members = _pairs(top)
        if self._is_frame(top):
            members = {"": top}
        elif top.info.type.name == "VEC":
            numbers = [str(number + 1) for number in range(len(top.value))]
            members = dict(zip(self._names(top) or numbers, top.value, strict=True))
        return ((name, member) for name, member in members.items() if self._is_frame(member))

    def _chosen(
        self, frames: dict[str, "RObject"], known: Collection[str], wanted: str | None
    ) -> "RObject":
        if not frames:
            raise InputError(
                self.source, Text("it holds no data frame"), Text("Save one with saveRDS()")
            )
        if wanted in frames:
            return frames[wanted]
        if wanted is None:
            useful = [
                frame
                for frame in frames.values()
                if any(header_key(name) in known for name in self._names(frame))
            ]
            if len(useful or frames) == 1:
                return (useful or [*frames.values()])[0]
            cause = Text("it holds several data frames")
        else:
            cause = Text("it holds no data frame named {wanted}", wanted=quoted(wanted))
        if "" in frames:
            raise InputError(
                self.source, cause, Text("Leave out {setting}", setting=setting("sheet"))
            )
        names = listed([*map(quoted, frames)], "or")
        raise InputError(
            self.source,
            cause,
            Text("Choose {names} with {setting}", names=names, setting=setting("sheet")),
        )

    def _is_frame(self, thing: "RObject") -> bool:
        return thing.info.type.name == "VEC" and "data.frame" in self._texts_of(thing, "class")

    def _names(self, thing: "RObject") -> list[str]:
        return [name or "" for name in self._texts_of(thing, "names")]

    def _texts_of(self, thing: "RObject", attribute: str) -> list[str | None]:
        found = _pairs(thing.attributes).get(attribute)
        return self._texts(found.value) if found and found.info.type.name == "STR" else []

    def _column(self, name: str, vector: "RObject", most: int | None) -> Column:
        if not _is_plain(vector):  # A list or a matrix has no one value for a record.
            blank = np.zeros(min(self.records, most or self.records), dtype=np.int64)
            return Column(name, [None], blank, self.where)
        if _length(vector) != self.records:
            raise ValueError(Text("its columns differ in length"))
        values, codes = self._distinct(vector, most)
        classes, labels = self._texts_of(vector, "class"), {}
        if "factor" in classes:
            # Its codes only number the levels: the level "0" has the code 1.
            levels: dict[object, object] = dict(enumerate(self._texts_of(vector, "levels"), 1))
            values = [levels.get(value) for value in values]
        elif labelled := _pairs(vector.attributes).get("labels"):
            keys, places = self._distinct(labelled, None)
            texts = self._names(labelled)
            labels = {keys[place]: text for place, text in zip(places, texts, strict=False)}
            labels.pop(None, None)
        for kind, units in _UNITS_IN_A_DAY.items():
            if kind in classes:
                values = [_date(value, units) for value in values]
        values = from_stata_months(values, str([*self._texts_of(vector, "format.stata"), ""][0]))
        values, places = distinct(self._without_declared_missing(vector, values))
        ordered = "ordered" in classes
        return Column(name, values, places[codes], self.where, labels=labels, ordered=ordered)

    def _without_declared_missing(self, vector: "RObject", values: list[object]) -> list[object]:
        """haven can keep the codes that an SPSS file declares as missing."""
        attributes = _pairs(vector.attributes)
        if "na_values" in attributes:
            missing = set(self._distinct(attributes["na_values"], None)[0])
            values = [None if value in missing else value for value in values]
        if "na_range" in attributes:
            low, high = attributes["na_range"].value
            values = [
                None if isinstance(v, int | float) and low <= v <= high else v for v in values
            ]
        return values

    def _distinct(self, vector: "RObject", most: int | None) -> tuple[list[object], Ints]:
        if vector.info.type.name == "STR":
            return distinct(self._texts(vector.value[:most]))
        return coded(vector.value[:most])

    def _texts(self, strings: Sequence["RObject"]) -> list[str | None]:
        """Each distinct string is decoded once. R's NA becomes None."""
        keys = [(string.value, string.info.gp & (_LATIN1 | _UTF8)) for string in strings]
        texts: dict[tuple[bytes, int], str] = {}
        unread = []
        for content, flag in dict.fromkeys(keys):
            if content is None:
                continue
            stated = {_LATIN1: "cp1252", _UTF8: "utf-8"}.get(flag) or self.native_encoding
            try:
                texts[content, flag] = content.decode(stated if flag else self.encoding or stated)
            except (UnicodeError, LookupError):
                unread.append((content, flag))
        if unread:
            page = self.encoding
            if page is None:
                page = code_page(self.source, b" ".join(content for content, _ in unread))
                self.notes = (guessed_encoding(self.source, page),)
            texts |= {key: decoded(self.source, key[0], page)[0] for key in unread}
        return [texts.get(key) for key in keys]


def _pairs(chain: "RObject | None") -> dict[str, "RObject"]:
    """R keeps an object's attributes, and a workspace's objects, as a chain of named pairs."""
    found = {}
    while chain is not None and chain.info.type.name == "LIST" and chain.tag is not None:
        symbol = chain.tag.referenced_object or chain.tag
        found[symbol.value.value.decode("utf-8", "replace")], chain = chain.value
    return found


def _is_plain(vector: "RObject") -> bool:
    if vector.info.type.name not in ("LGL", "INT", "REAL", "STR"):
        return False
    shape = _pairs(vector.attributes).get("dim")
    return shape is None or shape.value[0] == _length(vector)


def _length(vector: "RObject") -> int:
    return len(vector.value)


def _date(value: object, units_in_a_day: int) -> datetime.date | None:
    if isinstance(value, int | float):
        with suppress(OverflowError):
            return _FIRST_DAY + datetime.timedelta(days=math.floor(value / units_in_a_day))
    return None
