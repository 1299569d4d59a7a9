"""Sending a cluster's workers the files that their points read. A path means nothing there."""

import hashlib
import pickle
import zlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from flowsheet.output import write_whole
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import Changes
from flowsheet.studies.common.runner.chunks import Row, advance, pack
from properties.errors import Fault
from units.framework.declarations import FilePath


class Sent(NamedTuple):
    digest: str
    compressed: bytes  # empty if the file cannot be read, so that its points fail there too


class Sender:
    """Reads each file once. `inputs` are the addresses that the points set."""

    def __init__(self, plant: Plant, inputs: Iterable[str]) -> None:
        self._own = list(own_files(plant).values())
        self._varied = [name for name in inputs if _is_file(plant, name)]
        self._read = cache(_read)

    def files_for(self, work: Sequence[tuple[int, Changes]]) -> dict[str, Sent]:
        varied = (str(point[a]) for _, point in work for a in self._varied if point.get(a))
        return {name: self._read(name) for name in (*self._own, *varied)}


def advance_with_files(
    packed: bytes, work: Sequence[tuple[int, Changes]], files: Mapping[str, Sent]
) -> tuple[list[Row], bytes]:
    """`advance_packed` on copies of the files. Messages name the originals."""
    evaluator = pickle.loads(packed)
    plant, evaluator.plant = evaluator.plant, evaluator.plant.copy()
    copies = use_copies(evaluator.plant, files)

    def on_copies(point: Changes) -> Changes:
        return {a: copies[str(v)] if v and _is_file(plant, a) else v for a, v in point.items()}

    rows = advance(evaluator, [(number, on_copies(point)) for number, point in work])
    evaluator.plant = plant
    rows = [_with_names(row, copies) for row in rows]
    return rows, pack(evaluator) if len(rows) < len(work) else b""


def use_copies(plant: Plant, files: Mapping[str, Sent]) -> dict[str, str]:
    """Let the plant read the worker's copies of the files, and give those by their originals."""
    copies = {name: _copy(name, sent) for name, sent in files.items()}
    for address, name in own_files(plant).items():
        plant.set(address, copies[name])
    return copies


def _is_file(plant: Plant, address: str) -> bool:
    return isinstance(plant.address(address).setting, FilePath)


def own_files(plant: Plant) -> dict[str, str]:
    """The path of each file that it reads, by address."""
    return {
        f"{owner.name}.{key}": value
        for owner in (*plant.sections.values(), *plant.units.values())
        for key, value in owner.given().items()
        if isinstance(owner.settings[key], FilePath)
    }


def _read(name: str) -> Sent:
    compressed = b""
    with suppress(OSError, ValueError):
        if Path(name).is_file():  # a pipe would never end
            compressed = zlib.compress(Path(name).read_bytes(), 1)
    return Sent(hashlib.sha256(ascii(name).encode() + compressed).hexdigest()[:32], compressed)


@cache
def _folder() -> TemporaryDirectory[str]:
    """In the worker's own folder, which dask removes even after a crash."""
    from distributed import get_worker

    return TemporaryDirectory(dir=get_worker().local_directory, ignore_cleanup_errors=True)


def _copy(name: str, sent: Sent) -> str:
    """The same content keeps its path, so that a worker parses it only once."""
    path = Path(_folder().name, sent.digest, Path(name).name)
    if sent.compressed and not path.exists():
        path.parent.mkdir(exist_ok=True)
        write_whole(path, zlib.decompress(sent.compressed))
    return str(path)


def _with_names(row: Row, copies: Mapping[str, str]) -> Row:
    def named(text: str) -> str:
        for name, copy in copies.items():
            text = text.replace(copy, str(Path(name)))
        return text

    def renamed(fault: Fault) -> Fault:
        twin = str.__new__(type(fault), named(fault))  # `changed` would word it anew
        vars(twin).update(
            {k: named(v) if isinstance(v, str) else v for k, v in vars(fault).items()}
        )
        return twin

    failure = row.failure and row.failure._replace(faults=tuple(map(renamed, row.failure.faults)))
    warnings = tuple(warning._replace(message=named(warning.message)) for warning in row.warnings)
    return row._replace(failure=failure, warnings=warnings)
