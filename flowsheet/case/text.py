"""The text of a case file, however an editor has saved it."""

import codecs
from pathlib import Path

from flowsheet.case.excuses import nearest
from properties.errors import InputError

LARGEST_MB = 10

# UTF-32's marks come first, because one of them starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """The file's text, with plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_MB * 1_000_000 + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. {_neighbours(path)}") from None
    except OSError as error:
        cause = "it is a folder" if isinstance(error, IsADirectoryError) else error.strerror
        raise InputError(f"{path}: it cannot be read ({cause}). Name a case file.") from None
    if len(data) > LARGEST_MB * 1_000_000:
        raise InputError(f"{path}: a case file holds at most {LARGEST_MB} MB. Is this one?")
    text = _decode(data)
    if "\0" in text or text.startswith("{\\rtf"):
        raise InputError(f"{path}: this is not plain text. A case file is TOML, saved as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if data[:4:2] == b"\0\0" or data[1:4:2] == b"\0\0":
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    # Line by line, since a UTF-8 file may have had a line added by an older editor.
    return "".join(map(_decode_line, data.removeprefix(codecs.BOM_UTF8).splitlines(True)))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")


def _neighbours(path: Path) -> str:
    # Windows' editors like to add .txt to a name.
    names = [other.name for other in path.parent.glob("*.toml*")]
    # Compared without the ending, which would make any two short names look alike.
    stems = {name.partition(".toml")[0]: name for name in names}
    meant = nearest(path.name.partition(".toml")[0], stems)
    return f"Did you mean '{stems[meant]}'?" if meant else "Check the name and the folder."
