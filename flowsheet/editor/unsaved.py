"""The hidden file beside a case that holds its unsaved edits, until they are saved or dropped."""

import hashlib
from contextlib import ExitStack, suppress
from pathlib import Path

from flowsheet.output import reserved, write_whole
from properties.errors import InputError, OutputError
from properties.named_files import check_under

ENDING = ".unsaved"
_HEAD = b"# Unsaved edits of the file whose SHA-256 is "
NO_FILE = "none"


def case_of(unsaved: Path) -> Path:
    return unsaved.with_name(unsaved.name[1:].removesuffix(ENDING))


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def checksum_on_disk(path: Path) -> str:
    with suppress(OSError):
        return checksum(path.read_bytes()) if path.is_file() else NO_FILE
    return "unreadable"


class Unsaved:
    """One editor at a time holds it, so that two cannot overwrite each other's edits."""

    def __init__(self, case: Path, root: Path) -> None:
        self.path = case.with_name(f".{case.name}{ENDING}")
        check_under(self.path, root)
        self._held: ExitStack | None = None
        self._known = checksum_on_disk(self.path)

    def read(self) -> tuple[str, bytes] | None:
        """The checksum of the file that was edited, and the edited case."""
        with suppress(OSError):
            whole = self.path.read_bytes() if self.path.is_file() else b""
            head, _, data = whole.partition(b"\n")
            if head.startswith(_HEAD):
                return head.removeprefix(_HEAD).decode(errors="replace"), data
        return None

    @property
    def is_held(self) -> bool:
        return self._held is not None

    def hold(self) -> None:
        if self._held is not None:
            return
        with ExitStack() as stack:
            refusal = InputError(
                "Another editor has unsaved edits of this case.",
                fix="Save or drop them there, or save this one under another name.",
                code="bad_output",
            )
            try:
                stack.enter_context(reserved(self.path))
            except OutputError as error:
                # In a folder that cannot be written, a case can still be tried out.
                if self.path.with_name(f".{self.path.name}.lock").exists():
                    raise refusal from error
            if checksum_on_disk(self.path) not in (self._known, NO_FILE):
                raise refusal
            self._held = stack.pop_all()

    def write(self, edited: str, data: bytes) -> None:
        write_whole(self.path, _HEAD + edited.encode() + b"\n" + data)
        self._known = checksum_on_disk(self.path)

    def remove(self) -> None:
        """Unless another editor holds it."""
        with suppress(InputError, OSError):
            self.hold()
            self.path.unlink(missing_ok=True)
        self.release()

    def release(self) -> None:
        if self._held is not None:
            self._held.close()
            self._held = None
