"""The forms of the plant as a whole: specifications, trains, scenarios, and its sections."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from flowsheet.case.conventions import SPEC_KEYS
from flowsheet.editor import edits
from flowsheet.editor.pages.common import box, button, icon_button
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.pages.fields import (
    Field,
    as_text,
    chooser,
    entry,
    field_for,
    folded,
    never_empty,
    parameter_form,
)
from flowsheet.editor.pages.view import Selection, View
from flowsheet.model.description import RELATIONS, SPECIFICATION_CHOICES, Specification
from flowsheet.plant import Plant
from properties.errors import InputError
from units.framework.declarations import FilePath, Parameter

# Each section's heading, and how many of its keys stand unfolded.
_SECTIONS = {
    "economics": ("Prices", 7),
    "weather": ("Weather", 2),
    "plant": ("Site and hours", 5),
    "sludge": ("Sludge", 3),
    "checks": ("Design checks", 3),
    "solver": ("Solver", 3),
}
_RELATIONS = {key: words.strip() or "exactly" for key, words in RELATIONS.items()}
_LISTS = {"between": "0 %; 90 %", "choose_from": "100 m2; 150 m2; 200 m2"}


def remembered(fold: ui.expansion, opened: set[str]) -> None:
    fold.on_value_change(lambda: (opened.add if fold.value else opened.discard)(fold.text))


def plant_form(view: View, fields: list[Field], opened: set[str]) -> None:
    def rename(name: str | None) -> None:
        view.case.edit(lambda plant: setattr(plant, "name", name or ""), "name")

    ui.label("The plant").classes("heading")
    ui.label("Select a unit or a stream in the diagram to edit it.").classes("hint")
    if view.plant.units:  # a large plant is hard to search, and the largest have no diagram
        found = chooser("or find a unit", sorted(view.plant.units))
        found.on_value_change(lambda event: view.select(Selection("unit", event.value)))
    fields.append(Field("title", lambda: view.plant.name, rename, parse=as_text))
    folds: dict[str, Callable[[], None]] = {
        "Specifications": partial(_specifications, view, fields),
        "Trains": partial(_trains, view, fields),
        "Scenarios": partial(_scenarios, view, fields),
    }
    for name in view.plant.sections.keys() - view.plant.trains.keys() - _SECTIONS.keys():
        folds[name] = partial(parameter_form, view.form, name, fields)
    for name, (title, first) in _SECTIONS.items():
        folds[title] = partial(parameter_form, view.form, name, fields, at_least=first)
    for title, build in folds.items():
        fold = folded(title, build, title in opened).classes("section")
        fold.on_value_change(view.update)
        remembered(fold, opened)


def settable(plant: Plant, only_of_units: bool = False) -> list[str]:
    """Parameters and targets. With `only_of_units`, the numbers that a specification can vary."""
    if only_of_units:
        return [
            f"{name}.{key}"
            for name, unit in plant.units.items()
            for key, setting in unit.settings.items()
            if isinstance(setting, Parameter) and not setting.whole
        ]
    owners = (*plant.units.values(), *plant.sections.values())
    every = (
        f"{o.name}.{k}"
        for o in owners
        for k, s in o.settings.items()
        if not isinstance(s, FilePath)
    )
    return list(dict.fromkeys([*(spec.address for spec in plant.specifications), *every]))


def numbers(plant: Plant) -> list[str]:
    return [str(address) for address in plant.addresses() if address.dimension]


def _head(text: str, what: str, change: Callable[[], None], remove: Callable[[], None]) -> None:
    with box("top"):
        ui.label(text).classes("grows")
        icon_button("edit", f"Change {what}", change).props("size=sm")
        icon_button("delete", f"Remove {what}", remove).props("size=sm")


def _specifications(view: View, fields: list[Field]) -> None:
    for spec in view.plant.specifications:
        with box("card"):
            _specification(view, spec, fields)
    button("Add a specification", lambda: specify(view))


def _specification(view: View, spec: Specification, fields: list[Field]) -> None:
    def now() -> Specification:
        return next((s for s in view.plant.specifications if s.address == spec.address), spec)

    def write(value: Any) -> None:
        view.case.edit(lambda plant: plant.set(spec.address, value), spec.address)

    _head(
        f"Vary {spec.vary}",
        f"the specification of {spec.address}",
        lambda: specify(view, now()),
        lambda: view.attempt(lambda plant: plant.unspecify(spec.address)),
    )
    label = f"until {spec.address} is {RELATIONS[spec.relation]}".strip()
    more = {k: v for k, v in spec.stated.items() if k not in (spec.relation, "vary")}
    hint = "; ".join(f"{key.replace('_', ' ')}: {_listed(value)}" for key, value in more.items())
    fields.append(
        Field(label, lambda: now().to, write, address=spec.address, hint=hint, parse=never_empty)
    )


def _listed(value: Any) -> Any:
    return "; ".join(map(str, value)) if isinstance(value, tuple) else value


def specify(view: View, old: Specification | None = None, unit: str = "") -> None:
    plant, stated = view.plant, old.stated if old else {}

    def own_first(addresses: list[str], value: str | None) -> list[str]:
        every = dict.fromkeys([*addresses, *filter(None, [value])])
        return sorted(every, key=lambda address: address.partition(".")[0] != unit)

    def build() -> Callable[[], None]:
        varied = own_first(settable(plant, only_of_units=True), stated.get("vary"))
        vary = chooser("Vary", varied, stated.get("vary")).props("autofocus" * (not old))
        was = old.address if old else None
        address = chooser("until", own_first(numbers(plant), was), was)
        relation = chooser("is", _RELATIONS, old.relation if old else "to")
        target = entry("this value", old.to if old else None, "with its unit, such as 90 %DS")
        more: dict[str, Any] = {}
        with (
            ui.expansion("Limits, margin and sizes", value=len(stated) > 2)
            .props("dense")
            .classes("folded")
        ):
            for key in ("between", "margin", "choose_from"):
                more[key] = entry(
                    key.replace("_", " "),
                    _listed(stated.get(key)),
                    f"such as {_LISTS.get(key, '10 %')}",
                )
            more["trim"] = chooser("trim", varied, stated.get("trim")).props("clearable")
            ui.label(SPEC_KEYS["trim"]).classes("hint")
            for key, choice in SPECIFICATION_CHOICES.items():
                options = [str(option) for option in choice.options]
                more[key] = chooser(key.replace("_", " "), options, stated.get(key, choice.default))
                ui.label(choice.meaning).classes("hint")

        def take() -> None:
            if not (vary.value and address.value and target.value.strip()):
                raise InputError("Say what to vary, what must meet a target, and that target.")
            words = {key: each.value for key, each in more.items() if each.value}
            for key in words.keys() & _LISTS:
                words[key] = [edits.typed_value(p) for p in words[key].split(";") if p.strip()]
            words |= {relation.value or "to": edits.typed_value(target.value), "vary": vary.value}
            view.case.edit(lambda plant: edits.respecify(plant, was, address.value, words))

        return take

    ask("Specification", build)


def _trains(view: View, fields: list[Field]) -> None:
    ui.label("Units that are built several times, and share the load.").classes("hint")
    for name, train in view.plant.trains.items():
        with box("card"):
            _head(
                f"{name}: {', '.join(train.units)}",
                f"the train {name}",
                partial(_train, view, name),
                partial(view.attempt, partial(Plant.remove_train, name=name)),
            )
            fields += (field_for(view.form, f"{name}.{key}") for key in train.settings)
    button("Add a train", lambda: _train(view, None))


def _train(view: View, old: str | None) -> None:
    def build() -> Callable[[], None]:
        train = view.plant.trains[old] if old else None
        name = entry("Name", old or "line").props("readonly" * bool(old))
        units = chooser("Its units", list(view.plant.units), list(train.units) if train else [])

        def take() -> None:
            if not old and name.value.strip() in view.plant.trains:
                raise InputError("A train has that name already.", fix="Choose another.")
            given = train.given() if train else {"running": 2}
            view.case.edit(lambda plant: plant.add_train(name.value.strip(), units.value, **given))

        return take

    ask("Train", build)


def _scenarios(view: View, fields: list[Field]) -> None:
    ui.label("Other loads, for comparing and for sizing.").classes("hint")
    for name, changes in view.plant.scenarios.items():
        with box("card"):
            _head(
                name,
                f"the scenario {name}",
                partial(_scenario, view, name),
                partial(view.attempt, partial(Plant.remove_scenario, name=name)),
            )
            fields += (_change(view, name, address) for address in changes)
    button("Add a scenario", lambda: _scenario(view, None))


def _change(view: View, name: str, address: str) -> Field:
    place = f"{name}: {address}"

    def write(value: Any) -> None:
        view.case.edit(lambda plant: edits.change_scenario(plant, name, address, value), place)

    def read() -> Any:
        return view.plant.scenarios.get(name, {}).get(address)

    def drop() -> None:
        view.attempt(lambda plant: edits.change_scenario(plant, name, address, None))

    with box("top"):
        field = Field(address, read, write, address=place, parse=never_empty)
        icon_button("close", f"Drop {address} from {name}", drop).props("size=sm")
    return field


def _scenario(view: View, old: str | None) -> None:
    def build() -> Callable[[], None]:
        name = entry("Name", old, "such as peak").props("readonly" if old else "autofocus")
        address = chooser("It changes", settable(view.plant))
        value = entry("to", None, "with its unit")

        def take() -> None:
            if not (address.value and value.value.strip()):
                raise InputError("Say what it changes, and to what.")
            change = (name.value.strip(), address.value, edits.typed_value(value.value))
            view.case.edit(lambda plant: edits.change_scenario(plant, *change))

        return take

    ask(f"A further change in {old}" if old else "Scenario", build)
