"""Off-policy policy evaluation: rank policies, value one, and compare learning algorithms.

Each function runs the command of its name in the tool that comes with this package. The tool's options are keywords,
with _ for -, and `rgtd COMMAND --help` lists them.
"""

from ._commands import learn, rank, run, solve
from ._errors import InputError, RgtdWarning, ToolError
from ._results import Interval, Learning, Ranking, Result, Sweep, Value
from ._theory import Theory

__all__ = [
    "InputError",
    "Interval",
    "Learning",
    "Ranking",
    "Result",
    "RgtdWarning",
    "Sweep",
    "Theory",
    "ToolError",
    "Value",
    "learn",
    "rank",
    "run",
    "solve",
]
