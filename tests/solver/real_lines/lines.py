"""From a seed to a sizing case: draw a plant, rate it, and make some results the targets."""

import json
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np

import flowsheet
from properties.quantities import to_text
from tests.solver.real_lines import contact, convective
from tests.solver.real_lines.drawing import Drawing

# Each family's lines in a hundred seeds. The costly ones have fewer.
_SHARES = {
    contact.paddle: 16,
    contact.paddle_2d: 2,
    contact.contact: 11,
    contact.heat_recovery: 7,
    contact.recompression: 7,
    contact.incinerator: 14,
    contact.hall: 5,
    contact.hall_and_dryer: 2,
    convective.convective: 14,
    convective.drum_co: 9,
    convective.drum_counter: 3,
    convective.belt_1: 3,
    convective.belt_2: 2,
    convective.belt_3: 2,
    convective.heat_pump_belt: 3,
}
FAMILIES = {draw.__name__: draw for draw in _SHARES}
_TURNS = sorted(
    ((n + 0.5) / share, draw.__name__) for draw, share in _SHARES.items() for n in range(share)
)
STEP = 1e-3  # of a parameter's scale
LEAST_RESPONSE = 5e-3  # of the targets' scales, to any change of one scale in the parameters
RATING_PASSES = 5000


@dataclass
class Line:
    """Numbers are in SI."""

    seed: int
    family: str
    plant: flowsheet.Flowsheet  # with its specifications, and no guesses
    targets: dict[str, float]
    drawn: dict[str, float]  # the values of the varied parameters that gave the targets
    beyond: dict  # the fields of a `Beyond`
    redrawn: int  # draws before this one that were impossible, implausible or on a plateau
    unrated: list  # the plants among those whose rating did not converge

    def rated(self, values):
        """The plant without specifications, and with these values of the varied parameters."""
        plant = self.plant.copy()
        for address in self.targets:
            plant.unspecify(address)
        for address, value in values.items():
            put(plant, address, value)
        return plant

    def out_of_reach(self):
        plant = self.plant.copy()
        plant.set(self.beyond["address"], self.beyond["to"])
        return plant


def family_of(seed):
    return _TURNS[seed % len(_TURNS)][1]


def _typed(plant, address, value):
    return to_text(value, plant.address(address).dimension)


def put(plant, address, value):
    plant.set(address, _typed(plant, address, value))


def scale(address, value):
    """What counts as a large change."""
    if address.endswith(("temperature", "dew_point")):
        return 50.0
    if address.endswith(("fraction", "outlet_dryness")):
        return min(value, 1 - value)
    return abs(value)


def _rate(plant, start=None):
    plant = plant.copy()
    plant.set("solver.max_passes", RATING_PASSES)
    try:
        return plant.solve(start=start)
    except flowsheet.SolveError as error:
        error.plant = plant
        raise


def _fitted(drawing):
    """Rate it, and bisect on its size until the product is plausible. None if it stays not so."""
    plant, small, large, factor = drawing.plant, None, None, 1.0
    result = _rate(plant)
    if not drawing.sizes:
        return result
    sizes, (low, high) = {size: result.si(size) for size in drawing.sizes}, drawing.window
    for _ in range(7):
        if low <= (value := result.si(drawing.product)) <= high:
            return result
        small, large = (factor, large) if value < low else (small, factor)
        factor = (small * large) ** 0.5 if small and large else factor * (1.3 if small else 0.75)
        for address, size in sizes.items():
            put(plant, address, float(f"{size * factor:.4g}"))
        result = _rate(plant, result)
    return None


def _chosen(drawing, result):
    """One to four pairs that fix their parameters near the rated state, and a `Beyond` of them."""
    random, neighbours = drawing.random, {}

    def response(target, vary):
        if vary not in neighbours:
            plant, value = drawing.plant.copy(), result.si(vary)
            put(plant, vary, value + STEP * scale(vary, value))
            neighbours[vary] = _rate(plant, result)
        value = result.si(target)
        size = scale(target, value)
        return (neighbours[vary].si(target) - value) / size / STEP if size > 1e-6 else 0.0

    def fixes(pairs):
        if sum(target in drawing.alike for target, _ in pairs) > 1:
            return False
        matrix = np.array([[response(target, vary) for _, vary in pairs] for target, _ in pairs])
        return (
            np.isfinite(matrix).all()
            and abs(matrix[-1, -1]) > LEAST_RESPONSE
            and np.linalg.svd(matrix, compute_uv=False)[-1] > LEAST_RESPONSE
        )

    wanted = random.randint(1, 4)
    for _ in range(5):
        chosen = {}
        for target, vary in random.sample(drawing.pairs, len(drawing.pairs)):
            is_free = len(chosen) < wanted and target not in chosen and vary not in chosen.values()
            if is_free and fixes([*chosen.items(), (target, vary)]):
                chosen[target] = vary
        if certain := [
            beyond
            for beyond in drawing.beyond
            if {beyond.address, beyond.against or beyond.address} <= chosen.keys()
            and not set(beyond.unless_varied) & set(chosen.values())
        ]:
            return chosen, random.choice(certain)
    return None


def draw_line(seed):
    """The sizing case of a seed. No specification is solved on the way."""
    family, unrated = family_of(seed), []
    for attempt in range(50):
        drawing = Drawing(f"Synthetic {family} line {seed}", Random(f"{seed}/{attempt}"))
        FAMILIES[family](drawing)
        plant = drawing.plant
        try:
            result = _fitted(drawing)
            choice = None if result is None else _chosen(drawing, result)
        except flowsheet.SolveError as error:
            unrated += [error.plant] * (error.reason == "not_converged")
            continue
        if choice:
            pairs, beyond = choice
            targets = {target: result.si(target) for target in pairs}
            drawn = {vary: result.si(vary) for vary in pairs.values()}
            for target, vary in pairs.items():
                plant.set(vary, None)
                plant.specify(target, _typed(plant, target, targets[target]), vary=vary)
            beyond = beyond._asdict()
            return Line(seed, family, plant, targets, drawn, beyond, attempt, unrated)
    raise RuntimeError(f"Seed {seed} draws no valid {family} line.")


def line_of(seed, cache=None):
    """`draw_line`, through a folder of case files. Empty it when a model or a family changes."""
    if cache is None:
        return draw_line(seed)
    case, notes = Path(cache, f"{seed}.toml"), Path(cache, f"{seed}.json")
    if not notes.exists():
        line = draw_line(seed)
        Path(cache).mkdir(parents=True, exist_ok=True)
        line.plant.save(case)
        names = [f"{seed}_unrated_{n}.toml" for n in range(len(line.unrated))]
        for plant, name in zip(line.unrated, names, strict=True):
            plant.save(Path(cache, name))
        notes.write_text(json.dumps(vars(line) | {"plant": case.name, "unrated": names}, indent=1))
    kept = json.loads(notes.read_text())
    unrated = [flowsheet.load(Path(cache, name)) for name in kept["unrated"]]
    return Line(**kept | {"plant": flowsheet.load(case), "unrated": unrated})
