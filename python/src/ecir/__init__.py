"""The extended Cox-Ingersoll-Ross interest-rate model."""

from ._messages import Diagnostic, EcirError, EcirWarning

__all__ = ["Diagnostic", "EcirError", "EcirWarning"]
