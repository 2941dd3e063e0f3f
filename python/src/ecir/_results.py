"""What the commands return."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import os
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._messages import Diagnostic
from ._tables import columns_from


@dataclass(frozen=True)
class _Document:
    text: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file, whole or not at all."""
        target = Path(path).resolve()
        unfinished = target.with_name(f".{target.name}.{uuid.uuid4().hex}")
        try:
            unfinished.write_bytes(self.text.encode())
            unfinished.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            unfinished.unlink(missing_ok=True)


class Chart(_Document):
    """A chart, whose `text` is SVG."""

    def _repr_svg_(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f'<img alt="chart" src="data:image/svg+xml;base64,{base64.b64encode(self.text.encode()).decode()}">'


class Report(_Document):
    """The tests of a scenario set, whose `text` is a web page."""

    def _repr_html_(self) -> str:
        # In a frame, the page's styles do not reach the notebook.
        style = "width:100%;height:40em;border:0;background:white"
        return f'<iframe sandbox title="report" style="{style}" srcdoc="{html.escape(self.text)}"></iframe>'


class Paths(Mapping[str, np.ndarray]):
    """An array for each column of the scenario file, by path, by counterparty for an exposure, and by time."""

    def __init__(self, about: Mapping[str, Any]) -> None:
        try:
            values = np.fromfile(about["file"], dtype="<f8").reshape(about["shape"])
        finally:
            os.unlink(about["file"])
        self._arrays: dict[str, np.ndarray] = dict(zip(about["names"], values))
        self.times: np.ndarray = np.array(about["times"], dtype=float)
        self.indices: np.ndarray = np.array(about["paths"], dtype=np.int64)
        self.counterparties: list[str] | None = about.get("counterparties")

    def __getitem__(self, name: str) -> np.ndarray:
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"<ecir.Paths of {', '.join(self)}: {len(self.indices)} paths at {len(self.times)} times>"


class Table(pd.DataFrame):
    """A command's rows, and what came with them. Whatever pandas makes from it is a plain DataFrame."""

    _metadata = ["notes", "warnings", "chart", "report", "paths"]  # noqa: RUF012
    notes: tuple[Diagnostic, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    chart: Chart | None = None
    report: Report | None = None
    paths: Paths | None = None

    def _repr_html_(self) -> str | None:
        rows = pd.DataFrame(self)._repr_html_()  # pyright: ignore[reportCallIssue]
        return rows and rows + "".join(part._repr_html_() for part in (self.chart, self.report) if part)


def table_of(result: Mapping[str, Any], diagnostics: list[Diagnostic]) -> Table:
    paths = Paths(result["paths"]) if result.get("paths") else None
    table = Table(columns_from(result))
    table.notes = tuple(each for each in diagnostics if each.severity == "note")
    table.warnings = tuple(each for each in diagnostics if each.severity != "note")
    table.chart = Chart(result["svg"]) if "svg" in result else None
    table.report = Report(result["html"]) if "html" in result else None
    table.paths = paths
    return table


@dataclass(frozen=True, repr=False)
class Model(_Document):
    """A model or a credit file, whose `text` is JSON. `rows` are those of the command that made it, if one did."""

    rows: Table = field(default_factory=Table, compare=False)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Model:
        """Reads a saved model or credit file. It is checked when a command uses it."""
        content = Path(path).read_bytes()
        return cls(content.decode(json.detect_encoding(content)))

    @property
    def key(self) -> str:
        """The digest of its text, under which the Node process keeps it compiled."""
        return hashlib.sha256(self.text.encode()).hexdigest()

    @property
    def notes(self) -> tuple[Diagnostic, ...]:
        return self.rows.notes

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        return self.rows.warnings

    @property
    def chart(self) -> Chart | None:
        return self.rows.chart

    def __repr__(self) -> str:
        return f"<ecir.Model {self.key[:8]}, with {len(self.rows)} rows>"

    def _repr_html_(self) -> str | None:
        return None if self.rows.empty else self.rows._repr_html_()
