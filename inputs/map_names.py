"""Which features of a map bear the names of which areas. A doubtful match is never made."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cache

from .parsing.words import name_key, plain

Properties = Mapping[str, str]
_SPELLINGS: tuple[Callable[[str], str], ...] = (str, name_key, lambda text: name_key(plain(text)))
"""A name as it stands; its letters and digits; and those without a code in front."""


class FeatureNames:
    """The features' values of one property."""

    def __init__(self, features: Sequence[Properties], key: str) -> None:
        self.texts = [properties.get(key, "") for properties in features]
        self._features = features
        self._indexed = cache(self._index)

    def _index(self, spelling: Callable[[str], str]) -> dict[str, list[int]]:
        index = defaultdict(list)
        for feature, text in enumerate(self.texts):
            if spelt := spelling(text):
                index[spelt].append(feature)
        return index

    def bearing(self, name: str) -> list[int]:
        """The features of this name, in the closest spelling that any of them has."""
        for spelling in _SPELLINGS:
            if found := self._spelt(name, spelling):
                return found
        return []

    def _spelt(self, name: str, spelling: Callable[[str], str]) -> list[int]:
        index = self._indexed(spelling)
        found = index.get(spelling(name), []) if index else []
        return found if len({self.texts[feature] for feature in found}) == 1 else []

    def matches(self, areas: Mapping[str, Sequence[str]]) -> dict[str, list[int]]:
        """The features of each area that has some. One that two areas could claim goes to neither.

        An area is known by its name, by its labels in the data, or by the last of them.
        """
        matched: dict[str, list[int]] = {}
        settled: set[int] = set()
        for spelling in _SPELLINGS:
            claims = defaultdict(list)
            for name, labels in areas.items():
                if name not in matched:
                    for feature in self._claimed(name, labels, spelling):
                        claims[feature].append(name)
            for feature, names in claims.items():
                if len(names) == 1 and feature not in settled:
                    matched.setdefault(names[0], []).append(feature)
            settled.update(claims)
        return matched

    def _claimed(
        self, name: str, labels: Sequence[str], spelling: Callable[[str], str]
    ) -> list[int]:
        found = self._spelt(name, spelling) or self._spelt(", ".join(labels), spelling)
        if found or len(labels) < 2:
            return found
        found = self._spelt(labels[-1], spelling)
        if len(found) == 1:
            return found
        # Features of one name are told apart by another property, which names their region.
        regions = set(map(name_key, labels[:-1]))
        shared = [set(map(name_key, self._features[feature].values())) for feature in found]
        regions -= set.intersection(*shared) if shared else set()
        within = [feature for feature, texts in zip(found, shared, strict=True) if texts & regions]
        return within or found

    def nearest(self, name: str, free: Iterable[int]) -> str | None:
        """The likeliest name, first among the features that no area has, and then among all."""
        for texts in ([self.texts[feature] for feature in free], self.texts):
            by_key = {name_key(text): text for text in texts}
            if close := get_close_matches(name_key(name), by_key, n=1, cutoff=0.7):
                return by_key[close[0]]
            words = set(map(name_key, name.split()))
            if parts := [text for key, text in by_key.items() if key and key in words]:
                return max(parts, key=len)
        return None
