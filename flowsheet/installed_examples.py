"""The example files that come with the program."""

from pathlib import Path

_BRIEFS = "briefs"


def installed_examples() -> dict[str, Path]:
    package = Path(__file__).resolve().parent
    installed, in_checkout = package / "_examples", package.parent / "examples"
    folder = installed if installed.is_dir() else in_checkout
    patterns = (f"{_BRIEFS}/*.toml", "*.toml")
    return {path.stem: path for pattern in patterns for path in sorted(folder.glob(pattern))}


def first_comment(path: Path) -> str:
    lines = path.read_text(encoding="utf-8").splitlines()
    return next((line.lstrip("# ") for line in lines if line.startswith("#")), "")


def is_brief(example: Path) -> bool:
    return example.parent.name == _BRIEFS
