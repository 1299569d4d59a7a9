"""`flowsheet example`: list the installed examples, or write one out."""

from pathlib import Path
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.installed_examples import first_comment, installed_examples, is_brief
from flowsheet.output import write_whole
from flowsheet.summary import Block, Listing
from properties.errors import InputError, suggest


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The example to write.")
    ] = None,
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Where to write NAME.toml.")
    ] = Path(),
) -> None:
    """List the installed examples, or write one out."""
    examples = installed_examples()
    if name is None:
        rows = [(name, first_comment(path)) for name, path in examples.items()]
        hint = Block("", "To write one out: flowsheet example NAME")
        terminal.present([Block("", Listing(rows)), hint])
        return
    source = examples.get(name.removesuffix(".toml"))
    if source is None:
        raise InputError(f"There is no example '{name}'.", fix=suggest(name, examples))
    target, written = folder / source.name, _copy(source, folder)
    done = f"Wrote {target}" if written else f"{target} is already there"
    shown = f'"{target}"' if " " in str(target) else target
    step = f"To solve it: flowsheet run {shown}"
    if is_brief(source):
        step = f"Put in your own figures, and then: flowsheet design {shown} --out lines"
    terminal.show([f"{done}. {step}"])
    for table in sorted(source.parent.glob(f"{source.stem}_*.csv")):
        if _copy(table, folder):
            terminal.show([f"Wrote its data, {folder / table.name}."])


def _copy(source: Path, folder: Path) -> bool:
    """Copy a file into the folder. Return False if the same file is there already."""
    target, content = folder / source.name, source.read_bytes()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        present = target.read_bytes() if target.is_file() else None
    except OSError as error:
        cause = f"{folder}: this is no folder to write in ({error.strerror})."
        raise InputError(cause, fix="Name another.") from None
    if present is None:
        write_whole(target, content)
    elif present != content:
        raise InputError(
            f"{target} exists and differs from the example, so it stays as it is.",
            fix="Rename it, or name another folder.",
        )
    return present is None


COMMAND = example
