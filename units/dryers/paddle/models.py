"""The two models of the bed, and the parameters that only one of them reads."""

from collections.abc import Collection, Iterator

from units.framework.notice import Notice

MARKOV, TWO_DIMENSIONAL = "markov", "two_dimensional"

UNUSED_BY = {
    MARKOV: (
        "mixing",
        "layers",
        "evaporation_coefficient",
        "thermal_diffusivity",
        "moisture_diffusivity",
    ),
    TWO_DIMENSIONAL: ("cells", "recirculation"),
}


def unused_parameters(model: str, given: Collection[str]) -> Iterator[Notice]:
    """Warn of the other model's parameters. It is no error, so that one case can run on both."""
    unused = [f"'{key}'" for key in UNUSED_BY[model] if key in given]
    if unused:
        other = TWO_DIMENSIONAL if model == MARKOV else MARKOV
        yield Notice(
            "unused_parameter",
            f'model = "{model}" does not use {" or ".join(unused)}. Remove what is unused, or '
            f'set model = "{other}".',
        )
