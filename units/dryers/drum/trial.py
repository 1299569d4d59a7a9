"""The typed conditions of one batch trial, read into SI."""

from collections.abc import Mapping
from typing import Any

from properties import dimensions as dim
from properties.streams import Gas
from units.dryers import batch_trials
from units.dryers.drum.parameters import AgitatedDrum, check_reynolds_range
from units.framework.declarations import Parameter
from units.framework.unit import State

_CONTINUOUS_ONLY = ("direction", "cells", "pressure_drop")
OF_DRUM = {key: each for key, each in AgitatedDrum.settings.items() if key not in _CONTINUOUS_ONLY}


class Trial(batch_trials.TrialGas):
    """The air of a trial. A subclass adds what else it needs."""

    gas_flow = Parameter(dim.MASS_FLOW, "Air, with its vapour", at_least=1e-9, at_most=1e4)


def read_trial(kind: type[Trial], name: str, typed: Mapping[str, Any]) -> tuple[State, Gas]:
    """Read the state and the air. `typed` holds the parameters of `kind` and of the drum."""
    of_drum = {key: value for key, value in typed.items() if key in OF_DRUM}
    trial = kind(name, **{key: value for key, value in typed.items() if key not in of_drum})
    state = batch_trials.read(AgitatedDrum(name, **of_drum), trial)
    check_reynolds_range(state)
    return state, batch_trials.trial_air(name, state, state.gas_flow / (1.0 + state.humidity))
