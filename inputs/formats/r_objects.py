"""rdata's parser of R's files, held to our limits. Importing this module loads pandas.

Its usual entry points hold the whole file twice, and make whatever length a file declares.
"""

import warnings
from functools import partial
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import DTypeLike, NDArray
from rdata.parser import DEFAULT_ALTREP_MAP, RObject, RObjectInfo, RObjectType
from rdata.parser._xdr import ParserXDR

from ...words.text import Text
from ..errors import InputError
from ..files.compression import PlainFile
from ..files.opening import opened
from ..grid import MOST_CELLS

_MOST_OBJECTS = 2_000_000
"""The limit on distinct texts and other objects, each of which takes some hundred bytes."""


def parsed(file: PlainFile) -> tuple[RObject, str]:
    """The file's object, and the encoding of those of its strings that state none."""
    with opened(file.path) as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About the tags of functions, which hold no data.
        stream.seek(file.start(7).rindex(b"X\n") + 2)
        data = _LimitedParser(file, stream).parse_all()
    return data.object, data.extra.encoding or "utf-8"


class _LimitedParser(ParserXDR):
    def __init__(self, file: PlainFile, stream: BinaryIO) -> None:
        constructors = {name: partial(self._expanded, name) for name in DEFAULT_ALTREP_MAP}
        super().__init__(memoryview(b""), expand_altrep=True, altrep_constructor_dict=constructors)
        self.source, self.stream = file.source, stream
        self.bytes_left = file.size - stream.tell()
        self.cells = self.objects = 0

    def parse_string(self, length: int) -> bytes:
        if not 0 <= length <= self.bytes_left:
            raise ValueError(Text("it is cut off, or declares more values than it has"))
        self.bytes_left -= length
        return self.stream.read(length)

    def parse_int(self) -> int:
        return int.from_bytes(self.parse_string(4), "big", signed=True)

    def _parse_array_values(self, dtype: DTypeLike, length: int) -> NDArray[Any]:
        kind = np.dtype(dtype)
        content = self.parse_string(length * kind.itemsize)
        return np.frombuffer(content, kind.newbyteorder(">")).astype(kind)

    def _parse_vector_value(
        self,
        reference_list: list[RObject] | None,
        bytecode_rep_list: list[RObject | None] | None = None,
    ) -> list[RObject]:
        """A text that is repeated is kept once."""
        length = self.parse_int()
        self._count(cells=length)
        members, texts = [], {}
        for _ in range(length):
            member = self.parse_R_object(reference_list, bytecode_rep_list)
            kept = member
            if member.info.type is RObjectType.CHAR:
                kept = texts.setdefault((member.value, member.info.gp), member)
            if kept is member:
                self._count(objects=1)
            members.append(kept)
        return members

    def _expanded(self, name: bytes, state: RObject) -> tuple[RObjectInfo, Any]:
        """R stores 1:n as three numbers, and as.character(x) as x."""
        if name.startswith(b"compact_"):
            length, first, step = state.value
            self._count(cells=int(length))
            info = RObjectInfo(RObjectType.REAL, False, False, False, 0, 0)
            return info, first + step * np.arange(int(length))
        if name == b"deferred_string":
            return self._as_texts(state)
        return DEFAULT_ALTREP_MAP[name](state)

    def _as_texts(self, state: RObject) -> tuple[RObjectInfo, list[RObject]]:
        numbers = np.ma.filled(np.ma.asarray(state.value[0].value, float), np.nan)
        values, codes = np.unique(numbers, return_inverse=True)
        self._count(cells=len(numbers), objects=len(values))
        info = RObjectInfo(RObjectType.CHAR, False, False, False, 0, 0)
        texts = [
            RObject(info, None if np.isnan(value) else b"%.15g" % value, None) for value in values
        ]
        return RObjectInfo(RObjectType.STR, False, False, False, 0, 0), [texts[i] for i in codes]

    def _count(self, cells: int = 0, objects: int = 0) -> None:
        if cells < 0:
            raise ValueError(Text("it declares a negative length"))
        self.cells += cells
        self.objects += objects
        if self.cells > MOST_CELLS or self.objects > _MOST_OBJECTS:
            cause = Text(
                "it declares more than the limit of {cells:n} cells of text or of sequences, or "
                "{texts:n} different texts",
                cells=MOST_CELLS,
                texts=_MOST_OBJECTS,
            )
            raise InputError(
                self.source, cause, Text("In R, save fewer columns, or save it as CSV")
            )
