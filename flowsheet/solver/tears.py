"""Choosing the links at which recycles are torn.

The fewest tears are a minimum feedback arc set, which is NP-hard. So a depth-first search gives
a first choice, and a branch and bound with a fixed budget of work improves on it.
"""

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence

from flowsheet.model.wiring import End

Links = Mapping[str, Sequence[tuple[End, str]]]  # each unit's outlets, with the unit they feed

_SEARCH_BUDGET = 2_000_000  # links visited
_LARGEST_SEARCH = 500  # units


def depth_first(
    links: Links, roots: Iterable[str], torn: Collection[End]
) -> tuple[list[str], list[End]]:
    """The units in the order of flow, and the links that run back against that order."""
    finished: list[str] = []
    back: list[End] = []
    on_path: dict[str, bool] = {}
    for root in roots:
        if root in on_path:
            continue
        on_path[root] = True
        path = [(root, iter(links[root]))]
        while path:
            unit, outlets = path[-1]
            for outlet, following in outlets:
                if outlet in torn:
                    continue
                if following not in on_path:
                    on_path[following] = True
                    path.append((following, iter(links[following])))
                    break
                if on_path[following]:
                    back.append(outlet)
            else:
                on_path[unit] = False
                finished.append(path.pop()[0])
    return finished[::-1], back


def choose_tears(
    links: Links, roots: Sequence[str], named: Collection[End], whole: frozenset[End] = frozenset()
) -> list[End]:
    """Tears, beyond those that the user named, for one set of interlocked recycles.

    `roots` starts with the units where feeds enter. Then the links that run back are those that
    return to a mixer, where an empty first guess is a plant at start-up. They win a tie.
    The links in `whole` are never torn.
    """
    tears = _moved_upstream(links, depth_first(links, roots, named)[1], named, whole)
    if len(tears) > 1 and len(links) <= _LARGEST_SEARCH:
        search = _Search(links, tears)
        search.branch(frozenset(named), (), whole)
        tears = search.best
    return tears


def _moved_upstream(
    links: Links, tears: list[End], named: Collection[End], whole: frozenset[End]
) -> list[End]:
    """In place of a link that must stay whole, tear all that lead to its unit."""
    seen = set(tears)
    for tear in tears:
        if tear in whole:
            before = [o for outlets in links.values() for o, fed in outlets if fed == tear.unit]
            tears += [outlet for outlet in before if outlet not in seen and outlet not in named]
            seen.update(before)
    return [tear for tear in tears if tear not in whole]


class _Search:
    def __init__(self, links: Links, first_choice: list[End]) -> None:
        self.links = links
        self.best = first_choice
        self.preferred = set(first_choice)
        self.budget = _SEARCH_BUDGET
        self.target = {outlet: unit for outlets in links.values() for outlet, unit in outlets}

    def branch(self, torn: frozenset[End], chosen: tuple[End, ...], kept: frozenset[End]) -> None:
        """Every cycle needs one of its links torn; `kept` were tried in an earlier branch."""
        cycles = self._disjoint_cycles(torn, len(self.best) - len(chosen))
        if self.budget < 0 or len(chosen) + len(cycles) >= len(self.best):
            return
        if not cycles:
            self.best = list(chosen)
            return
        options = min(([link for link in cycle if link not in kept] for cycle in cycles), key=len)
        for link in sorted(options, key=lambda link: link not in self.preferred):
            self.branch(torn | {link}, (*chosen, link), kept)
            kept |= self._in_series(link)

    def _in_series(self, link: End) -> set[End]:
        """Links that lie on no cycle which this one misses: those that can only lead to it."""
        series, waiting = {link}, [link.unit]
        while waiting:
            unit = waiting.pop()
            if all(outlet in series for outlet, _ in self.links[unit]):
                before = [o for o, fed in self.target.items() if fed == unit and o not in series]
                self.budget -= len(self.target)
                series.update(before)
                waiting += [outlet.unit for outlet in before]
        return series

    def _disjoint_cycles(self, torn: frozenset[End], enough: int) -> list[list[End]]:
        """Each needs a tear of its own, so their number is a lower bound."""
        cycles: list[list[End]] = []
        gone = set(torn)
        while len(cycles) < enough and self.budget >= 0:
            self.budget -= len(self.target)
            back = depth_first(self.links, self.links, gone)[1]
            if not back:
                break
            cycles.append(min((self._shortest_cycle(link, gone) for link in back[:4]), key=len))
            gone.update(cycles[-1])
        return cycles

    def _shortest_cycle(self, link: End, gone: Collection[End]) -> list[End]:
        reached_by = {self.target[link]: link}
        waiting = deque(reached_by)
        while link.unit not in reached_by:
            for outlet, following in self.links[waiting.popleft()]:
                self.budget -= 1
                if outlet not in gone and following not in reached_by:
                    reached_by[following] = outlet
                    waiting.append(following)
        cycle = [reached_by[link.unit]]
        while cycle[-1] != link:
            cycle.append(reached_by[cycle[-1].unit])
        return cycle
