import ast
import inspect
import json
import pickle
import re
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import ecir
from ecir._definitions import TYPES, definitions
from ecir._messages import python_name
from ecir._node import find_command, find_node
from ecir._process import server


def test_a_warning_points_at_the_call_and_notes_are_kept(flat):
    with pytest.warns(ecir.EcirWarning, match="diverges") as caught:
        rows = ecir.series(flat, sigma=0.5, maturity=30)
    assert caught[0].filename == __file__
    assert caught[0].message.code == rows.warnings[0].code != ""
    assert any("the exact price" in note.message for note in rows.notes)
    with pytest.raises(ecir.EcirError, match="diverges"):
        ecir.series(flat, sigma=0.5, maturity=30, strict=True)


def test_an_error_has_its_code_and_field(flat):
    with pytest.raises(ecir.EcirError) as caught:
        ecir.price(flat, sigma="0.1 *")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.field, str(error)) == ("invalid-formula", "sigma", str(caught.value))


def test_options_are_worded_as_keywords(flat):
    with pytest.raises(ecir.EcirError, match=r"pick_tenor= is for the scenario file, so it needs out="):
        ecir.simulate(flat, horizon=1, pick_tenor=5)
    with pytest.raises(ecir.EcirError, match="first_path") as caught:
        ecir.simulate(flat, horizon=1, first_path=0.5)
    assert caught.value.field == "first_path"
    with pytest.raises(ecir.EcirError, match="did you mean key_rates"):
        ecir.value(flat, "book.csv", keyRates=[2])


def test_each_bad_trade_is_named(flat):
    book = pd.DataFrame({"id": ["A1", "B2", "C3"], "type": ["bond", "bnod", "sawp"], "maturity": 5, "coupon": 0.04})
    with pytest.raises(ecir.EcirError, match=r"(?s)sawp.*A1.*bnod"):
        ecir.value(flat, book)


def test_the_declarations_match_the_commands():
    nodes = ast.walk(ast.parse(Path(ecir.__file__).read_text(encoding="utf-8")))
    declared = {node.name: node.args for node in nodes if isinstance(node, ast.FunctionDef) and node.args.kwarg}
    assert set(declared) == set(definitions()) <= set(ecir.__all__)
    for name, command in definitions().items():
        assert [each.arg for each in declared[name].args] == list(command.arguments)
        assert len(declared[name].defaults) == sum(not each.required for each in command.arguments.values())
        assert {each.type for each in command.options.values()} <= {*TYPES, "client"}


def test_the_keywords_match_the_command_line():
    printed = subprocess.run([find_node(), find_command(), "simulate", "--help"], capture_output=True, check=True)
    flags = {python_name(flag) for flag in re.findall(r"(?m)^  --([\w-]+)", printed.stdout.decode())}
    assert set(inspect.signature(ecir.simulate).parameters) == flags | {"model", "keep_paths", "client"}
    for name in definitions():
        assert not re.search("--[a-z]|standard input", getattr(ecir, name).__doc__)


def test_the_versions_match():
    root = Path(__file__).parents[2]
    version = json.loads((root / "package.json").read_bytes())["version"]
    assert ecir.__version__ == server.request({"command": "describe"}).result["version"] == version
    assert f'version = "{version}"' in (root / "python/pyproject.toml").read_text(encoding="utf-8")
