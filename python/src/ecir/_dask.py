"""Shares a run of `simulate` or `exposure` among a Dask cluster's workers. The server cuts, draws and merges it."""

from __future__ import annotations

import base64
import contextlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ._messages import EcirError
from ._process import Reply, Server, server

# Several to a thread even out the work, and a lost worker then costs little.
SLICES_PER_THREAD = 4
# For a cluster that has yet to grow.
FEWEST_SLICES = 16
# Spark passes over a name that starts with an underscore.
UNFINISHED = "_unfinished"


def _content(file: Any) -> Any:
    """A path as the bytes of its file. Anything else stays, and so does a bad path, for the server to explain."""
    if isinstance(file, list):
        return [_content(item) for item in file]
    if isinstance(file, str) and os.path.isfile(file):
        with contextlib.suppress(OSError):
            return {"name": file, "base64": base64.b64encode(Path(file).read_bytes()).decode()}
    return file


def _with_content(request: Mapping[str, Any]) -> dict[str, Any]:
    commands = server.request({"command": "describe"}).result["commands"]
    flags = next(command["options"] for command in commands if command["name"] == request["command"])
    files = {flag["name"] for flag in flags if flag["type"] in ("file", "map")}
    options = {name: _content(value) if name in files else value for name, value in request["options"].items()}
    return {**request, "arguments": _content(list(request["arguments"])), "options": options}


def _part_name(index: int) -> str:
    return f"part-{index:05}.parquet"


def _step(request: Mapping[str, Any], slices: Mapping[str, Any], folder: Path | None, index: int = 0) -> dict[str, Any]:
    out = folder and str(folder / _part_name(index))
    return {**request, "options": {**request["options"], "out": out}, "slices": slices}


def draw_slice(index: int, request: Mapping[str, Any], count: int, folder: Path | None) -> bytes:
    """On a worker: writes a slice's part, and returns its tallies. Each slice has a server, so threads do not queue."""
    if folder and not folder.is_dir():
        raise EcirError(f"a worker cannot see {folder.parent}; out= must be on a disk that all share", "bad-file", "out")
    with tempfile.TemporaryDirectory(prefix="ecir-") as scratch, contextlib.closing(Server()) as own:
        tallies = Path(scratch, "tallies")
        slices = {"step": "draw", "count": count, "index": index, "tallies": str(tallies)}
        own.request({**_step(request, slices, folder, index), "cwd": scratch})
        return tallies.read_bytes()


def _folder_for(out: str | None) -> Path | None:
    if out is None:
        return None
    if "://" in out or out == "-" or Path(out).suffix.lower() in (".csv", ".txt", ".xlsx", ".json"):
        raise EcirError(f"with client=, out= is a folder for Parquet files, not {out!r}", "invalid-argument", "out")
    folder = Path(out).resolve()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise EcirError(f"{out} must be a new or empty folder, so that two runs are never mixed", "bad-file", "out")
    return folder / UNFINISHED


@contextlib.contextmanager
def _data_set(unfinished: Path | None, count: int) -> Iterator[None]:
    """Moves the parts into place if the work succeeds. Making the subfolder also keeps a second run out."""
    if unfinished is None:
        yield
        return
    try:
        unfinished.mkdir(parents=True)
    except OSError as error:
        raise EcirError(f"cannot write {unfinished.parent}: {error.strerror}", "bad-file", "out") from None
    try:
        yield
        parts = [unfinished / _part_name(index) for index in range(count)]
        if not all(part.is_file() for part in parts):
            raise EcirError(f"some of the workers' parts did not reach {unfinished.parent}", "bad-file", "out")
        for part in parts:
            part.replace(unfinished.parent / part.name)
    finally:
        # Under another name, it gets no more files from slices that are still being drawn.
        with contextlib.suppress(OSError):
            unfinished = unfinished.rename(unfinished.with_name("_discarded"))
        shutil.rmtree(unfinished, ignore_errors=True)


def _gather(futures: list[Any], files: list[str], on_progress: Callable[[float], object] | None) -> None:
    """Saves each slice's tallies, and lets the cluster forget them."""
    for n, (future, file) in enumerate(zip(futures, files)):
        Path(file).write_bytes(future.result())
        future.release()
        if on_progress:
            on_progress((n + 1) / len(files))


def run_on_cluster(
    client: Any, request: Mapping[str, Any], on_progress: Callable[[float], object] | None = None
) -> Reply:
    """As `Server.request`, with `out` a folder. Each model in the request must come with its text."""
    if not all(hasattr(client, name) for name in ("submit", "nthreads", "cancel")):
        raise EcirError(f"client= must be a distributed.Client, not {client!r}", "invalid-argument", "client")
    whole = _with_content({"arguments": [], "options": {}, **request})
    folder = _folder_for(whole["options"].get("out"))
    # The chart and the warnings belong to the merge.
    options = {**whole["options"], "plot": None, "strict": None, "threads": whole["options"].get("threads") or 1}
    sliced = {**whole, "options": options}
    wanted = max(FEWEST_SLICES, SLICES_PER_THREAD * sum(client.nthreads().values()))
    # A cut writes nothing, but it checks that the folder of `out` exists, and a refused run should make none.
    cut = _step(sliced, {"step": "cut", "count": wanted}, folder and Path(tempfile.gettempdir()))
    count = len(server.request(cut).result["slices"])

    with _data_set(folder, count), tempfile.TemporaryDirectory(prefix="ecir-") as scratch:
        files = [os.path.join(scratch, str(index)) for index in range(count)]
        # As a task of its own, the request reaches each worker once, and is made again if a worker is lost.
        shared = client.submit(_Held(sliced).get, pure=False)
        futures = [client.submit(draw_slice, index, shared, count, folder, pure=False) for index in range(count)]
        try:
            _gather(futures, files, on_progress)
        finally:
            client.cancel([shared, *futures])
        return server.request(_step(whole, {"step": "merge", "tallies": files}, folder))


class _Held:
    """Keeps Dask from searching a large table for tasks, and from taking a cell for the key of one."""

    def __init__(self, request: dict[str, Any]) -> None:
        self._request = request

    def get(self) -> dict[str, Any]:
        return self._request
