"""Forms, made from what the parameters declare."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from nicegui import ui

from flowsheet.editor.edits import typed_value
from flowsheet.editor.folder import WEATHER, Folder
from flowsheet.editor.pages.common import box, named, upload_button
from flowsheet.lists import spaced
from flowsheet.table import System
from flowsheet.typography import unit_in_print
from properties.errors import Fault, FlowsheetError, InputError
from properties.quantities import in_units, unit_label
from units.framework.declarations import AnySetting, Choice, FilePath, Parameter
from units.framework.parameter_set import ParameterSet

_PAUSE = 300  # ms after the last key


def _text(value: Any) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def as_text(text: str) -> str | None:
    return text.strip() or None


def never_empty(text: str) -> Any:
    """For a value whose field would go with it, while it is only being corrected."""
    if (value := typed_value(text)) is None:
        raise InputError("It needs a value.")
    return value


class Field:
    """One value. What is refused stays in it, with the fault beside it, and changes nothing."""

    def __init__(
        self,
        label: str,
        read: Callable[[], Any],
        write: Callable[[Any], object],
        *,
        address: str = "",
        hint: str = "",
        placeholder: str = "",
        options: Sequence[str] | None = None,
        parse: Callable[[str], Any] = typed_value,
    ) -> None:
        self.address, self._read, self._write = address, read, write
        self._known, self._is_syncing, self._refusal = _text(read()), False, ""
        self._is_list, self._parse = options is not None, parse
        with box("field"):
            self.input: ui.input | ui.select
            if options is None:
                self.input = ui.input(label, value=self._known, placeholder=placeholder)
                self.input.props(f"debounce={_PAUSE} autocomplete=off spellcheck=false")
            else:
                offered = list(dict.fromkeys([*options, *filter(None, [self._known])]))
                self.input = ui.select(
                    offered, label=label, value=self._known or None, clearable=True, with_input=True
                ).props("options-dense")
                self.input.props["placeholder"] = placeholder
            named(self.input, address or label).props(
                "dense outlined stack-label hide-bottom-space"
            )
            self.input.on_value_change(self._changed)
            self._fault = ui.label().classes("fault").props("role=alert")
            self._found = ui.label().classes("found")
            ui.label(hint).classes("hint")

    def _changed(self) -> None:
        text = _text(self.input.value)
        if self._is_syncing:
            return
        try:
            if text.strip() != self._known:
                self._write(text or None if self._is_list else self._parse(text))
            self._known, self._refusal = _text(self._read()), ""
        except FlowsheetError as error:
            words = " ".join(f"{fault.cause} {fault.fix}".strip() for fault in error.faults)
            self._refusal = f"Not taken, so it is still {self._known or 'empty'}: {words}"
        self._fault.text = self._refusal

    def sync(self, faults: Iterable[Fault], system: System, found: str = "") -> None:
        """Follow an undo, or another tab. What is being typed stays."""
        if (now := _text(self._read())) != self._known:
            self._known, self._refusal, self._is_syncing = now, "", True
            if isinstance(self.input, ui.select) and now and now not in self.input.options:
                self.input.set_options([*self.input.options, now])
            self.input.value = now or None if self._is_list else now
            self._is_syncing = False
        own = (f"{f.cause} {f.fix}".strip() for f in faults if f.address == self.address)
        self._fault.text = self._refusal or in_units(" ".join(own), system)
        self._found.text = found


class Form(NamedTuple):
    """Where a form's values come from and go to."""

    owner: Callable[[str], ParameterSet]  # by name, as it now stands
    write: Callable[[str, Any], object]  # an address and its value
    folder: Folder
    system: System


def _hint(setting: AnySetting, system: System) -> str:
    default = in_units(_text(setting.default), system)
    source = f" ({setting.source})" if setting.source and default else ""
    return f"{setting.meaning}." + f" Default: {default}{source}." * bool(default)


def field_for(form: Form, address: str, label: str = "") -> Field:
    name, _, key = address.rpartition(".")
    setting = form.owner(name).settings[key]
    label, hint = label or spaced(key), _hint(setting, form.system)

    def read() -> Any:
        return form.owner(name).given().get(key)

    def write(value: Any) -> None:
        form.write(address, value)

    if isinstance(setting, FilePath):
        return _file_field(form, address, hint, read)
    placeholder, options = in_units(_text(setting.default), form.system), None
    if isinstance(setting, Parameter) and not placeholder:
        unit = unit_in_print(unit_label(setting.dimension, form.system))
        placeholder = f"with its unit, such as {unit}" * bool(unit)
    elif isinstance(setting, Choice):
        options = [_text(option) for option in setting.options]
    options = options or getattr(setting, "words", None)
    return Field(
        label,
        read,
        write,
        address=address,
        hint=hint,
        placeholder=placeholder,
        options=options,
        parse=typed_value if isinstance(setting, Parameter) else as_text,
    )


def _file_field(form: Form, address: str, hint: str, read: Callable[[], Any]) -> Field:
    folder = form.folder

    def shown() -> str | None:
        return (path := read()) and folder.name_of(folder.inside(Path(path)))

    def write(name: str | None) -> None:
        form.write(address, name and str(folder.inside(name)))

    offered = [folder.name_of(path) for path in folder.files(WEATHER)]
    field = Field("file", shown, write, address=address, hint=hint, options=offered)
    upload_button(
        "Upload a file", WEATHER, lambda name, data: write(str(folder.take(name, data, WEATHER)))
    )
    return field


def that_matter(owner: ParameterSet, varied: Collection[str], at_least: int) -> list[str]:
    """Those that are given, needed or varied, and then the first that have no default."""
    needed = {
        fault.address.rpartition(".")[2]
        for fault in type(owner)(owner.name).missing()
        if fault.address
    }
    needed |= {other for key in needed for other in owner.alternatives_to(key)}
    first = {*needed, *owner.given(), *varied}
    others = [key for key in owner.settings if key not in first]
    first.update(others[: max(at_least - len(first), 0)])
    return sorted(
        (key for key in owner.settings if key in first), key=lambda key: key not in needed
    )


def parameter_form(
    form: Form, name: str, fields: list[Field], varied: Collection[str] = (), at_least: int = 2
) -> None:
    """The few that matter, and the rest folded away. Each field is added to `fields`."""
    owner = form.owner(name)
    first = that_matter(owner, varied, at_least)
    for place, key in enumerate(first):
        is_instead = place > 0 and first[place - 1] in owner.alternatives_to(key)
        fields.append(field_for(form, f"{name}.{key}", f"or {spaced(key)}" * is_instead))
    if rest := [key for key in owner.settings if key not in first]:
        folded(
            f"{len(rest)} more", lambda: fields.extend(field_for(form, f"{name}.{k}") for k in rest)
        )


def folded(title: str, build: Callable[[], object], is_open: bool = False) -> ui.expansion:
    """Its content is made when it is first opened."""
    expansion, made = ui.expansion(title).props("dense duration=0").classes("folded"), list[bool]()

    def opened() -> None:
        if not made:
            made.append(True)
            with expansion:
                build()

    expansion.on_value_change(opened)
    expansion.value = is_open
    return expansion


def chooser(label: str, options: Sequence[str] | Mapping[str, str], value: Any = None) -> ui.select:
    """A list that narrows as one types."""
    offered = dict(options) if isinstance(options, Mapping) else list(options)
    made = ui.select(
        offered, label=label, value=value, with_input=True, multiple=type(value) is list
    )
    return named(made, label).props("dense outlined stack-label options-dense").classes("wide")


def entry(label: str, value: Any = None, placeholder: str = "") -> ui.input:
    """A plain input, for a dialog that is taken as a whole."""
    made = ui.input(label, value=_text(value), placeholder=placeholder)
    return named(made, label).props("dense outlined stack-label autocomplete=off").classes("wide")
