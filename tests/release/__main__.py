"""Record the working tree as a release: `python -m tests.release NAME`."""

import argparse
import os
import re
import shutil
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from tests import test_docs
from tests.cli.commands import ROOT, command, strict_json
from tests.release import addresses, codes, command_line, manual, names, records, results
from tests.release.records import write


def record(release, scratch):
    shutil.copytree(ROOT / "examples", release / "examples")
    (release / "inputs").mkdir()
    with chdir(release / "inputs"):
        results.write_inputs()

    records.copy_files(release, scratch)
    with chdir(scratch):
        write(release, "calls.json", names.CALLS)
        write(release, "names.json.gz", names.record())
        write(release, "declarations.json.gz", addresses.declarations())
        write(release, "commands.json.gz", command_line.commands())
        lists = {
            "numbers": addresses.numbers(),
            "other_sections": addresses.other_sections(),
            "warning_codes": sorted(codes.documented()),
            "exit_statuses": [[line, command(*line).status] for line in command_line.ENDINGS],
        }
        write(release, "lists.json", lists)
        runs = results.runs(release)
        write(release, "runs.json", runs)
        write(release, "results.json.gz", {n: strict_json(command(*runs[n])) for n in runs})

    pages = {}
    for number, page in enumerate(test_docs.PAGES):
        if blocks := test_docs.blocks(page):
            name, folder = test_docs.name(page), scratch / str(number)
            records.copy_files(release, folder)
            with chdir(folder):
                pages[name] = {"statuses": manual.run(name, blocks), "blocks": blocks}
    write(release, "manual.json", pages)
    write(release, "checksums.json", records.checksums(release))


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.release", description=__doc__)
    parser.add_argument("name", help="the release's commit or version")
    name = parser.parse_args().name
    if not re.fullmatch(r"\w[\w.-]*", name):
        parser.error(f"'{name}' cannot name a folder. Use letters, digits, '.' and '-'.")
    target = records.HERE / name
    if target.exists():
        parser.error(f"{target} exists, and a record is never replaced.")
    os.environ["COLUMNS"] = "100"
    with TemporaryDirectory() as temporary:
        release = Path(temporary, "release")
        record(release, Path(temporary, "scratch"))
        shutil.copytree(release, target)
    print(f"Recorded {target}")


if __name__ == "__main__":
    main()
