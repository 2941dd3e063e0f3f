"""Python's values and DataFrames as the protocol's JSON, and its rows as DataFrames."""

from __future__ import annotations

import datetime
import decimal
import math
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

DATE = re.compile(r"\d{4}-\d\d-\d\d")
# These hold the user's own names, which stay as they are even if they look like dates.
NAMES = ("id", "issuer", "counterparty")
# JSON does not tell 1 from 1.0. Any other column of numbers is of floats, whatever its values happen to be.
COUNTS = ("order", "terms", "path")


def plain(value: Any) -> Any:
    """The value as JSON can hold it. Anything missing is None, and a time is its day in its own zone."""
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, (float, np.floating, decimal.Decimal)):
        # Through its digits, a float32's 0.1 is 0.1, and not 0.10000000149.
        number = float(value) if isinstance(value, float) else float(str(value))
        return number if math.isfinite(number) else None if math.isnan(number) else str(number)
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else str(value.astype("datetime64[D]"))
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, datetime.timedelta):
        return f"{value / datetime.timedelta(days=1):.15g}D"
    if isinstance(value, (np.integer, np.bool_)) and not isinstance(value, np.timedelta64):
        return value.item()
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return plain(value[()])
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(item) for item in value]
    return str(value)


def _header(label: Any) -> str:
    return " ".join(map(_header, label)).strip() if isinstance(label, tuple) else str(plain(label))


def _frame(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A Series is a column, unless it was cut out as a row: then a date names it, or it mixes text and numbers."""
    if isinstance(data, pd.DataFrame):
        return data
    if data.name is None:
        return data.to_frame("value")
    is_record = data.index.inferred_type == "string" and infer_dtype(data) in ("mixed", "mixed-integer")
    return data.to_frame().T if is_record or isinstance(data.name, (datetime.date, pd.Period)) else data.to_frame()


def guesses_tenors(data: pd.DataFrame | pd.Series) -> bool:
    """Whether an unnamed index of whole numbers is sent as tenors, though a filter leaves row numbers just like it.

    It is sent if no column could be the tenors: beside a lone column of numbers, or down the side of a grid.
    """
    frame = _frame(data)
    index = frame.index
    if index.names != [None] or index.dtype.kind not in "iu" or index.equals(pd.RangeIndex(len(frame))) or frame.empty:
        return False
    is_lone = frame.shape[1] == 1 and frame.dtypes.iloc[0].kind in "iuf"
    return is_lone or all(_header(label)[:1].isdigit() for label in frame.columns)


def _index_columns(frame: pd.DataFrame, headers: list[str], unnamed: str) -> list[tuple[str, pd.Index]]:
    """The levels of the index that hold data, and not just the numbers of the rows."""
    columns = []
    for position, name in enumerate(frame.index.names):
        level = frame.index.get_level_values(position)
        if name is not None:
            columns.append((_header(name), level))
        elif level.inferred_type in ("datetime64", "datetime", "date", "period"):
            columns.append(("date", level))
        elif level.dtype.kind not in "iu" or guesses_tenors(frame):
            columns.append((unnamed if level.inferred_type == "string" else "", level))
    return [(header, level) for header, level in columns if header not in headers]


def table_from(data: pd.DataFrame | pd.Series, unnamed: str = "") -> dict[str, Any]:
    """`unnamed` is the header for an index of text that has no name."""
    frame = _frame(data)
    headers = [_header(label) for label in frame.columns]
    columns = [*_index_columns(frame, headers, unnamed), *zip(headers, (column for _, column in frame.items()))]
    cells = [plain(column.to_numpy() if column.dtype == np.float32 else column.tolist()) for _, column in columns]
    return {"columns": [header for header, _ in columns], "rows": list(zip(*cells))}


def _column(name: str, cells: list[Any]) -> Any:
    present = [cell for cell in cells if cell is not None]
    kinds = set(map(type, present))
    if name not in NAMES:
        if kinds == {bool} or (kinds == {int} and name in COUNTS):
            return np.array(cells)
        if kinds <= {int, float}:
            return np.array(cells, dtype=float)
        # Nanoseconds, which pandas 1.5 counts in, run out in 2262.
        if kinds == {str} and all(DATE.fullmatch(cell) and "1678" < cell < "2262" for cell in present):
            return np.array(cells, dtype="datetime64[ns]")
    return np.array(cells, dtype=object)


def columns_from(result: Mapping[str, Any]) -> dict[str, Any]:
    """Each column of a result as an array."""
    rows = result.get("rows", [])
    return {name: _column(name, [row[n] for row in rows]) for n, name in enumerate(result.get("columns", []))}
