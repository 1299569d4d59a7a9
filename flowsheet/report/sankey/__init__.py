"""Sankey diagrams of a solved plant: `flows` says what flows, `layout` where, `drawing` draws."""

from flowsheet.report.sankey.drawing import sankey_svg
from flowsheet.report.sankey.flows import Sankey, sankeys_of

__all__ = ["Sankey", "sankey_svg", "sankeys_of"]
