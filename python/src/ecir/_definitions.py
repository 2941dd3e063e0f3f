"""Each command's signature and help, from the definitions that the command line gives of itself."""

from __future__ import annotations

import functools
import inspect
import os
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Union

import pandas as pd

from ._messages import python_name
from ._process import server
from ._results import Model

Path = Union[str, "os.PathLike[str]"]
File = Union[Path, pd.DataFrame, pd.Series, Model, Mapping[str, Any], Sequence[Mapping[str, Any]]]

# What stands for each of the protocol's types. A number may be text too, such as "3%", "10Y" or a formula.
TYPES = {
    "boolean": "bool",
    "integer": "int",
    "number": "float | str",
    "time": "float | str",
    "coefficient": "float | str",
    "text": "str",
    "file": "File",
    "output": "Path",
    "map": "Mapping[str, str | None] | File",
}
# The keyword that asks for each part of a result, when it is True.
WANTED_BY = {"svg": "plot", "html": "report", "paths": "keep_paths"}


@dataclass(frozen=True)
class Keyword:
    """An argument or a flag. `key` is its name in a request."""

    key: str
    type: str
    annotation: str
    help: str
    required: bool = False


KEEP_PATHS = Keyword("keepPaths", "boolean", "bool", "give every path too, as NumPy arrays in the result's `paths`")
CLIENT = Keyword("client", "client", "distributed.Client", "draw the paths on this Dask cluster; `out` is a folder")


@dataclass(frozen=True)
class Definition:
    name: str
    help: str
    arguments: dict[str, Keyword]
    options: dict[str, Keyword]
    wants: list[str]

    def signature(self) -> inspect.Signature:
        kinds = (
            (self.arguments, inspect.Parameter.POSITIONAL_OR_KEYWORD),
            (self.options, inspect.Parameter.KEYWORD_ONLY),
        )
        return inspect.Signature(
            [
                inspect.Parameter(name, kind, annotation=each.annotation, default=_default(each))
                for keywords, kind in kinds
                for name, each in keywords.items()
            ]
        )

    def doc(self) -> str:
        lines = [f"{self.help[0].upper()}{self.help[1:]}.", "", "Parameters", "----------"]
        for name, each in {**self.arguments, **self.options}.items():
            lines += [f"{name} : {each.annotation}", textwrap.indent(textwrap.fill(each.help, 76), "    ")]
        return "\n".join(lines)


def _default(keyword: Keyword) -> object:
    return inspect.Parameter.empty if keyword.required else False if keyword.type == "boolean" else None


def _keyword(data: Mapping[str, Any], wants: list[str]) -> Keyword:
    choices = data.get("choices")
    annotation = f"Literal[{', '.join(map(repr, choices))}]" if choices else TYPES.get(data["type"], "Any")
    if data.get("list"):
        annotation = f"{annotation} | Sequence[{annotation}]"
    # Standard input and output belong to the protocol.
    words = re.sub(r"[,;] (or )?- (for standard input|prints )[^;]*", "", data["help"])
    words = re.sub(r"--([a-z][a-z\d-]*)", lambda flag: f"`{python_name(flag[1])}`", words)
    if data["name"] in (WANTED_BY.get(part) for part in wants):
        annotation, words = f"bool | {annotation}", f"{words}; True keeps it on the result, in place of a file"
    if data["name"] == "strict":
        words = "raise an EcirError if there is any warning"
    return Keyword(data["name"], data["type"], annotation, words, data["required"])


def _definition(data: Mapping[str, Any]) -> Definition:
    wants = data["wants"]
    arguments, options = ([_keyword(each, wants) for each in data[kind]] for kind in ("arguments", "options"))
    if "paths" in wants:
        options += [KEEP_PATHS, CLIENT]
    by_name = [{python_name(each.key): each for each in keywords} for keywords in (arguments, options)]
    return Definition(data["name"], data["help"], by_name[0], by_name[1], wants)


@functools.cache
def definitions() -> dict[str, Definition]:
    commands = server.request({"command": "describe"}).result["commands"]
    return {python_name(each["name"]): _definition(each) for each in commands}
