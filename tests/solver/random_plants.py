"""Seeded random plants with a known solution, and a reference solver that shares no code with ours.

A plant is a row of stages, each a mixer, a process and a splitter. A splitter's branch goes back
(a recycle) or forward (a bypass). The solution is chosen first, as the share of water that each
process keeps; the processes' parameters and the specifications' targets are then made from it.
"""

import argparse
import random
import sys
from dataclasses import dataclass, replace

import numpy as np

from flowsheet import Flowsheet, FlowsheetError
from properties import Sludge, dimensions
from units import (
    ComponentSplitter,
    ContactDryer,
    Inlet,
    Mixer,
    Outlet,
    Parameter,
    SludgeFeed,
    Splitter,
    Unit,
)

# Doubles cannot hold 1e-8 where more than about a million times the feed circulates.
LARGEST_CIRCULATION = 1e5
LARGEST_ERROR = 1e-8
FRACTIONS = (0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 0.999)


class MoistureRemover(Unit):
    """Removes a share of the water that is proportional to the wet-basis moisture."""

    inlet = Inlet(Sludge)
    branch = Outlet(Sludge)
    rest = Outlet(Sludge)
    strength = Parameter(dimensions.FRACTION, "Share removed from water", at_least=0, at_most=1)

    def run(self, state):
        inlet = state.inlet
        branch, rest = inlet.separated(0.0, state.strength * inlet.moisture if inlet.flow else 0.0)
        return {"branch": branch, "rest": rest}


@dataclass(frozen=True)
class Stage:
    process: str
    setting: float
    fraction: float
    branch_to: int  # the number of stages, if the branch leaves the plant
    solids_feed: float
    water_feed: float


SETTING = {"linear": "water_fraction", "nonlinear": "strength", "dryer": "outlet_dryness"}


def _transfer(stages):
    count = len(stages)
    matrix = np.zeros((count + 1, count), dtype=np.longdouble)
    for n, stage in enumerate(stages):
        matrix[stage.branch_to, n] += stage.fraction
        matrix[n + 1, n] += 1 - np.longdouble(stage.fraction)
    return matrix[:count]


def _water_kept(stage, solids, water):
    """What leaves the process, and its derivative by the water that enters."""
    if stage.process == "linear":
        return water * (1 - np.longdouble(stage.setting)), 1 - stage.setting
    if stage.process == "nonlinear":
        moisture = water / (solids + water)
        return water * (1 - stage.setting * moisture), 1 - stage.setting * moisture * (2 - moisture)
    target = solids * (1 / np.longdouble(stage.setting) - 1)
    return (target, 0.0) if target < water else (water, 1.0)


def _newton(transfer, feed, kept, start):
    flows = start.astype(np.longdouble)
    for _ in range(60):
        out, slope = (
            np.array(column, dtype=np.longdouble) for column in zip(*kept(flows), strict=True)
        )
        matrix = (np.eye(len(feed)) - transfer * slope).astype(float)
        step = np.linalg.solve(matrix, (feed + transfer @ out - flows).astype(float))
        flows = np.maximum(flows + step, 0.1 * flows)
        if np.all(np.abs(step) <= 1e-12 * flows):
            return flows, np.array([pair[0] for pair in kept(flows)])
    raise ArithmeticError("the reference did not converge")


def reference(stages):
    """Mass flows by address, in kg/s, worked out in extended precision."""
    transfer = _transfer(stages)
    solids_feed = np.array([stage.solids_feed for stage in stages])
    water_feed = np.array([stage.water_feed for stage in stages])
    solids, _ = _newton(transfer, solids_feed, lambda s: [(v, 1) for v in s], solids_feed)

    def kept(water):
        return [_water_kept(*state) for state in zip(stages, solids, water, strict=True)]

    water, left = _newton(transfer, water_feed, kept, 1e3 * solids)
    values = {}
    for n, stage in enumerate(stages):
        values[f"mix{n}.out.solids_flow"] = solids[n]
        values[f"mix{n}.out.water_flow"] = water[n]
        values[f"mix{n}.out.dryness"] = solids[n] / (solids[n] + water[n])
        values[f"split{n}.rest.dryness"] = solids[n] / (solids[n] + left[n])
        values[f"split{n}.branch.flow"] = (solids[n] + left[n]) * stage.fraction
        values[f"split{n}.rest.flow"] = (solids[n] + left[n]) * (1 - np.longdouble(stage.fraction))
    return {address: float(value) for address, value in values.items()}


def _draw_stages(rng):
    count = rng.randint(2, 7)
    stages = []
    for n in range(count):
        branch_to = rng.randint(0, n) if rng.random() < 0.8 else rng.randint(n + 1, count)
        flow = 10 ** rng.uniform(-1, 1) if n == 0 or rng.random() < 0.2 else 0.0
        dryness = rng.uniform(0.03, 0.35)
        removed = 10 ** rng.uniform(-3, -0.3)
        fraction = rng.choice(FRACTIONS)
        stages.append(
            Stage("linear", removed, fraction, branch_to, flow * dryness, flow * (1 - dryness))
        )
    solution = reference(stages)
    for n, stage in enumerate(stages):
        strength = stage.setting / (1 - solution[f"mix{n}.out.dryness"])
        choice = rng.random()
        if choice < 0.4 and strength < 0.5:  # any stronger, and wetter feed gives drier product
            stages[n] = replace(stage, process="nonlinear", setting=strength)
        elif choice > 0.85 and stage.setting > 0.05:
            stages[n] = replace(stage, process="dryer", setting=solution[f"split{n}.rest.dryness"])
    return stages, solution


def _variables(stages):
    variables = {}
    for n, stage in enumerate(stages):
        variables[f"split{n}.fraction"] = (n, "fraction")
        variables[f"process{n}.{SETTING[stage.process]}"] = (n, "setting")
    return variables


def _changed(stages, values):
    stages, variables = list(stages), _variables(stages)
    for address, value in values.items():
        n, field = variables[address]
        stages[n] = replace(stages[n], **{field: value})
    return stages


def _is_well_posed(stages, solution, specs):
    """Whether the targets fix the variables: a change of 100 % must move them by 0.1 %."""
    response = []
    for vary in specs.values():
        n, field = _variables(stages)[vary]
        moved = reference(_changed(stages, {vary: getattr(stages[n], field) * (1 - 1e-7)}))
        response.append([(moved[address] / solution[address] - 1) / 1e-7 for address in specs])
    return np.linalg.svd(np.array(response), compute_uv=False).min() > 1e-3


@dataclass(frozen=True)
class RandomPlant:
    stages: list
    solution: dict
    specs: dict  # the varied parameter of each specified address
    guesses: dict

    @classmethod
    def draw(cls, seed, specifications=None):
        rng = random.Random(seed)
        wanted = rng.randint(1, 3) if specifications is None else specifications
        while True:
            try:
                stages, solution = _draw_stages(rng)
            except (ArithmeticError, np.linalg.LinAlgError):  # far beyond the largest circulation
                continue
            circulation = max(
                v for address, v in solution.items() if address.endswith("solids_flow")
            )
            driest = max(v for address, v in solution.items() if address.endswith("dryness"))
            if circulation > LARGEST_CIRCULATION * stages[0].solids_feed or driest > 0.98:
                continue
            for _ in range(20):
                addresses = rng.sample(sorted(solution), wanted)
                specs = dict(
                    zip(addresses, rng.sample(sorted(_variables(stages)), wanted), strict=True)
                )
                if not specs or _is_well_posed(stages, solution, specs):
                    guesses = {
                        v: rng.choice([None, rng.uniform(0.05, 0.95)]) for v in specs.values()
                    }
                    return cls(stages, solution, specs, guesses)

    def build(self, shuffle=None):
        units, links = [], []
        for n, stage in enumerate(self.stages):
            name, inlet, out = f"process{n}", "inlet", "rest"
            if stage.process == "linear":
                process = ComponentSplitter(name, solids_fraction=0, water_fraction=stage.setting)
            elif stage.process == "nonlinear":
                process = MoistureRemover(name, strength=stage.setting)
            else:
                process = ContactDryer(name, outlet_dryness=stage.setting)
                inlet, out = "feed", "product"
            units += [Mixer(f"mix{n}"), process, Splitter(f"split{n}", fraction=stage.fraction)]
            links += [(f"mix{n}.out", f"{name}.{inlet}"), (f"{name}.{out}", f"split{n}.inlet")]
            for port, to in (("rest", n + 1), ("branch", stage.branch_to)):
                if to < len(self.stages):
                    links.append((f"split{n}.{port}", f"mix{to}.inlet"))
            flow = stage.solids_feed + stage.water_feed
            if flow:
                dryness = stage.solids_feed / flow
                units.append(SludgeFeed(f"feed{n}", flow=f"{flow:.17e} kg/s", dryness=dryness))
                links.append((f"feed{n}.out", f"mix{n}.inlet"))
        if shuffle is not None:
            shuffle(units)
            shuffle(links)
        plant = Flowsheet("Random plant")
        plant.sludge.binding_energy = "0 J/kg"  # so that every drawn dryer has a positive duty
        plant.add(*units)
        for link in links:
            plant.connect(*link)
        for vary in self.specs.values():
            plant.set(vary, self.guesses[vary])
        for address, vary in self.specs.items():
            target = self.solution[address]
            plant.specify(
                address, target if "dryness" in address else f"{target:.17e} kg/s", vary=vary
            )
        return plant

    def error_of(self, result):
        """The largest relative error of a flow or target, at the parameters that were found."""
        found = {vary: result.si(vary) for vary in self.specs.values()}
        truth = reference(_changed(self.stages, found))
        errors = [abs(result.si(address) / value - 1) for address, value in truth.items()]
        return max(errors + [abs(truth[a] / self.solution[a] - 1) for a in self.specs])

    def is_the_drawn_solution(self, result):
        """False where the specifications have a second, equally valid solution."""
        return all(abs(result.si(a) / value - 1) < 1e-6 for a, value in self.solution.items())


def trial(seed):
    """The error of one plant solved at the defaults, or the reason why it was refused."""
    plant = RandomPlant.draw(seed)
    try:
        result = plant.build().solve()
    except FlowsheetError as refusal:
        return {"seed": seed, "refused": f"{type(refusal).__name__}: {refusal}"}
    return {
        "seed": seed,
        "error": plant.error_of(result),
        "same": plant.is_the_drawn_solution(result),
        "passes": result.si("solver.passes"),
    }


def main():
    parser = argparse.ArgumentParser(description="Solve seeded random plants at the defaults.")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000)
    arguments = parser.parse_args()
    solved = []
    for seed in range(arguments.first, arguments.first + arguments.count):
        outcome = trial(seed)
        if "refused" in outcome or not outcome["error"] < LARGEST_ERROR:
            print(outcome, flush=True)
        if "refused" not in outcome:
            solved.append(outcome)
    wrong = sum(not outcome["error"] < LARGEST_ERROR for outcome in solved)
    print(f"{len(solved)} of {arguments.count} solved, {wrong} wrong")
    if solved:
        passes = [outcome["passes"] for outcome in solved]
        print(f"largest error {max(outcome['error'] for outcome in solved):.1e}")
        print(f"passes: median {np.median(passes):.0f}, most {max(passes):.0f}")
        print(f"{sum(not outcome['same'] for outcome in solved)} differ from the drawn solution")
    return 1 if wrong or len(solved) < 0.995 * arguments.count else 0


if __name__ == "__main__":
    sys.exit(main())
