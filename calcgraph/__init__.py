"""Unit-checked calculations, written out as sheets that show every substitution."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from calcgraph.api.calculation import Calculation, load
    from calcgraph.api.checking import Findings, check
    from calcgraph.api.results import Check, Value
    from calcgraph.diagnostics import CalcError, Problem

__version__ = "0.1.0"

__all__ = [
    "CalcError",
    "Calculation",
    "Check",
    "Findings",
    "Problem",
    "Value",
    "check",
    "load",
]

# Imported on first use, so that `calcgraph --help` does not wait for numpy.
_HOMES = {
    "CalcError": "diagnostics",
    "Calculation": "api.calculation",
    "Check": "api.results",
    "Findings": "api.checking",
    "Problem": "diagnostics",
    "Value": "api.results",
    "check": "api.checking",
    "load": "api.calculation",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'calcgraph' has no attribute '{name}'")
    return getattr(import_module(f"calcgraph.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
