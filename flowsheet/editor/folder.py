"""The folder that the editor was started in, outside of which it reads and writes nothing."""

import os
import re
from collections.abc import Collection, Iterator
from itertools import count, islice
from pathlib import Path

from flowsheet.output import write_whole
from properties.errors import InputError
from properties.named_files import check_under

CASES = (".toml",)
WEATHER = (".epw", ".csv", ".txt", ".dat", ".xlsx", ".zip", ".json", ".tm2")
LARGEST_UPLOAD = 20_000_000
_DEEPEST, _MOST_FOLDERS = 3, 500  # so that a home folder is listed in a moment
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*\\]')


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))

    def inside(self, name: str | Path) -> Path:
        """The real path of a name that starts from this folder."""
        check_under(self.root / name, self.root)
        return Path(os.path.realpath(self.root / name))

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def case_path(self, typed: str) -> Path:
        """Where a case of this name is saved."""
        name = typed.strip()
        if not name or _NOT_IN_A_NAME.search(name) or Path(name).name.startswith("."):
            raise InputError(f"{typed!r} cannot name a file.", fix="Write one such as 'line.toml'.")
        return self.inside(name if name.lower().endswith(CASES) else f"{name}.toml")

    def free_path(self, name: str, taken: Collection[Path] = ()) -> Path:
        """That name, with a number if it is in use."""
        stem, ending = os.path.splitext(name)  # noqa: PTH122
        paths = (self.root / f"{stem}{f'_{n}' * (n > 1)}{ending}" for n in count(1))
        return next(p for p in paths if not os.path.lexists(p) and p not in taken)

    def files(self, endings: tuple[str, ...], hidden: bool = False) -> list[Path]:
        return sorted(
            path
            for folder, names in islice(self._folders(), _MOST_FOLDERS)
            for name in names
            if name.lower().endswith(endings) and name.startswith(".") == hidden
            if not (path := folder / name).is_symlink() and path.is_file()
        )

    def _folders(self) -> Iterator[tuple[Path, list[str]]]:
        for name, below, files in os.walk(self.root):
            is_last = len(Path(name).relative_to(self.root).parts) >= _DEEPEST
            below[:] = [] if is_last else sorted(n for n in below if not n.startswith((".", "__")))
            if "pyvenv.cfg" in files:
                below.clear()
            yield Path(name), files

    def take(self, name: str, data: bytes, endings: tuple[str, ...]) -> Path:
        """Keep an uploaded file under its own name, and never over another."""
        plain = _NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", name)[-1]).lstrip(". ")[-120:]
        if not plain.lower().endswith(endings):
            raise InputError(f"{plain!r} is not taken here.", fix=f"Choose {', '.join(endings)}.")
        if len(data) > LARGEST_UPLOAD:
            cause = f"An upload holds at most {LARGEST_UPLOAD // 1_000_000} MB."
            raise InputError(cause, fix="Copy the file into the folder.", code="too_large")
        same = self.root / plain
        if same.is_file() and not same.is_symlink() and same.read_bytes() == data:
            return same
        write_whole(path := self.free_path(plain), data)
        return path
