"""A case that is open: its edits and their history, its file, and its live solution.

All tabs that show a case share one of these, so each sees the others' edits at once.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from flowsheet.case.reader import read_unfinished
from flowsheet.case.text import read_bytes
from flowsheet.case.writer import case_bytes
from flowsheet.editor.folder import Folder
from flowsheet.editor.jobs import Job
from flowsheet.editor.live import Live
from flowsheet.editor.unsaved import NO_FILE, Unsaved, checksum, checksum_on_disk
from flowsheet.model.view import files_in_use
from flowsheet.output import write_whole
from flowsheet.public import Flowsheet
from properties.errors import FlowsheetError, InputError
from properties.named_files import only_under

_MOST_UNDONE = 200
_KEEP_AFTER = 0.3  # s, so that keeping an edit does not slow down its solve


def _stamps(plant: Flowsheet) -> list[tuple[int, int]]:
    found = []
    for path in files_in_use(plant):
        with suppress(OSError):
            found.append((path.stat().st_mtime_ns, path.stat().st_size))
    return found


class OpenCase:
    """`plant` is never changed: each edit makes a new one."""

    def __init__(self, folder: Folder, path: Path, new: Flowsheet | None = None) -> None:
        self.folder, self.path, self.listeners = folder, path, list[Callable[[], None]]()
        self.jobs: dict[str, Job] = {}
        self.trouble = ""  # why its unsaved edits could not be kept
        self._unsaved, self._keeping = Unsaved(path, folder.root), threading.RLock()
        self._past, self._future = list[Flowsheet](), list[Flowsheet]()
        self._last_edit = ""
        kept = None if new else self._unsaved.read()
        self.is_recovered = kept is not None
        if kept:
            self._edited, self.plant = kept[0], self._read(kept[1])
        elif new:
            self._edited, self.plant = NO_FILE, new
        else:
            data = read_bytes(path)
            self._edited, self.plant = checksum(data), self._read(data)
        self._saved = None if kept or new else self.plant
        self.live, self._stamps = Live(self.tell), _stamps(self.plant)
        self.live.follow(self.plant)

    def _read(self, data: bytes) -> Flowsheet:
        with only_under(self.folder.root):
            return read_unfinished(data, self.path, Flowsheet)

    def tell(self) -> None:
        """Any thread may call it."""
        for listener in list(self.listeners):
            listener()

    @property
    def name(self) -> str:
        return self.folder.name_of(self.path)

    @property
    def is_saved(self) -> bool:
        return self.plant is self._saved

    @property
    def is_new(self) -> bool:
        return self._edited == NO_FILE

    @property
    def has_changed_on_disk(self) -> bool:
        return checksum_on_disk(self.path) != self._edited

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def edit(self, change: Callable[[Flowsheet], object], typing_in: str = "") -> None:
        """Whole or not at all. What is typed into one field in a row is undone in one step."""
        plant = self.plant.copy()
        with only_under(self.folder.root):
            change(plant)
        with self._keeping:
            self._unsaved.hold()
            if not typing_in or typing_in != self._last_edit:
                self._past = [*self._past[-_MOST_UNDONE:], self.plant]
            self._future.clear()
            self._become(plant, typing_in)

    def end_typing(self) -> None:
        """The next value in the same field is a step of its own."""
        self._last_edit = ""

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def _step(self, source: list[Flowsheet], target: list[Flowsheet]) -> None:
        if source:
            with self._keeping:
                self._unsaved.hold()
                target.append(self.plant)
                self._become(source.pop())

    def _become(self, plant: Flowsheet, typing_in: str = "") -> None:
        self.plant, self._last_edit, self._stamps = plant, typing_in, _stamps(plant)
        self.live.follow(plant)
        timer = threading.Timer(_KEEP_AFTER, lambda: self.keep() if self.plant is plant else None)
        timer.daemon = True
        timer.start()
        self.tell()

    def follow_its_files(self) -> None:
        """Solve again if a file that it reads, such as the weather, has changed."""
        if _stamps(self.plant) != self._stamps:
            twin = self.plant.copy()  # so that the studies of the old one count as outdated
            self._saved = twin if self.is_saved else self._saved
            self._become(twin)

    def keep(self) -> None:
        """Put the unsaved edits on disk, if there are any."""
        with self._keeping:
            before, self.trouble = self.trouble, ""
            try:
                if self._unsaved.is_held and self.is_saved:
                    self._unsaved.remove()
                elif self._unsaved.is_held:
                    self._unsaved.write(self._edited, case_bytes(self.plant, self.path))
            except FlowsheetError as error:
                self.trouble = f"Unsaved edits would not survive a restart. {error}"
        if self.trouble != before:
            self.tell()

    def save(self, path: Path | None = None, *, overwrite: bool = False) -> None:
        """Only with `overwrite` does it replace what it has not read."""
        path = self.folder.inside(path or self.path)
        expected = self._edited if path == self.path else NO_FILE
        if checksum_on_disk(path) not in (expected, NO_FILE) and not overwrite:
            what = "exists" if expected == NO_FILE else "has changed on disk since it was opened"
            raise InputError(f"{self.folder.name_of(path)} {what}.", code="changed_on_disk")
        with self._keeping:
            unsaved = self._unsaved if path == self.path else Unsaved(path, self.folder.root)
            if unsaved is not self._unsaved and unsaved.read():
                cause = f"{self.folder.name_of(path)} has unsaved edits of its own."
                raise InputError(cause, fix="Choose another name.", code="bad_output")
            write_whole(path, data := case_bytes(self.plant, path), self.plant.files)
            self._unsaved.remove()
            self.path, self._unsaved, self._edited = path, unsaved, checksum(data)
            self._saved, self._last_edit, self.is_recovered = self.plant, "", False
            self.trouble = ""
        self.tell()

    def reload(self) -> None:
        """Go back to the file as it is on disk. That can be undone."""
        data = read_bytes(self.folder.inside(self.path))
        plant = self._read(data)
        with self._keeping:
            self._past, self._future = [*self._past, self.plant], []
            self._edited, self._saved, self.is_recovered = checksum(data), plant, False
            self._unsaved.remove()
            self._become(plant)

    def close(self, *, drop_edits: bool = False) -> None:
        self.live.stop()
        for job in self.jobs.values():
            job.stop()
        with self._keeping:
            if drop_edits:
                self._unsaved.remove()
            else:
                self.keep()
            self._unsaved.release()
