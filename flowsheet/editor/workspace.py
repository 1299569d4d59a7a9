"""All that one editor has open."""

import secrets
from collections import OrderedDict
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from urllib.parse import urlencode

from flowsheet.case.brief import Brief
from flowsheet.case.brief_reader import holds_a_brief, load_brief
from flowsheet.editor import unsaved
from flowsheet.editor.folder import CASES, Folder
from flowsheet.editor.jobs import Call, Job
from flowsheet.editor.open_case import OpenCase
from flowsheet.public import Flowsheet
from flowsheet.table import System
from properties.errors import InputError
from properties.named_files import only_under

_MOST_PAGES = 12


def page_for(case: OpenCase) -> str:
    return f"/case?{urlencode({'file': case.name})}"


class Workspace:
    def __init__(self, root: Path, plugins: Sequence[ModuleType] = ()) -> None:
        self.folder, self.plugins = Folder(root), plugins
        self.brief = Brief("My works")
        self.is_brief_edited = False  # since it was loaded or saved
        self.system: System = "metric"
        self.design: Job | None = None
        self.listeners = list[Callable[[], None]]()  # to the brief and its design
        self._cases: list[OpenCase] = []
        self._pages = OrderedDict[str, bytes]()

    def page_of(self, name: str | Path) -> str:
        """Open a case or a brief, and give the path of the page that shows it."""
        path = self.folder.inside(name)
        if not holds_a_brief(path):
            return page_for(self.open(path))
        with only_under(self.folder.root):
            self.use_brief(load_brief(path))
        return "/brief"

    def use_brief(self, brief: Brief) -> None:
        self.brief, self.is_brief_edited = brief, False
        self.tell()

    def open(self, name: str | Path) -> OpenCase:
        """With its unsaved edits, if it has any."""
        path = self.folder.inside(name)
        if not path.name.lower().endswith(CASES):
            raise InputError(f"{path.name!r} is no case file.", fix="Its name must end in .toml.")
        case = next((each for each in self._cases if each.path == path), None)
        if case is None:
            self._cases.append(case := OpenCase(self.folder, path))
        elif case.is_saved and not case.listeners and case.has_changed_on_disk:
            case.reload()
        return case

    def new(self, plant: Flowsheet, stem: str) -> OpenCase:
        """A case with a name that is free. It has no file until it is saved."""
        taken = {*(case.path for case in self._cases), *self.with_unsaved_edits()}
        path = self.folder.free_path(f"{stem}.toml", taken)
        self._cases.append(case := OpenCase(self.folder, path, plant))
        return case

    def save_as(self, case: OpenCase, typed: str, *, overwrite: bool = False) -> None:
        path = self.folder.case_path(typed)
        other = next((each for each in self._cases if each.path == path and each is not case), None)
        if other and (other.listeners or (other.can_undo and not other.is_saved)):
            cause = f"{other.name} is open in another tab, or has unsaved edits."
            raise InputError(cause, fix="Choose another name.", code="bad_output")
        case.save(path, overwrite=overwrite)
        if other:
            other.close()
            self._cases.remove(other)

    def with_unsaved_edits(self) -> list[Path]:
        kept = map(unsaved.case_of, self.folder.files((unsaved.ENDING,), hidden=True))
        edited = (case.path for case in self._cases if case.can_undo and not case.is_saved)
        return sorted({*kept, *edited})

    def drop_edits(self, path: Path) -> None:
        for case in [each for each in self._cases if each.path == path]:
            if case.listeners:
                raise InputError(f"{case.name} is open in a tab.", fix="Close that first.")
            case.close(drop_edits=True)
            self._cases.remove(case)
        unsaved.Unsaved(self.folder.inside(path), self.folder.root).remove()

    def saved_files(self) -> list[Path]:
        """The TOML files that look like a case or a brief."""

        def has_a_format(path: Path) -> bool:
            with suppress(OSError), path.open("rb") as file:
                text = file.read(20_000).replace(b"\0", b"").replace(b" ", b"")
                return b"format=" in text and path.name != "pyproject.toml"
            return False

        return list(filter(has_a_format, self.folder.files(CASES)))

    def tell(self) -> None:
        for listener in list(self.listeners):
            listener()

    def start_design(self, aim: str | None) -> None:
        from flowsheet.lines import library
        from flowsheet.lines.common.line import lines_in

        own = [line for module in self.plugins for line in lines_in(module)]
        if self.design:
            self.design.stop()
        call = Call("design", self.brief.copy(), {"aim": aim, "lines": [*library(), *own]})
        self.design = Job(call, self.tell, self.plugins)
        self.tell()

    def offer(self, page: bytes) -> str:
        """Hold a report for a frame to load, and give its path."""
        self._pages[key := secrets.token_hex(8)] = page
        while len(self._pages) > _MOST_PAGES:
            self._pages.popitem(last=False)
        return f"/report/{key}"

    def offered(self, key: str) -> bytes | None:
        return self._pages.get(key)

    def close(self) -> None:
        if self.design:
            self.design.stop()
        for case in self._cases:
            case.close()
