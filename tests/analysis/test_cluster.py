"""A cluster gives the same result, and says what went wrong where it cannot. All of it runs on loopback."""

import json
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from functools import partial
from operator import truediv

import distributed
import pandas as pd
import pytest
from scenes import street, write_cityjson

import roofsun
from roofsun.analysis import cluster
from roofsun.writers.spool import Spool

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    """Starts a dask process, and ends them all after the test."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


def start_scheduler(dask, folder):
    process, file = (
        dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json"),
        folder / "scheduler.json",
    )
    deadline = time.monotonic() + 120
    while not (file.exists() and file.read_text()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return process, json.loads(file.read_text())["address"]


def test_a_cluster_gives_the_same_result_though_a_worker_dies(dask, town, tmp_path, monkeypatch):
    _, address = start_scheduler(dask, tmp_path)
    workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    put, busy = Spool.put, []
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)

        def put_then_kill(self, key, tables):
            put(self, key, tables)
            if not busy:
                busy.extend(
                    client.has_what().keys() | {w for w, tasks in client.processing().items() if tasks}
                )
                workers[0].kill()

        monkeypatch.setattr(Spool, "put", put_then_kill)
        remote = town.analyze(tile_size=50, scheduler=address, output=tmp_path / "out", format="parquet")
    assert len(busy) == 2
    assert workers[0].poll() is not None
    pd.testing.assert_frame_equal(
        *(r.faces.select_dtypes("number") for r in (remote, town.analyze(tile_size=50)))
    )


@pytest.fixture(scope="module")
def one_worker():
    """The address of a scheduler with one worker, both in this process."""
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as local:
        yield local.scheduler_address


@contextmanager
def slow_link(address, bytes_per_s):
    """The address of a relay whose replies are that slow."""

    def pipe(source, target, delay_per_byte_s):
        with suppress(OSError), source, target:
            while data := source.recv(16384):
                target.sendall(data)
                time.sleep(len(data) * delay_per_byte_s)

    def serve():
        with suppress(OSError):
            while near := server.accept()[0]:
                far = socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])))
                for way in (near, far, 0), (far, near, 1 / bytes_per_s):
                    threading.Thread(target=pipe, args=way, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        yield f"tcp://127.0.0.1:{server.getsockname()[1]}"


def test_a_result_that_takes_seconds_to_arrive(one_worker):
    with slow_link(one_worker, 500_000) as address:
        (result,) = cluster.on_cluster(address, iter([partial(bytes, 1_000_000)]))
    assert len(result) == 1_000_000


def test_a_tile_that_fails_is_named(one_worker, monkeypatch):
    with pytest.raises(roofsun.RoofsunError, match=r"A tile failed .*ZeroDivisionError.*--resume"):
        list(cluster.on_cluster(one_worker, iter([partial(truediv, 1, 0)])))
    monkeypatch.setattr(cluster, "VERSION", "99")
    with pytest.raises(roofsun.RoofsunError, match=r"the worker has roofsun .*, not 99"):
        list(cluster.on_cluster(one_worker, iter([int])))


@pytest.fixture
def analyze(cli, tmp_path):
    return partial(cli, "analyze", write_cityjson(tmp_path / "a.city.json", street()), "--scheduler")


def test_no_worker_is_said_at_once_and_a_lost_scheduler_is_no_full_disk(analyze, dask, tmp_path, monkeypatch):
    scheduler, address = start_scheduler(dask, tmp_path)
    monkeypatch.setattr(cluster, "PATIENCE_S", 0.5)
    printed = analyze(address, status=1).stderr
    assert printed.index("has no worker, so the run waits") < printed.index("has had no worker")

    monkeypatch.setattr(cluster, "PATIENCE_S", 60)
    monkeypatch.setattr(cluster, "CONNECT_S", 2)
    wait = cluster._Cluster._wait_until_done
    monkeypatch.setattr(cluster._Cluster, "_wait_until_done", lambda *given: (scheduler.kill(), wait(*given)))
    printed = analyze(address, "--overwrite", status=1).stderr
    assert f"The scheduler at {address} was lost" in printed
    assert "space" not in printed


def test_a_scheduler_that_does_not_answer_is_named(analyze, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert "nothing answers" in analyze(f"tcp://127.0.0.1:{deaf.getsockname()[1]}", status=2).stderr


def test_without_dask_the_remedy_is_named(analyze, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "roofsun[cluster]" in analyze("tcp://127.0.0.1:1", status=2).stderr
