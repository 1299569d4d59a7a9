"""The files that one command names, so that none of its outputs replaces one of its inputs.

A name can come from a case, a scenario, a flag or a table's cell, before or after the outputs are
known, and a later name can displace it. So each is noted where it is understood.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from properties.errors import InputError, OutputError


class _Named(NamedTuple):
    inputs: set[str]
    outputs: set[Path]


_named: ContextVar[_Named | None] = ContextVar("named_files", default=None)
_folder: ContextVar[Path | None] = ContextVar("only_under", default=None)


@contextmanager
def one_command(keeps_names: bool = True) -> Iterator[None]:
    """Keep the names that are noted in this block. Outside one, none is kept."""
    token = _named.set(_Named(set(), set()) if keeps_names else None)
    try:
        yield
    finally:
        _named.reset(token)


@contextmanager
def only_under(folder: Path) -> Iterator[None]:
    """Refuse each input that is named in this block and lies elsewhere, before it is read."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def check_under(path: str | Path, folder: Path) -> None:
    """Links are followed, so that none leads out of the folder."""
    if "\0" in str(path) or not Path(os.path.realpath(path)).is_relative_to(
        os.path.realpath(folder)
    ):
        raise InputError(
            f"{Path(path).name!r} is outside the folder that the editor was started in.",
            fix="Copy it into that folder, or start the editor in one that holds it too.",
            code="outside_folder",
        )


def note_input(name: str) -> None:
    """Refuse a name if it is that of an output, or lies where it must not be read."""
    if folder := _folder.get():
        check_under(name, folder)
    if named := _named.get():
        named.inputs.add(name)
        for path in named.outputs:
            _refuse_same(path, [name])


def note_output(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a place if it holds one of these inputs, or of those that were noted."""
    _refuse_same(path, inputs)
    if named := _named.get():
        _refuse_same(path, named.inputs)
        named.outputs.add(path)


def _refuse_same(path: Path, inputs: Iterable[str | Path]) -> None:
    for source in inputs:
        same = False
        with suppress(OSError, ValueError):  # one of them is no file
            same = path.samefile(source)
        if same:
            raise OutputError(
                f"{path}: this file is an input and stays as it is.",
                fix="Name another for the output.",
            )
