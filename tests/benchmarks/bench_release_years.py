"""Years beside the release, by wall time; pairs are the release's and then the tree's"""

from pathlib import Path

from tests.benchmarks.beside_release import both, measure, release_folder

HEADER = ("Year of", "Release", "Working tree", "Ratio", "Target", "Processor time, s")
HEADER += ("Peak memory of one process, MB",)

_AMBIENT_LEAK = {"leak.temperature": None, "leak.relative_humidity": None}
CASES = {
    "paddle_line": ("examples/paddle_line.toml", _AMBIENT_LEAK, 0.3),
    "heat_pump_year": ("tests/cases/solving/heat_pump_year.toml", {}, 0.15),
}


def rows(options):
    weather = {"weather.example": "greensboro"}
    if options.weather:
        weather = {"weather.example": None, "weather.file": str(Path(options.weather).resolve())}
    with release_folder(options) as release:
        for name, (case, changes, target) in CASES.items():
            old, new = sides = measure(release, case, changes | weather, "year", turns=1)
            times = (f"{side['seconds']:.1f} s" for side in sides)
            ratio = f"{new['seconds'] / old['seconds']:.3f}"
            yield (
                name,
                *times,
                ratio,
                str(target),
                both(sides, "processor"),
                both(sides, "megabytes"),
            )
