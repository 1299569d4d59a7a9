"""Seeded random lines of the real units, sized from no guesses. All of them are synthetic.

line = line_of(7)
assert size(line).passed and refuse(line).passed
"""

from tests.solver.real_lines.judging import Outcome, refuse, size
from tests.solver.real_lines.lines import FAMILIES, Line, family_of, line_of

__all__ = ["FAMILIES", "Line", "Outcome", "family_of", "line_of", "refuse", "size"]
