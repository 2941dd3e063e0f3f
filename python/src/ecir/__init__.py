"""The extended Cox-Ingersoll-Ross interest-rate model.

Each command of `ecir` is a function, with its files in order and its flags as keywords:

    model = ecir.fit("treasury.csv", volatilities=grid)
    risk = ecir.value(model, book, risk=True)

`help(ecir.value)` lists a function's keywords. The work is done in a Node process, which starts on first use.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._commands import function_for
from ._definitions import File, definitions
from ._messages import Diagnostic, EcirError, EcirWarning
from ._process import server
from ._results import Chart, Model, Paths, Report, Table

__version__ = "0.3.0"
__all__ = ["Chart", "Diagnostic", "EcirError", "EcirWarning", "File", "Model", "Paths", "Report", "Table", "close"]
__all__ += ["credit", "curve", "estimate", "exposure", "fit", "paper", "price", "series", "simulate", "value", "yield_"]


def close() -> None:
    """Ends the Node process, to free its memory. The next call starts another."""
    server.close()


if TYPE_CHECKING:
    # For editors and type checkers. A test keeps these in step with the commands.
    def price(model: File | None = None, **options: Any) -> Table: ...
    def curve(file: File, **options: Any) -> Table: ...
    def fit(file: File, **options: Any) -> Model: ...
    def estimate(file: File, **options: Any) -> Model: ...
    def credit(model: File, quotes: File, **options: Any) -> Model: ...
    def value(model: File, trades: File | None = None, **options: Any) -> Table: ...
    def yield_(trades: File, **options: Any) -> Table: ...
    def simulate(model: File | None = None, **options: Any) -> Table: ...
    def exposure(model: File, trades: File | None = None, **options: Any) -> Table: ...
    def series(model: File | None = None, **options: Any) -> Table: ...
    def paper(**options: Any) -> Table: ...

else:

    def __getattr__(name: str) -> Any:
        # Tools look for private names in every module, which must not start Node.
        if name.startswith("_") or name not in definitions():
            raise AttributeError(f"module 'ecir' has no attribute {name!r}")
        return globals().setdefault(name, function_for(definitions()[name]))

    def __dir__() -> list[str]:
        return sorted(__all__)
