"""Processes and a cluster give the results of a single process."""

import os
import signal

import numpy as np
import pytest
from distributed import LocalCluster

import horoball as hb

CLAIMS = """
import horoball as hb
import horoball_derive as hd

triangle = hd.claim([hb.Hyperboloid(2), hb.SPD(2)], x=hd.Point(), y=hd.Point(), samples=100)

@triangle
def true(M, x, y):
    return M.dist(x, y), M.dist(x, M.origin) + M.dist(y, M.origin)

@triangle
def false(M, x, y):
    return M.dist(x, y), M.dist(x, M.origin) + 1

line = hd.statement("cosh(z) >= 1")
"""


@pytest.fixture(scope="module")
def field():
    roots = np.random.default_rng(0).standard_normal((40, 25, 20, 2, 2))
    tensors = roots @ roots.swapaxes(3, 4) + np.eye(2)
    tensors[::7, ::3, ::5] = np.nan
    tensors[11:14] = 0
    return tensors, hb.filter_field(tensors).field


def test_jobs(command, field, tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS)
    words = "check", tmp_path / "mine.py", "wl.eq-9", "hirai.theorem-4.1", "--json"
    alone, together = command(*words), command(*words, "--jobs", 2)
    assert (alone.exit_code, alone.stdout) == (1, together.stdout)
    np.save(tmp_path / "in.npy", field[0])
    assert command("filter", tmp_path / "in.npy", "--out", tmp_path / "out.npy", "--jobs", 2).exit_code == 0
    assert np.array_equal(np.load(tmp_path / "out.npy"), field[1], equal_nan=True)
    (tmp_path / "mine.py").write_text(CLAIMS.replace("+ 1", "+ typo"))
    assert "line 13: NameError" in command("check", tmp_path / "mine.py", "--jobs", 2).stderr


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_cluster_that_loses_a_worker(command, field, tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS)
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path, "silence_logs": 60}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options
    ) as cluster:
        doomed, calls = cluster.workers[0], []
        lost = doomed.worker_address

        def lose_one(done, total):
            if not calls:
                os.kill(doomed.pid, signal.SIGKILL)
            calls.append(done)

        found = hb.filter_field(field[0], progress=lose_one, scheduler=cluster.scheduler_address)
        assert len(calls) > 4
        assert lost not in cluster.scheduler.workers
        assert np.array_equal(found.field, field[1], equal_nan=True)
        words = "check", tmp_path / "mine.py", "--json"
        assert command(*words, "--scheduler", cluster.scheduler_address).stdout == command(*words).stdout


def test_bad_options(command):
    for options in (("--jobs", 0), ("--jobs", 2, "--scheduler", "tcp://127.0.0.1:1"), ("--scheduler", "none://here")):
        result = command("check", "wl.eq-9", *options)
        assert (result.exit_code, result.stderr.startswith(f"error: {options[0]}")) == (2, True)
