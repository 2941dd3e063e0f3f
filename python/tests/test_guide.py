"""The guide's jobs give from Python what they give from the command, to the last digit."""

import json
import shlex
import shutil
import subprocess

import pandas as pd
import pytest

import ecir
from ecir._node import find_command, find_node

pytestmark = pytest.mark.filterwarnings("ignore::ecir.EcirWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, examples):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def read(name):
    return pd.read_csv(name, comment="#", float_precision="round_trip")


def assert_same(rows, line):
    words = [find_node(), find_command(), *shlex.split(line), "--format", "json"]
    printed = subprocess.run(words, capture_output=True, encoding="utf-8", check=True)
    expected = pd.DataFrame(json.loads(printed.stdout))
    assert len(rows) > 0
    assert set(expected) <= set(rows)
    for name, column in rows.items():
        cells = column.dt.strftime("%Y-%m-%d") if column.dtype.kind == "M" else column
        assert cells.dropna().to_dict() == expected.get(name, pd.Series(dtype=float)).dropna().to_dict(), name
    assert len(rows.warnings) == sum(line.startswith("warning:") for line in printed.stderr.splitlines())


def test_a_researcher():
    model = {"r0": "3%", "kappa": 0.1, "theta": "4%", "sigma": "0.1 + 0.1*exp(-t/5)"}
    flags = '--r0 3% --kappa 0.1 --theta 4% --sigma "0.1 + 0.1*exp(-t/5)"'
    assert_same(ecir.price(**model, maturities=[1, 10, 30]), f"price {flags} --maturities 1,10,30")
    assert_same(ecir.series(**model, maturity=30, order=6), f"series {flags} --maturity 30 --order 6")
    columns = ["volatility", "partialSum", "monteCarloPrice"]
    assert_same(ecir.paper(paths=1000, columns=columns), f"paper --paths 1000 --columns {','.join(columns)}")


def test_a_desk(fitted):
    assert_same(fitted.rows, "fit treasury.csv --volatilities volatilities.csv --out model.json")
    assert ecir.Model.load("model.json") == fitted
    risk = ecir.value(fitted, read("book.csv"), risk=True, total=True, key_rates=[2, 5, 10], tolerance=1e-4)
    assert_same(risk, "value model.json book.csv --risk --total --key-rates 2,5,10 --tolerance 1e-4")
    credit = ecir.credit(fitted, read("cds-quotes.csv"))
    assert_same(credit.rows, "credit model.json cds-quotes.csv --out credit.json")
    profile = ecir.exposure(
        fitted, read("counterparties.csv"), credit=credit, horizon=12, every=24, paths=500, keep_paths=True
    )
    assert_same(profile, "exposure model.json counterparties.csv --credit credit.json --horizon 12 --every 24 --paths 500")
    assert profile.paths.counterparties == ["ACME", "BOLT", "CRUX"]
    assert profile.paths["value"].mean(axis=0).ravel() == pytest.approx(profile["meanValue"].to_numpy())


def test_an_actuary():
    history = pd.read_csv("curves.csv", comment="#", index_col=0, parse_dates=True).rename_axis(None)
    # The file says this in a comment, which pandas drops.
    kind = {"quotes": "zero", "unit": "percent"}
    base = ecir.estimate(history, factors=2, compounding="continuous", **kind)
    assert_same(base.rows, "estimate curves.csv --factors 2 --out base.json")
    model = ecir.fit(history, model=base, long_run_rate="3.5%", compounding="continuous", **kind)
    assert_same(model.rows, "fit curves.csv --model base.json --long-run-rate 3.5% --out model.json")
    options = {"measure": "real-world", "horizon": 30, "every": 12, "paths": 500, "tenors": [1, 10]}
    summary = ecir.simulate(model, **options, **kind, history=history, report=True, keep_paths=True)
    flags = "--measure real-world --horizon 30 --every 12 --paths 500 --tenors 1,10 --history curves.csv"
    assert_same(summary, f"simulate model.json {flags} --out set.csv")
    written = read("set.csv")
    assert len(summary.paths) > 2
    for name, values in summary.paths.items():
        assert values.shape == (500, 31)
        assert values.ravel().tolist() == written[name].tolist()
    assert summary.report.text.lower().startswith("<!doctype html")
    assert "<iframe" in summary._repr_html_()
