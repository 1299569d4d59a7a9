"""Writing each option's case into a folder, but never over a file that a user has edited."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from flowsheet.case.writer import case_bytes
from flowsheet.output import check_destination, write_whole
from flowsheet.studies.designing.option import Option
from properties.decoding import plain_text
from properties.errors import OutputError
from units.framework.notice import Notice

_MARK = "\n# 'flowsheet design' replaces this file only while it is unedited. Its check: {}\n"
_MARKED = re.compile(re.escape(_MARK).replace(re.escape("{}"), "([0-9a-f]{12})"))


def make_folder(folder: Path) -> None:
    """Refuse, before the long run, a folder that takes no files."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"{folder}: this is no folder to write in ({error.strerror})."
        raise OutputError(cause, fix="Name another.") from None
    check_destination(folder / ".trial.toml")


def _check_of(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def _is_ours(path: Path, inputs: Sequence[Path]) -> bool:
    """Whether an earlier design wrote it, and it is as it was then."""
    with suppress(OSError):
        if path.is_file() and not any(each.exists() and path.samefile(each) for each in inputs):
            text = plain_text(path.read_bytes())
            found = _MARKED.search(text)
            return bool(
                found and found.end() == len(text) and found[1] == _check_of(text[: found.start()])
            )
    return False


def written(
    options: Sequence[Option], folder: Path, inputs: Sequence[Path]
) -> Iterator[tuple[Option, list[Notice]]]:
    """Each option with its `case`, and what there is to say of its file."""
    taken = {f"{option.name}.toml".casefold() for option in options}
    for option in options:
        usual, notices = folder / f"{option.name}.toml", []
        others = (folder / f"{option.name}_{number}.toml" for number in count(2))
        free = (p for p in others if p.name.casefold() not in taken and _is_free(p, inputs))
        path = usual if _is_free(usual, inputs) else next(free)
        if option.plant is None:
            if path.exists():
                path.unlink()
                message = f"{path} was an earlier design's, and is removed."
                notices.append(Notice("case_removed", message, option.name))
            yield option, notices
            continue
        if path != usual:
            message = f"{usual} is yours and stays as it is, so the new case is {path}."
            notices.append(Notice("case_kept", message, option.name))
        text = _MARKED.sub("", plain_text(case_bytes(option.plant, path)))
        write_whole(path, text + _MARK.format(_check_of(text)), inputs)
        yield replace(option, case=path), notices


def _is_free(path: Path, inputs: Sequence[Path]) -> bool:
    return not (path.exists() or path.is_symlink()) or _is_ours(path, inputs)
