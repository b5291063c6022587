"""Physics: numbers and arrays in, arrays out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from simcore.conduction.plain import (
        convolve,
        layered_wall,
        response_factors,
        roots,
        transfer_matrix,
    )

__all__ = ["convolve", "layered_wall", "response_factors", "roots", "transfer_matrix"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that `railload --help` loads nothing heavy."""
    if name not in __all__:
        raise AttributeError(f"module 'simcore' has no attribute {name!r}")
    return getattr(import_module("simcore.conduction.plain"), name)


def __dir__() -> list[str]:
    return __all__
