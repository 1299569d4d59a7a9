"""The installed program, away from its checkout. Its dependencies are those of this process."""

import shutil
import subprocess

import pytest
from pytest import approx

import flowsheet
from tests.cli.commands import ROOT, python, strict_json
from tests.editor.running import running_editor
from tests.report.reading import STARTS, assert_every_form
from tests.samples import FULL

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


def files_in(folder):
    found = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {p.relative_to(folder) for p in found if p.parent.name != "__pycache__"}


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_install_is_whole_and_works(source, tmp_path):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    pip("install", "--no-compile", "--target", site, source(tmp_path), folder=tmp_path)
    for name in SOURCES:
        place = site / name.replace("examples", "flowsheet/_examples")
        assert files_in(ROOT / name) - files_in(place) == set(), name

    def installed(*arguments):
        return python(*arguments, folder=elsewhere, PYTHONPATH=str(site))

    (script,) = site.glob("bin/flowsheet*")
    assert installed("-c", "import flowsheet; print(flowsheet.__file__)").out.startswith(str(site))
    assert installed(script, "example", "paddle_line").status == 0
    assert (site / "flowsheet/py.typed").exists()
    if FULL:
        with running_editor(elsewhere, "paddle_line.toml", code=site) as editor:
            assert (editor.get(editor.address)[0], editor.get("/static/sheet.js")[0]) == (200, 200)
            assert b"paddle_heat_recovery" in editor.get("/")[1]
    if source is git_url:  # it holds the same files as the wheel, so one solve stands for both
        return
    reports = [f"--report=paddle_line.{form}" for form in STARTS]
    area = flowsheet.load(ROOT / "examples/paddle_line.toml").solve().si("dryer.area")
    lend_compiled_code(site)
    document = strict_json(installed(script, "run", "paddle_line.toml", "--json", *reports))
    assert document["values"]["dryer.area"]["value"] == approx(area, rel=1e-6)
    assert_every_form(elsewhere / "paddle_line")
