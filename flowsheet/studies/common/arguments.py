"""The forms in which every study takes its arguments."""

from collections.abc import Iterable

Texts = Iterable[str] | str  # addresses or limits: several, or one alone


def as_list(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
