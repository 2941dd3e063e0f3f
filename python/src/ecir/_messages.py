"""Errors, warnings and notes, with each option worded as its keyword."""

from __future__ import annotations

import keyword
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


class EcirError(Exception):
    """A call failed. `code` says why, and is stable. `field` is the field, keyword or column at fault, or None."""

    def __init__(self, message: str, code: str = "failed", field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.field = field


class EcirWarning(UserWarning):
    """A doubt about a result. `code` says of what kind, and is stable."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Diagnostic:
    """A warning or a note."""

    severity: str
    code: str
    message: str


def python_name(name: str) -> str:
    """`keyRates` and `key-rates` are `key_rates`. A word that Python reserves gains an underscore, as in `from_`."""
    snake = re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name).replace("-", "_")
    return snake + "_" if keyword.iskeyword(snake) else snake


def _word(part: str | Mapping[str, Any]) -> str:
    if isinstance(part, str):
        return part
    if part["kind"] == "command":
        return f"ecir.{python_name(part['name'])}()"
    if part["kind"] != "option":
        return part["name"]
    name = python_name(part["name"])
    return " or ".join(f'{name}="{value}"' for value in part.get("values", ())) or f"{name}="


def worded(message: Mapping[str, Any]) -> str:
    return "".join(_word(part) for part in message.get("parts") or [message["message"]])


def diagnostic_from(data: Mapping[str, Any]) -> Diagnostic:
    return Diagnostic(data["severity"], data["code"], worded(data))


def error_from(data: Mapping[str, Any], earlier: Sequence[Mapping[str, Any]] = ()) -> EcirError:
    """The warnings and bad trades that came before an error follow its message, since they may be its cause."""
    causes = [f"{each['severity']}: {worded(each)}" for each in earlier if each["severity"] != "note"]
    return EcirError("\n".join([worded(data), *causes]), data["code"], data.get("field"))
