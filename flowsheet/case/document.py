"""The file that a plant was read from, kept so that saving changes only what was edited."""

from collections import defaultdict, deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from flowsheet.plant import Plant
from properties.decoding import plain_text
from units.framework.unit import Unit

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


@dataclass(frozen=True)
class Document:
    """A case file as it was read. It never changes, so copies of a plant share it.

    Args:
        data: Its bytes.
        title: The plant's name if the file gives none.
        renamed: The present name of a unit by its name in the file; None if it has gone.
        files: The other files that it names, such as the weather.
        is_drafted: A program wrote it, for no folder, so its paths are absolute until it is saved.
    """

    data: bytes = field(repr=False)
    title: str
    renamed: Mapping[str, str | None] = field(default_factory=dict)
    files: tuple[Path, ...] = ()
    is_drafted: bool = False

    @property
    def text(self) -> str:
        """With plain line ends."""
        return plain_text(self.data)

    def after_renaming(self, old: str, new: str) -> "Document":
        """The document of the same plant once a unit is renamed.

        Args:
            old: The unit's name until now.
            new: Its new name.
        """
        if old == new:
            return self
        moves = {old: new, new: None}  # a name that is free can only be that of a removed unit
        earlier = {name: now and moves.get(now, now) for name, now in self.renamed.items()}
        return replace(self, renamed=moves | earlier)

    def encoded(self, text: str) -> bytes:
        """A new text with the file's line ends and encoding, or in UTF-8 if it needs that.

        Args:
            text: With plain line ends.
        """
        old = self.text
        if text == old:
            return self.data
        for encoding in _ENCODINGS:
            with suppress(UnicodeError):
                if plain_text((written := self.data.decode(encoding)).encode()) == old:
                    data = _with_line_ends_of(written, text).encode(encoding)
                    if plain_text(data) == text:
                        return data
        return text.replace("\n", "\r\n" if b"\r\n" in self.data else "\n").encode(errors="replace")


def _with_line_ends_of(written: str, text: str) -> str:
    """Each line that stays keeps its own end, and a new one takes that of the line above."""
    ends, end = defaultdict[bytes, deque[bytes]](deque), b"\n"
    for line in reversed(written.lstrip("\ufeff").encode().splitlines(keepends=True)):
        if (bare := line.rstrip(b"\r\n")) != line:
            ends[bare].append(end := line[len(bare) :])
    *lines, last = text.encode().split(b"\n")
    ended = [line + (end := ends[line].pop() if ends[line] else end) for line in lines]
    return "\ufeff" * written.startswith("\ufeff") + b"".join([*ended, last]).decode()


class DocumentedPlant(Plant):
    """A plant that remembers its case file.

    Args:
        name: Its title in reports.
    """

    __slots__ = ("_document",)

    def __init__(self, name: str = "Plant") -> None:
        super().__init__(name)
        self._document: Document | None = None

    @property
    def document(self) -> Document | None:
        """The file as it was read; None for a plant that was built in Python.

        Set it to None to save the plant without that file's comments and layout.
        """
        return self._document

    @document.setter
    def document(self, document: Document | None) -> None:
        self._document = document
        if document:  # in the description, so that its results guard them too
            self._description.case_files = document.files

    def rename(self, old: str, new: str) -> None:
        super().rename(old, new)
        self.document = self.document and self.document.after_renaming(old, new)

    def replace(self, name: str, unit: Unit) -> None:
        super().replace(name, unit)
        self.document = self.document and self.document.after_renaming(name, unit.name)

    def copy(self, name: str | None = None) -> Self:
        twin = super().copy(name)
        twin.document = self.document
        return twin

    # For `help` and the reference.
    rename.__doc__ = Plant.rename.__doc__
    replace.__doc__ = Plant.replace.__doc__
    copy.__doc__ = Plant.copy.__doc__
