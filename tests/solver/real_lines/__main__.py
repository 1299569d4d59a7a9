"""Size seeded random lines of the real units, and print how each family fares."""

import argparse
import sys
from collections import Counter
from pathlib import Path
from statistics import median

from tests.solver.real_lines import FAMILIES, family_of, line_of, refuse, size


def seeds(text):
    first, _, last = text.partition("..")
    return range(int(first), int(last or first) + 1)


parser = argparse.ArgumentParser(prog="python -m tests.solver.real_lines", description=__doc__)
add = parser.add_argument
add("--seeds", type=seeds, default="0..1999", metavar="A..B", help="both included, or one seed")
add("--family", choices=FAMILIES, action="append", help="only its seeds; may be repeated")
add("--unreachable", action="store_true", help="put a target of each line out of reach")
add("--save", type=Path, metavar="FOLDER", help="write the failing lines as case files")
add("--cache", type=Path, metavar="FOLDER", help="keep the drawn lines, for the next run")
add("--max-passes", type=int, metavar="N", help="solver.max_passes of the sizing")
add("--draw-only", action="store_true", help="fill the cache, and size nothing")
add("--verbose", action="store_true", help="print each line as it ends")


def _described(outcome):
    seed, family, verdict, seconds, passes, detail = outcome
    detail = " ".join(detail.split())[:300]
    return f"{seed} {family}: {verdict}, {seconds:.3f} s, {passes} passes. {detail}"


def print_outcomes(outcomes, verdicts):
    header = ("Family", "Lines", *verdicts, "Median, s", "Slowest, s", "Ratio")
    header += ("Median passes", "Most")
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    groups = {name: [each for each in outcomes if each.family == name] for name in FAMILIES}
    usual = {}
    for name, group in {**groups, "all": outcomes}.items():
        if group:
            count = Counter(each.verdict for each in group)
            count["solved"] += count["another"]
            seconds, passes = [each.seconds for each in group], [each.passes for each in group]
            usual[name] = median(seconds)
            row = name, len(group), *(count[verdict] for verdict in verdicts.values())
            row += f"{usual[name]:.3f}", f"{max(seconds):.3f}", f"{max(seconds) / usual[name]:.1f}"
            print(f"| {' | '.join(map(str, (*row, round(median(passes)), max(passes))))} |")
    slowest = sorted(outcomes, key=lambda each: -each.seconds / usual[each.family])[:10]
    for title, listed in {
        "Failed": [each for each in outcomes if not each.passed],
        "Another valid solution, in SI": [each for each in outcomes if each.verdict == "another"],
        "Slowest for their family": [each._replace(detail="") for each in slowest],
    }.items():
        if listed:
            print(f"\n{title}:", *map(_described, listed), sep="\n  ")


SIZING = {
    "Solved": "solved",
    "Of them, another solution": "another",
    "Wrong": "wrong",
    "Called unreachable": "unreachable",
    "Not found": "not found",
}
REFUSING = {
    "Cannot reach": "refused",
    "Not found": "unproven",
    "Does not name the target": "misnamed",
    "Gives a result": "wrong",
}


def main(options):
    chosen = [seed for seed in options.seeds if family_of(seed) in (options.family or FAMILIES)]
    if not chosen:
        parser.error("none of these seeds is of that family")
    outcomes, redrawn, unrated = [], 0, []
    for seed in chosen:
        line = line_of(seed, options.cache)
        redrawn += line.redrawn
        unrated += [f"{seed} {line.family}"] * len(line.unrated)
        failing = {f"{seed}_unrated_{n}": plant for n, plant in enumerate(line.unrated)}
        if not options.draw_only:
            outcomes.append((refuse if options.unreachable else size)(line, options.max_passes))
            if options.verbose:
                print(_described(outcomes[-1]), file=sys.stderr)
            if not outcomes[-1].passed and options.unreachable:
                failing[f"{seed}_unreachable"] = line.out_of_reach()
            elif not outcomes[-1].passed:
                failing[str(seed)] = line.plant
        for name, plant in failing.items() if options.save else ():
            options.save.mkdir(parents=True, exist_ok=True)
            plant.save(options.save / f"{name}.toml")
    if outcomes:
        print_outcomes(outcomes, REFUSING if options.unreachable else SIZING)
    print(f"\n{len(chosen)} lines took {redrawn} more draws.")
    print(f"Ratings that did not converge: {len(unrated)}", *unrated, sep="\n  ")
    return not all(outcome.passed for outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main(parser.parse_args()))
