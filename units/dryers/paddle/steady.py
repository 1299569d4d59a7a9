"""The steady state of Chen's Markov chain, solved directly.

For U = water content X, wetting enthalpy W or enthalpy H, (1+R) U[i] - R U[i+1] passes from one
cell to the next, and net(U) is a cell's inflow less its outflow. Each cell obeys

    net(H) + wall heat + drive - net(X) h_vapour = 0

and evaporates net(X): nothing below the boiling point, what penetration theory gives above it, and
at the boiling point whatever holds it there. Newton's method finds X and T, and picks each cell's
regime anew at each step. Where it fails, implicit steps in time lead up to the steady state.
"""

from math import sqrt

import numpy as np

from properties import sludge as laws
from properties import water
from units.dryers.paddle.cell import Front, heat_intake, wetted_share
from units.dryers.paddle.chain import Chain
from units.framework.compiled import Array, formula, kernel

# What is kept of each cell: the value, and its slopes against X and against T.
WATER, WETTING, ENTHALPY, TEMPERATURE = range(4)
WALL, DRIVE, LATENT, NEEDED, BINDING, VAPOUR, FRONT = range(4, 11)
_TERMS = 11
_CARRIED = 3  # the first three travel with the solids

# Newton steps, or 0 if there is no solution; the product's X and T; the vapour's enthalpy and the
# drive's work for each kg of solids; mean kg of solids for each m³; mean fill.
Totals = tuple[int, float, float, float, float, float, float]
_Part = tuple[float, float, float, float]  # X or T, and what depends on that alone

_HEATING, _BOILING, _KINETIC, _IDLE = 1.0, 2.0, 3.0, 4.0
_REGIME = 10  # the column of `rows` that keeps a cell's last regime; 0 before the first step

_TOLERANCE = 1e-10  # of the last step; what is left after it is far smaller
_ROUNDING = 1e-13  # a step so short changes no term
_KELVIN = 100.0  # a step of this size counts as much as one of the feed's whole water content
_WATER_HEAT_CAPACITY = 4200.0  # for scales and first guesses only


@formula
def _of_water(chain: Chain, x: float) -> _Part:
    wetting, binding = laws.wetting_enthalpy(chain.sludge, x), laws.binding_heat(chain.sludge, x)
    return x, wetting, binding, wetted_share(chain, x)


@formula
def _of_temperature(chain: Chain, t: float) -> _Part:
    vapour = water.vapour_enthalpy(t, chain.pressure)
    return t, laws.solids_enthalpy(chain.sludge, t), water.liquid_enthalpy(t), vapour


@formula
def _evaluate(
    chain: Chain, wet: _Part, warm: _Part, near: Front, terms: Array, i: int, layer: int
) -> Front:
    (x, wetting, binding, wetted), (t, solids, liquid, vapour) = wet, warm
    wall, drive, latent, needed, front = heat_intake(chain, x, t, wetted, near)
    terms[i, layer, WATER] = x
    terms[i, layer, WETTING] = wetting
    terms[i, layer, ENTHALPY] = solids + x * liquid + wetting
    terms[i, layer, TEMPERATURE] = t
    terms[i, layer, WALL] = wall
    terms[i, layer, DRIVE] = drive
    terms[i, layer, LATENT] = latent
    terms[i, layer, NEEDED] = needed
    terms[i, layer, BINDING] = binding
    terms[i, layer, VAPOUR] = vapour
    terms[i, layer, FRONT] = front[0]
    return front


@formula
def _update(chain: Chain, terms: Array, first: int, last: int, with_slopes: bool) -> None:
    """Work out these cells' terms from their X and T."""
    for i in range(first, last + 1):
        x, t = terms[i, 0, WATER], terms[i, 0, TEMPERATURE]
        wet, warm = _of_water(chain, x), _of_temperature(chain, t)
        front = _evaluate(chain, wet, warm, (terms[i, 0, FRONT], 0.0, 0.0), terms, i, 0)
        if with_slopes:
            dx, dt = 4e-8 * (x + 1e-4), 1e-6
            _evaluate(chain, _of_water(chain, x + dx), warm, front, terms, i, 1)
            _evaluate(chain, wet, _of_temperature(chain, t + dt), front, terms, i, 2)
            per_x, per_t = 1.0 / dx, 1.0 / dt
            for k in range(_TERMS):
                terms[i, 1, k] = (terms[i, 1, k] - terms[i, 0, k]) * per_x
                terms[i, 2, k] = (terms[i, 2, k] - terms[i, 0, k]) * per_t


@formula
def _guess_from_upstream(chain: Chain, terms: Array, i: int) -> None:
    """Guess a cell's X and T by plug flow, with the rates of the cell before."""
    x, t = terms[i - 1, 0, WATER], terms[i - 1, 0, TEMPERATURE]
    wall, latent = terms[i - 1, 0, WALL], terms[i - 1, 0, LATENT]
    heat = wall + terms[i - 1, 0, DRIVE]
    capacity = chain.sludge.heat_capacity + _WATER_HEAT_CAPACITY * x
    damped = capacity + abs(wall) / (abs(chain.wall_temperature - t) + 1e-9)
    if t < chain.boiling_point:
        share = (chain.boiling_point - t) * damped / heat
        if not 0.0 <= share < 1.0:
            heat, latent, t = 0.0, 0.0, t + heat / damped
        else:
            heat, latent, t = (1.0 - share) * heat, (1.0 - share) * latent, chain.boiling_point
    boiled = latent / terms[i - 1, 0, NEEDED]
    if boiled > 0.5 * x:
        left = 0.25 * x * x / boiled
        latent *= (x - left) / boiled
        boiled = x - left
    terms[i, 0, WATER] = x - boiled
    terms[i, 0, TEMPERATURE] = t + (heat - latent) / damped


@formula
def _regime(wanted: float, offered: float, last: float) -> float:
    """Choose a cell's regime. `wanted` is the evaporation heat that would hold it at boiling."""
    if offered <= 0.0:  # a bed that takes up heat of wetting condenses nothing
        return _IDLE
    # A cell that skipped the middle regime would make the iteration oscillate.
    if wanted <= 0.0:
        return _BOILING if last == _KINETIC else _HEATING
    return _BOILING if wanted < offered or last == _HEATING else _KINETIC


@formula
def _eliminate(chain: Chain, terms: Array, before: Array, inertia: float, rows: Array) -> None:
    """Linearise and sweep forward, which leaves step[i] = rows[i,:,2] - rows[i,:,:2] step[i+1].

    `inertia` is a cell's residence time over the step in time from `before`; 0 at steady state.
    """
    for i in range(1, chain.cells + 1):
        forward = 1.0 + chain.recirculation if i > 1 else 1.0
        back = chain.recirculation if i < chain.cells else 0.0
        leaving = forward + back + inertia
        for k in range(_CARRIED):
            here = terms[i, 0, k]
            rows[0, 0, k] = (
                forward * (terms[i - 1, 0, k] - here)
                + back * (terms[i + 1, 0, k] - here)
                + inertia * (before[i, k] - here)
            )
        boiled, net_wetting, net_enthalpy = rows[0, 0, 0], rows[0, 0, 1], rows[0, 0, 2]
        needed, binding, vapour = terms[i, 0, NEEDED], terms[i, 0, BINDING], terms[i, 0, VAPOUR]
        superheat = terms[i, 0, TEMPERATURE] - chain.boiling_point

        # Mixing wet with dry sludge gives off heat, and that boils water too.
        offered = terms[i, 0, LATENT] + net_wetting + binding * boiled
        energy = net_enthalpy + terms[i, 0, WALL] + terms[i, 0, DRIVE] - boiled * vapour
        capacity = leaving * terms[i, 2, ENTHALPY] + abs(terms[i, 2, WALL])
        wanted = boiled * needed + capacity * superheat
        regime = _regime(wanted, offered, rows[i, 0, _REGIME])
        rows[i, 0, _REGIME] = regime
        kinetic, boiling = 1.0 if regime == _KINETIC else 0.0, regime == _BOILING
        mass = superheat if boiling else boiled * needed - kinetic * offered

        # The slopes of (mass, energy) against (X, T) of the cell before, this one and the next.
        for side in range(3):
            j = i - 1 + side
            weight = forward if side == 0 else -leaving if side == 1 else back
            for column in range(2):
                layer = column + 1
                d_boiled = weight if column == 0 else 0.0
                d_offered = weight * terms[j, layer, WETTING] + binding * d_boiled
                d_energy = weight * terms[j, layer, ENTHALPY] - d_boiled * vapour
                d_mass = d_boiled * needed
                if side == 1:
                    d_offered += terms[i, layer, LATENT] + terms[i, layer, BINDING] * boiled
                    d_energy += terms[i, layer, WALL] + terms[i, layer, DRIVE]
                    d_energy -= boiled * terms[i, layer, VAPOUR]
                    d_mass += boiled * terms[i, layer, NEEDED]
                d_mass -= kinetic * d_offered
                if boiling:
                    d_mass = 1.0 if side == 1 and column == 1 else 0.0
                rows[i, 0, 3 + 2 * side + column] = d_mass
                rows[i, 1, 3 + 2 * side + column] = d_energy
        rows[i, 0, 9], rows[i, 1, 9] = -mass, -energy
        _pivot(rows, i)


@formula
def _pivot(rows: Array, i: int) -> None:
    if i > 1:
        for row in range(2):
            x, t = rows[i, row, 3], rows[i, row, 4]
            rows[i, row, 5] -= x * rows[i - 1, 0, 0] + t * rows[i - 1, 1, 0]
            rows[i, row, 6] -= x * rows[i - 1, 0, 1] + t * rows[i - 1, 1, 1]
            rows[i, row, 9] -= x * rows[i - 1, 0, 2] + t * rows[i - 1, 1, 2]
    a, b, c, d = rows[i, 0, 5], rows[i, 0, 6], rows[i, 1, 5], rows[i, 1, 6]
    inverse = 1.0 / (a * d - b * c)
    for k in range(3):
        mass, energy = rows[i, 0, 7 + k], rows[i, 1, 7 + k]
        rows[i, 0, k] = (d * mass - b * energy) * inverse
        rows[i, 1, k] = (a * energy - c * mass) * inverse


@formula
def _step(chain: Chain, terms: Array, rows: Array) -> float:
    """Sweep back and move each cell, within bounds. Returns the size of the full step, or inf."""
    size = dx = dt = 0.0
    for i in range(chain.cells, 0, -1):
        dx, dt = (
            rows[i, 0, 2] - rows[i, 0, 0] * dx - rows[i, 0, 1] * dt,
            rows[i, 1, 2] - rows[i, 1, 0] * dx - rows[i, 1, 1] * dt,
        )
        moved = abs(dx) / (0.1 + chain.feed_water_content) + abs(dt) / _KELVIN
        if not moved < 1e100:
            return np.inf
        size = max(size, moved)
        x, t = terms[i, 0, WATER], terms[i, 0, TEMPERATURE]
        terms[i, 0, WATER] = min(max(x + dx, 0.1 * x), chain.feed_water_content)
        terms[i, 0, TEMPERATURE] = t + min(max(dt, -0.1 * t), 0.1 * t)
    return size


@formula
def _totals(chain: Chain, terms: Array, steps: int) -> Totals:
    n = chain.cells
    vapour = drive = loading = fill = 0.0
    arriving = chain.feed_water_content
    for i in range(1, n + 1):
        x = terms[i, 0, WATER]
        passing = x + chain.recirculation * (x - terms[i + 1, 0, WATER]) if i < n else x
        vapour += (arriving - passing) * terms[i, 0, VAPOUR]
        drive += terms[i, 0, DRIVE]
        wetted = wetted_share(chain, x)
        loading += wetted / laws.specific_volume(chain.sludge, x)
        fill += wetted
        arriving = passing
    return steps, arriving, terms[n, 0, TEMPERATURE], vapour, drive, loading / n, fill / n


@kernel
def solve(chain: Chain) -> tuple[Array, Totals]:
    """Each cell's terms, and the totals."""
    n = chain.cells
    terms = np.zeros((n + 2, 3, _TERMS))  # row 0 is the feed, and the last row is only padding
    before = np.zeros((n + 2, 1 + _CARRIED))
    rows = np.zeros((n + 1, 2, _REGIME + 1))

    terms[0, 0, WATER], terms[0, 0, TEMPERATURE] = chain.feed_water_content, chain.feed_temperature
    for i in range(n + 1):
        if i:
            _guess_from_upstream(chain, terms, i)
        _update(chain, terms, i, i, i > 0)
        for k in range(1 + _CARRIED):
            before[i, k] = terms[i, 0, k]
    terms[0, 0, WETTING] += chain.feed_unreleased_heat
    terms[0, 0, ENTHALPY] += chain.feed_unreleased_heat

    inertia, steps, solved = 0.0, 0, False
    # Twice what the hardest real dryers take, which are those thousands of times too large.
    most_steps = 500 + 50 * sqrt(n)
    while steps < most_steps:
        size, tolerance = np.inf, 1e-4 if inertia else _TOLERANCE
        for _ in range(8 if inertia else 25):
            if steps:  # the first guess has left its terms
                _update(chain, terms, 1, n, size > 1e-4)
            _eliminate(chain, terms, before, inertia, rows)
            size = _step(chain, terms, rows)
            steps += 1
            if not tolerance < size < np.inf:
                break
        if size <= tolerance:
            if size > _ROUNDING:
                _update(chain, terms, 1, n, False)
            solved = inertia == 0.0
            if solved:
                break
            for i in range(1, n + 1):
                for k in range(1 + _CARRIED):
                    before[i, k] = terms[i, 0, k]
            inertia = inertia / 3.0 if inertia * n > 0.05 else 0.0
        else:
            for i in range(1, n + 1):
                rows[i, 0, _REGIME] = 0.0
                for k in range(1 + _CARRIED):
                    terms[i, 0, k] = before[i, k]
            inertia = 4.0 * inertia if inertia else 3.0 / n

    return terms, _totals(chain, terms, steps if solved else 0)
