"""`flowsheet example`: list the installed examples, or write one out."""

from pathlib import Path
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.output import write_whole
from flowsheet.summary import Block, Listing
from properties.errors import InputError, suggest

_BRIEFS = "briefs"


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The example to write.")
    ] = None,
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Where to write NAME.toml.")
    ] = Path(),
) -> None:
    """List the installed examples, or write one out."""
    examples = _examples()
    if name is None:
        rows = [(name, _first_comment(path)) for name, path in examples.items()]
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
    if source.parent.name == _BRIEFS:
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


def _examples() -> dict[str, Path]:
    package = Path(__file__).resolve().parents[1]
    installed, in_checkout = package / "_examples", package.parent / "examples"
    folder = installed if installed.is_dir() else in_checkout
    patterns = (f"{_BRIEFS}/*.toml", "*.toml")
    return {path.stem: path for pattern in patterns for path in sorted(folder.glob(pattern))}


def _first_comment(path: Path) -> str:
    lines = path.read_text(encoding="utf-8").splitlines()
    return next((line.lstrip("# ") for line in lines if line.startswith("#")), "")


COMMAND = example
