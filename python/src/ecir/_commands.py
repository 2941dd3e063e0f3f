"""Makes a function of each command."""

from __future__ import annotations

import difflib
import json
import os
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from ._definitions import WANTED_BY, Definition, Keyword
from ._messages import Diagnostic, EcirError, EcirWarning, diagnostic_from, python_name
from ._process import Reply, server
from ._progress import ProgressLine, is_watched
from ._results import Model, Table, table_of
from ._tables import guesses_tenors, plain, table_from

# The files whose rows have ids. A table in the model's place is the trades, when keywords stand in for the model.
BOOKS = ("trades", "bonds", "model")


def _file(value: Any, name: str) -> Any:
    if value is None or isinstance(value, (str, os.PathLike)):
        return plain(value)
    if isinstance(value, Model):
        # With its text each time, a model outlives the process that made it.
        return {"model": value.key, "text": value.text}
    if isinstance(value, (pd.DataFrame, pd.Series)):
        return {"table": table_from(value, "id" if name in BOOKS else "")}
    if isinstance(value, (Mapping, list, tuple)):
        return {"text": json.dumps(plain(value)), "name": name}
    expected = "a path, a DataFrame, a Model, or a dict or list as in a JSON file"
    raise EcirError(f"{name}: expected {expected}, got {type(value).__name__}", "usage", name)


def _option(keyword: Keyword, value: Any, name: str) -> Any:
    if keyword.type == "file" or (keyword.type == "map" and isinstance(value, pd.DataFrame)):
        return _file(value, name)
    sent = plain(value.to_dict() if keyword.type == "map" and isinstance(value, pd.Series) else value)
    # Null would mean that the keyword was not given, and its default would be used.
    if sent is None:
        raise EcirError(f"{name}: expected a value, got {value}", "usage", name)
    return sent


def _check_names(command: Definition, files: tuple[Any, ...], keywords: Mapping[str, Any]) -> None:
    called = f"{python_name(command.name)}()"
    if len(files) > len(command.arguments):
        expected = " and ".join(command.arguments) or "nothing"
        raise EcirError(f"{called} takes {expected} by position, and the rest as keywords", "usage")
    for name in keywords:
        if name in list(command.arguments)[: len(files)]:
            raise EcirError(f"{called} got {name} twice", "usage", name)
        if name not in command.options and name not in command.arguments:
            near = difflib.get_close_matches(name, [*command.arguments, *command.options], 1)
            hint = f"; did you mean {near[0]}?" if near else ""
            raise EcirError(f"{called} has no keyword {name}{hint}", "usage", name)


def _request(command: Definition, files: tuple[Any, ...], keywords: Mapping[str, Any]) -> dict[str, Any]:
    given = {**dict(zip(command.arguments, files)), **keywords}
    wants = []
    for part in command.wants:
        if part in WANTED_BY and isinstance(plain(given.get(WANTED_BY[part])), bool) and given.pop(WANTED_BY[part]):
            wants.append(part)
    return {
        "command": command.name,
        "arguments": [_file(given.get(name), name) for name in command.arguments],
        "options": {
            keyword.key: _option(keyword, given[name], name)
            for name, keyword in command.options.items()
            if given.get(name) is not None
        },
        "wants": wants,
    }


def _doubts(command: Definition, files: tuple[Any, ...], keywords: Mapping[str, Any]) -> list[Diagnostic]:
    """The guesses made in sending tables, which the command cannot know of."""
    given = {**dict(zip(command.arguments, files)), **keywords}
    doubts = []
    for name, keyword in {**command.arguments, **command.options}.items():
        value = given.get(name)
        if keyword.type == "file" and isinstance(value, (pd.DataFrame, pd.Series)) and guesses_tenors(value):
            message = (
                f"{name}: the index ({value.index[0]} to {value.index[-1]}) has no name, and is read as tenors or labels, "
                'not as row numbers; name it, as with rename_axis("maturity"), or drop it'
            )
            if keywords.get("strict"):
                raise EcirError(message, "strict", name)
            doubts.append(Diagnostic("warning", "assumed", message))
    return doubts


def _send(request: dict[str, Any], client: Any) -> Reply:
    line = ProgressLine(f"ecir {request['command']}")
    on_progress = line if is_watched() else None
    try:
        if client is None:
            return server.request(request, on_progress)
        from ._dask import run_on_cluster

        return run_on_cluster(client, request, on_progress)
    finally:
        line.clear()


def function_for(command: Definition) -> Callable[..., Table | Model]:
    def function(*files: Any, **keywords: Any) -> Table | Model:
        _check_names(command, files, keywords)
        client = keywords.pop("client", None)
        doubts = _doubts(command, files, keywords)
        try:
            reply = _send(_request(command, files, keywords), client)
        except EcirError as error:
            if error.field and python_name(error.field) in command.options:
                error.field = python_name(error.field)
            raise
        rows = table_of(reply.result, [*doubts, *map(diagnostic_from, reply.diagnostics)])
        for each in rows.warnings:
            warnings.warn(EcirWarning(each.message, each.code), stacklevel=2)
        return Model(reply.result["model"]["text"], rows) if "model" in reply.result else rows

    function.__name__ = function.__qualname__ = python_name(command.name)
    function.__module__ = "ecir"
    function.__doc__ = command.doc()
    function.__dict__["__signature__"] = command.signature()
    return function
