"""The text of a case file, however an editor has saved it."""

from pathlib import Path

from properties.decoding import plain_text
from properties.errors import InputError, nearest

LARGEST_MB = 10


def read_text(path: Path) -> str:
    """The file's text, with plain line ends.

    Args:
        path: A TOML file.
    """
    return plain_text(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    """The file's bytes, if it is a text of a size that a case may have.

    Args:
        path: A TOML file.
    """
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_MB * 1_000_000 + 1)
    except FileNotFoundError:
        raise _refusal(path, "there is no such file.", _neighbours(path)) from None
    except OSError as error:
        cause = "it is a folder" if isinstance(error, IsADirectoryError) else error.strerror
        raise _refusal(path, f"it cannot be read ({cause}).", "Name a case file.") from None
    if len(data) > LARGEST_MB * 1_000_000:
        raise _refusal(
            path, f"a case file holds at most {LARGEST_MB} MB.", "Is this one?", "too_large"
        )
    text = plain_text(data)
    if "\0" in text or text.startswith("{\\rtf"):
        raise _refusal(path, "this is not plain text.", "A case file is TOML, saved as UTF-8.")
    return data


def _refusal(path: Path, cause: str, fix: str, code: str = "bad_file") -> InputError:
    return InputError(cause, fix=fix, code=code).in_file(path)


def _neighbours(path: Path) -> str:
    # Windows' editors like to add .txt to a name.
    names = [other.name for other in path.parent.glob("*.toml*")]
    # Compared without the ending, which would make any two short names look alike.
    stems = {name.partition(".toml")[0]: name for name in names}
    meant = nearest(path.name.partition(".toml")[0], stems)
    return f"Did you mean '{stems[meant]}'?" if meant else "Check the name and the folder."
