"""The installed program, away from its checkout. Its dependencies are those of this process."""

import os
import shutil
import subprocess

import pytest
from pytest import approx

import flowsheet
from tests.cli.commands import ROOT, python, strict_json

OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
SOURCES = ("flowsheet", "units", "properties", "examples")


def pip(action, *arguments, folder):
    status, _, err = python("-m", "pip", action, *OFFLINE, *arguments, folder=folder)
    assert status == 0, err


def wheel(folder):
    pip("wheel", ROOT, folder=folder)
    (built,) = folder.glob("*.whl")
    return built


def git_url(folder):
    """Of a repository with the working tree in it, so that uncommitted changes are tested."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    repository = folder / "repository"
    for name in SOURCES:
        shutil.copytree(
            ROOT / name, repository / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    settings = ("user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false")
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        subprocess.run([*git, *step], cwd=repository, check=True, capture_output=True)
    return f"git+{repository.as_uri()}"


def lend_compiled_code(site):
    """Spare a second compilation. Some numba versions check the date of the source."""
    for cached in (ROOT / "units").rglob("*.nb[ci]"):
        copy = site / cached.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(cached, copy)
    for source in (site / "units").rglob("*.py"):
        shutil.copystat(ROOT / source.relative_to(site), source)


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_install_writes_and_solves_the_example(source, tmp_path):
    area = flowsheet.load(ROOT / "examples/paddle_line.toml").solve().si("dryer.area")
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    pip("install", "--no-compile", "--target", site, source(tmp_path), folder=tmp_path)
    lend_compiled_code(site)

    def installed(*arguments):
        return python(*arguments, folder=elsewhere, PYTHONPATH=str(site))

    (script,) = site.glob("bin/flowsheet*")
    assert installed("-c", "import flowsheet; print(flowsheet.__file__)").out.startswith(str(site))
    assert installed(script, "example", "paddle_line").status == 0
    document = strict_json(installed(script, "run", "paddle_line.toml", "--json"))
    assert document["values"]["dryer.area"]["value"] == approx(area, rel=1e-6)
    assert (site / "flowsheet/py.typed").exists()


def test_an_installed_wheel_writes_every_form_of_report(tmp_path):
    """Of one example, or with FLOWSHEET_EVERY_EXAMPLE=1 of all, which takes a minute."""
    examples = sorted(path.stem for path in (ROOT / "examples").glob("*.toml"))
    names = examples if os.environ.get("FLOWSHEET_EVERY_EXAMPLE") else ["paddle_line"]
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    pip("install", "--no-compile", "--target", site, wheel(tmp_path), folder=tmp_path)
    lend_compiled_code(site)
    script = shutil.copy(ROOT / "tests/report/every_form.py", elsewhere)
    status, out, err = python(script, *names, folder=elsewhere, PYTHONPATH=str(site))
    assert status == 0, err
    assert out.split() == names
