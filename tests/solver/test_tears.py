import random
from itertools import combinations

import networkx as nx
import pytest
from pytest import approx

from flowsheet import InputError
from flowsheet.model.wiring import End
from flowsheet.solver.tears import choose_tears
from tests.solver.loops import SOLIDS, loop


def random_links(seed, units, extra):
    """A ring with random links added, among them parallel links and links to the same unit."""
    rng = random.Random(seed)
    pairs = [(n, (n + 1) % units) for n in range(units)]
    pairs += [(rng.randrange(units), rng.randrange(units)) for _ in range(extra)]
    rng.shuffle(pairs)
    links = {f"u{n}": [] for n in range(units)}
    for number, (source, target) in enumerate(pairs):
        links[f"u{source}"].append((End(f"u{source}", f"p{number}"), f"u{target}"))
    return links


def opens_every_recycle(links, torn):
    edges = [(unit, to) for unit in links for outlet, to in links[unit] if outlet not in torn]
    return nx.is_directed_acyclic_graph(nx.DiGraph(edges))


@pytest.mark.parametrize("seed", range(60))
def test_no_smaller_set_of_tears_exists(seed):
    links = random_links(seed, units=4 + seed % 4, extra=4 + seed % 5)
    outlets = [outlet for unit in links for outlet, _ in links[unit]]
    named = outlets[: seed % 2]
    tears = choose_tears(links, list(links), named)
    assert opens_every_recycle(links, {*named, *tears})
    fewer = combinations(outlets, len(tears) - 1) if tears else ()
    assert not any(opens_every_recycle(links, {*named, *choice}) for choice in fewer)


@pytest.mark.parametrize("seed", range(40))
def test_links_that_must_stay_whole_are_spared_at_no_needless_cost(seed):
    links = random_links(seed, units=4 + seed % 4, extra=4 + seed % 5)
    whole = frozenset(outlet for unit in links for outlet, to in links[unit][:1] if unit > to)
    tears = choose_tears(links, list(links), (), whole)
    assert whole.isdisjoint(tears)
    assert opens_every_recycle(links, set(tears))
    others = [outlet for unit in links for outlet, _ in links[unit] if outlet not in whole]
    assert not any(opens_every_recycle(links, set(c)) for c in combinations(others, len(tears) - 1))


def test_the_heuristic_opens_every_recycle_of_a_large_plant():
    links = random_links(0, units=2000, extra=500)
    assert opens_every_recycle(links, set(choose_tears(links, list(links), ())))


def test_the_default_tear_is_the_return_to_the_mixer():
    assert loop().solve().tears == ("split.branch",)


@pytest.mark.parametrize("named", [("mix.out",), ("mix.out", "remover.rest")])
def test_named_tears_are_used(named):
    plant = loop(0.9)
    for stream in named:
        plant.tear(stream)
    result = plant.solve()
    assert result.tears == named
    assert result.si("mix.out.solids_flow") == approx(10 * SOLIDS, rel=1e-8)


def test_a_good_guess_saves_passes():
    plant = loop(0.9)
    cold = plant.solve(method="direct")
    water = 1950 / (1 - 0.9 * 0.7)
    plant.tear("mix.out", flow=f"{5500 + water} kg/h", dryness=5500 / (5500 + water))
    guessed = plant.solve(method="direct")
    assert guessed.history[0] < 0.5 * cold.history[0]
    assert guessed.si("solver.passes") < cold.si("solver.passes")


def test_only_a_link_in_a_recycle_can_be_torn():
    plant = loop()
    with pytest.raises(InputError, match=r"split\.rest cannot be torn"):
        plant.tear("split.rest")
    plant.tear("cake.out")
    with pytest.raises(InputError, match=r"cake\.out is not part of a recycle"):
        plant.solve()
