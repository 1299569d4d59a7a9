"""Writing a file whole or not at all, by one run at a time, and never over an input."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from properties.errors import InputError, OutputError
from properties.named_files import note_output


def as_path(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path) or "\n" in str(path):
        raise OutputError(f"{path!r:.60} is not a path.", fix="Name a file, such as 'plant.toml'.")
    return Path(path)


def check_destinations(paths: Iterable[Path], inputs: Sequence[Path]) -> None:
    seen = set[str]()
    for path in paths:
        check_destination(path, inputs)
        if (place := os.path.normcase(os.path.realpath(path))) in seen:
            raise OutputError(f"{path}: two options name the same file.", fix="Give each its own.")
        seen.add(place)


def check_destination(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a place that must not or cannot be written. Call it before a long computation."""
    note_output(path, inputs)
    try:
        if not path.parent.is_dir():
            raise OutputError(f"{path}: there is no folder '{path.parent}'.", fix="Make it first.")
        if path.exists():
            if not path.is_file():
                raise OutputError(f"{path}: this is a folder or a device.", fix="Name a file.")
            if not os.access(path, os.W_OK):
                raise OutputError(f"{path}: this file is read-only.", fix="Name another.")
        # Only trying tells whether a folder takes a file: its permissions do not, on a share.
        trial = _draft_for(Path(os.path.realpath(path)))
        trial.touch(exist_ok=False)
        trial.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def write_whole(path: Path, content: str | bytes, inputs: Iterable[Path] = ()) -> None:
    """Write beside the file and then swap, so that a failure leaves the old one. Text is UTF-8."""
    check_destination(path, inputs)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = _draft_for(target)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def reserved(path: Path) -> Iterator[None]:
    """Refuse a file that another run has reserved. The lock ends with its process, if it dies."""
    import filelock

    target = Path(os.path.realpath(path))
    marker = target.with_name(f".{target.name}.lock")
    lock = filelock.FileLock(marker, thread_local=False)
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        raise OutputError(
            f"{path}: another run is writing this file.", fix="Wait for it, or name another."
        ) from None
    except NotImplementedError:  # a share without locks
        pass
    except OSError as error:
        raise _unwritable(path, error) from None
    try:
        yield
    finally:
        # Once released it may be another's. Windows refuses this, and filelock removes it there.
        with suppress(OSError):
            marker.unlink()
        lock.release()


def _draft_for(target: Path) -> Path:
    return target.with_name(f".flowsheet-{os.urandom(6).hex()}.tmp")


def _unwritable(path: Path, error: OSError) -> InputError:
    return OutputError(
        f"{path}: it cannot be written ({error.strerror}).",
        fix="Close any program that has it open, or choose another place.",
    )
