"""Runs on a real cluster of two worker processes, against the same runs in one process."""

import json
import os
import signal
import subprocess
import warnings
from pathlib import Path

import pandas as pd
import pytest

import ecir
from ecir import _dask
from ecir._node import find_node
from ecir._process import server

distributed = pytest.importorskip("distributed")

CHECKOUT = Path(__file__).resolve().parents[2]
EXAMPLES = CHECKOUT / "examples"
MODEL = {"r0": 0.03, "kappa": 0.3, "theta": 0.04, "sigma": 0.1}
RUN = {**MODEL, "horizon": 2, "every": 12, "paths": 2500}
LOOPBACK = "127.0.0.1"

READ_PARQUET = """
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
const read = async (path) => parquetReadObjects({ file: await asyncBufferFromFile(path) });
const rows = (await Promise.all(process.argv.slice(1).map(read))).flat();
console.log(JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    import dask

    # A busy machine must not be taken for a lost worker.
    patient = {"distributed.comm.timeouts.connect": "300s", "distributed.comm.timeouts.tcp": "300s"}
    # LocalCluster would serve its status pages on every interface, even with no dashboard.
    local = {"host": LOOPBACK, "dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    worker = {"cls": distributed.Nanny, "options": {**local, "nthreads": 1, "memory_limit": 0}}
    scheduler = {"cls": distributed.Scheduler, "options": {**local, "port": 0}}
    with dask.config.set({**patient, "temporary-directory": str(tmp_path_factory.mktemp("cluster"))}):
        cluster = distributed.SpecCluster(workers={0: worker, 1: worker}, scheduler=scheduler)
        with cluster, distributed.Client(cluster) as client:
            yield client


@pytest.fixture(autouse=True)
def quiet():
    """The tests compare the warnings that are kept on each result."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ecir.EcirWarning)
        yield


def read_parquet(*files):
    command = [find_node(), "--input-type=module", "-e", READ_PARQUET, *map(str, files)]
    return pd.DataFrame(json.loads(subprocess.run(command, cwd=CHECKOUT, stdout=subprocess.PIPE, check=True).stdout))


def assert_same_summary(sliced, whole):
    assert len(whole) > 1
    pd.testing.assert_frame_equal(pd.DataFrame(sliced), pd.DataFrame(whole), rtol=1e-10, atol=1e-14)
    assert (sliced.warnings, sliced.notes) == (whole.warnings, whole.notes)


def assert_same_paths(folder, file, count):
    assert sorted(os.listdir(folder)) == [f"part-{index:05}.parquet" for index in range(count)]
    pd.testing.assert_frame_equal(read_parquet(*sorted(folder.iterdir())), read_parquet(file), check_exact=True)


def test_simulate_equals_one_process(client, tmp_path, monkeypatch):
    # The workers have another working folder, so they can only be given the content of this file.
    monkeypatch.chdir(EXAMPLES)
    run = {"horizon": 2, "every": 12, "paths": 2500, "first_path": 6, "antithetic": True, "tenors": [1, 10]}
    whole = ecir.simulate("factors.json", **run, out=tmp_path / "whole.parquet")
    sliced = ecir.simulate("factors.json", **run, out=tmp_path / "set", client=client, plot=True)
    assert_same_summary(sliced, whole)
    assert_same_paths(tmp_path / "set", tmp_path / "whole.parquet", 3)
    assert "<svg" in sliced.chart.text


def test_the_self_test_is_of_all_the_paths(client):
    run = {**MODEL, "r0": 0.1, "kappa": 1, "horizon": 4, "steps": 2, "scheme": "euler", "paths": 2000}
    whole = ecir.simulate(**run)
    assert any("more than chance allows" in each.message for each in whole.warnings)
    assert_same_summary(ecir.simulate(**run, client=client), whole)


def test_exposure_and_its_shares_equal_one_process(client, tmp_path):
    model = ecir.fit(EXAMPLES / "treasury.csv", kappa=0.2, sigma=0.05)
    credit = ecir.credit(model, EXAMPLES / "cds-quotes.csv")
    book = pd.read_csv(EXAMPLES / "counterparties.csv")
    run = {"credit": credit, "horizon": 2, "every": 12, "paths": 1100, "antithetic": True}
    whole = ecir.exposure(model, book, **run, out=tmp_path / "whole.parquet")
    assert whole["cva"].max() > 0
    assert_same_summary(ecir.exposure(model, book, **run, out=tmp_path / "set", client=client), whole)
    assert_same_paths(tmp_path / "set", tmp_path / "whole.parquet", 3)
    shares = ecir.exposure(model, book, **run, shares=True)
    assert_same_summary(ecir.exposure(model, book, **run, shares=True, client=client), shares)


def test_a_worker_is_killed_midway(client, tmp_path, monkeypatch):
    killed = tmp_path / "killed"

    def draw_then_die(index, request, count, folder):
        from ecir._dask import draw_slice

        tallies = draw_slice(index, request, count, folder)
        if index == 1 and not killed.exists():
            (folder / "part-00001.parquet").write_bytes(b"cut short")
            (folder / ".part-00001.parquet.partial").touch()
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return tallies

    monkeypatch.setattr(_dask, "draw_slice", draw_then_die)
    sliced = ecir.simulate(**RUN, out=tmp_path / "set", client=client)
    assert killed.exists()
    assert_same_summary(sliced, ecir.simulate(**RUN, out=tmp_path / "whole.parquet"))
    assert_same_paths(tmp_path / "set", tmp_path / "whole.parquet", 3)
    client.wait_for_workers(2, timeout=300)


def test_an_earlier_run_is_refused_and_kept(client, tmp_path):
    (tmp_path / "part-00007.parquet").write_text("earlier")
    with pytest.raises(ecir.EcirError, match="new or empty folder"):
        ecir.simulate(**RUN, out=tmp_path, client=client)
    assert os.listdir(tmp_path) == ["part-00007.parquet"]


def test_a_failed_run_leaves_no_parts(client, tmp_path):
    with pytest.raises(ecir.EcirError, match="nonesuch") as caught:
        ecir.simulate(**{**RUN, "paths": 10}, columns=["nonesuch"], out=tmp_path, client=client)
    assert caught.value.code == "invalid-argument"
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"pick": 10}, "pick= needs all the paths"),
        ({"report": "report.html"}, "report= needs all the paths"),
        ({"report": True}, "gives no report"),
        ({"layout": "wide"}, "cut into slices"),
        ({"out": "set.csv"}, "folder for Parquet files"),
    ],
)
def test_what_cannot_be_sliced_is_refused(client, tmp_path, monkeypatch, keywords, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ecir.EcirError, match=words):
        ecir.simulate(**RUN, **{"out": "set", **keywords}, client=client)
    assert os.listdir(tmp_path) == []


def test_a_merge_needs_each_slice_of_the_same_run_once(tmp_path):
    def step(slices, **options):
        return server.request({"command": "simulate", "options": {**RUN, **options}, "slices": slices}).result

    first, second = files = [str(tmp_path / name) for name in "ab"]
    for index, file in enumerate(files):
        step({"step": "draw", "count": 2, "index": index, "tallies": file})
    assert len(step({"step": "merge", "tallies": files})["rows"]) == 3
    for wrong in ([first], [first, first], [first, second, second]):
        with pytest.raises(ecir.EcirError, match="each path of the run once"):
            step({"step": "merge", "tallies": wrong})
    with pytest.raises(ecir.EcirError, match="another run"):
        step({"step": "merge", "tallies": files}, seed=2)
