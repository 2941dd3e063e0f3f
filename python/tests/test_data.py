import datetime
import pickle

import numpy as np
import pandas as pd
import pytest

import ecir
from ecir._tables import table_from


def test_ids_dates_and_gaps_survive(fitted):
    ids = ["007", "1e3", "2030-01-01", 'Zürich, "A"', "NA"]
    maturities = pd.date_range("2030-01-15", periods=5, tz="Asia/Tokyo")
    prices = pd.array([99.5, None, 98, 97, 96], dtype="Float64")
    book = pd.DataFrame({"type": "bond", "maturity": maturities, "coupon": 0.04, "marketPrice": prices})
    book = book.assign(convention="us-treasury").set_index(pd.Index(ids, name="id"))
    rows = ecir.value(fitted, book)
    assert isinstance(rows, pd.DataFrame)
    assert rows["id"].tolist() == ids
    assert rows["oas"].isna().tolist() == [False, True, False, False, False]
    assert ecir.value(fitted, book.iloc[:2])["id"].tolist() == ["007", "1e3"]
    assert ecir.value(fitted, book.rename_axis(None))["id"].tolist() == ids
    flows = ecir.value(fitted, book.iloc[:1], cash_flows=True)
    assert flows["date"].iloc[-1] == pd.Timestamp("2030-01-15")


def test_an_index_is_sent_only_if_it_holds_data():
    rows = pd.DataFrame({"maturity": [1, 2, 5], "rate": [0.03, 0.04, 0.05]})
    assert table_from(rows.iloc[[0, 2]])["columns"] == ["maturity", "rate"]
    assert table_from(rows.set_index("maturity", drop=False))["columns"] == ["maturity", "rate"]
    assert table_from(pd.DataFrame({"2Y": [90, 91]}, index=[1, 5]))["rows"] == [(1, 90), (5, 91)]


@pytest.mark.parametrize(
    "tenors",
    [pd.Index([1, 2, 5], name="maturity"), [1.0, 2.0, 5.0], ["1Y", "2Y", "5Y"], pd.to_timedelta([365, 730, 1825], "D")],
)
def test_a_series_is_a_curve(tenors):
    rates = pd.Series([0.03, 0.035, 0.04], index=tenors, dtype="float32")
    curve = ecir.curve(rates, quotes="zero", compounding="continuous", unit="decimal", date=datetime.date(2025, 1, 2))
    assert curve["quote"].tolist() == [0.03, 0.035, 0.04]
    assert curve["maturity"].iloc[1] == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("dtype", ["float64", "int64", "Float64"])
def test_row_numbers_never_pass_for_tenors_in_silence(dtype):
    rows = pd.DataFrame({"maturity": [0.25, 0.5, 1, 10], "zero rate (%)": pd.array([3, 4, 4, 5], dtype=dtype)})
    rates = rows[rows["maturity"] > 0.3]["zero rate (%)"]
    with pytest.warns(ecir.EcirWarning, match=r"index \(1 to 3\) has no name, and is read as tenors"):
        curve = ecir.curve(rates)
    assert curve["maturity"].tolist() == [1, 2, 3]
    assert [each.code for each in curve.warnings] == ["assumed"]
    with pytest.raises(ecir.EcirError, match="has no name"):
        ecir.curve(rates, strict=True)
    assert ecir.curve(rates.rename_axis("maturity"), strict=True).equals(curve)


def test_a_row_cut_from_a_frame_is_that_row():
    days = pd.to_datetime(["2025-01-02", "2025-01-03"])
    history = pd.DataFrame({"1Y": [4.1, 4.2], "2Y": [4.3, 4.4], "5Y": [4.5, 4.6]}, index=days)
    assert ecir.curve(history.iloc[0], quotes="par").equals(ecir.curve(history, quotes="par", date=days[0]))
    book = pd.DataFrame({"id": ["a", "007"], "coupon (%)": [4.0, 5.0], "maturity": "2030-01-15", "price": 99.5})
    terms = {"date": days[0], "convention": "us-treasury"}
    for row in (book.iloc[1], book.set_index("id").loc["007"]):
        assert ecir.yield_(row, **terms).equals(ecir.yield_(book.iloc[1:], **terms))


def test_a_series_is_a_map():
    book = pd.DataFrame({"coupon (%)": [4.0], "maturity": "2030-01-15", "x": 99.5})
    terms = {"date": "2025-01-02", "convention": "us-treasury"}
    rows = ecir.yield_(book, map=pd.Series({"x": "marketPrice"}), **terms)
    assert rows.equals(ecir.yield_(book.rename(columns={"x": "marketPrice"}), **terms))


def test_numpy_values_are_options(flat):
    rows = ecir.price(flat, maturities=np.arange(1, 3), rate=np.float32(0.1), at=np.int64(0))
    assert rows.equals(ecir.price(**flat, maturities=(1, 2), rate="10%"))
    assert rows["maturity"].dtype == float
    with pytest.raises(ecir.EcirError, match="rate: expected a value, got nan"):
        ecir.price(flat, rate=np.nan)


def test_a_model_is_saved_loaded_and_pickled(fitted, tmp_path):
    fitted.save(tmp_path / "model.json")
    copy = pickle.loads(pickle.dumps(fitted))
    assert copy.rows.equals(fitted.rows)
    assert (copy.notes, copy.chart) == (fitted.notes, fitted.chart)
    for model in (copy, ecir.Model.load(tmp_path / "model.json"), tmp_path / "model.json"):
        assert ecir.price(model).equals(ecir.price(fitted))
    assert [path.name for path in tmp_path.iterdir()] == ["model.json"]


def test_a_chart_shows_in_a_notebook(fitted):
    assert "<svg" in fitted.chart._repr_svg_()
    assert "<table" in fitted._repr_html_()
    assert "<img" in fitted._repr_html_()
    assert type(fitted.rows.head()) is pd.DataFrame


def test_a_large_run_on_threads_writes_parquet_and_sheets(flat, tmp_path):
    one = ecir.simulate(flat, horizon=1, paths=5000, threads=1)
    two = ecir.simulate(flat, horizon=1, paths=5000, threads=2, out=tmp_path / "set.parquet")
    # Paths that go to a file are summed in other blocks, so the rounding differs.
    np.testing.assert_allclose(two, one, rtol=1e-11, atol=1e-17)
    assert (tmp_path / "set.parquet").read_bytes()[-4:] == b"PAR1"
    ecir.price(flat, out=tmp_path / "prices.xlsx")
    assert (tmp_path / "prices.xlsx").read_bytes()[:2] == b"PK"
