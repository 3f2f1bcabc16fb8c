"""The answer never depends on where the jobs run, and the progress bar keeps out of scripts."""

import multiprocessing
import os
import signal
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from sage_dfinite import bernstein_sato_polynomial, progress, show_progress, systems
from sage_dfinite.groebner import learning, routes


class Counting(Executor):
    """Passes jobs on, and calls ``event`` before one of them."""

    def __init__(self, executor, event=None):
        self.executor, self.event, self.jobs = executor, event, []

    def submit(self, job, *arguments):
        self.jobs.append(job.__name__)
        future = self.executor.submit(job, *arguments)
        if len(self.jobs) == 2 and self.event:
            self.event()
        return future


def answers(executor):
    def system():
        return systems.lauricella_fa(3, "1/2", ["1/3", "2/5", "3/11"], ["1/7", "4/5", "2/13"])

    return (system().groebner_basis(executor=executor), system().groebner_basis(proof=False, executor=executor),
            bernstein_sato_polynomial("(x*z + y)*(x^4 + y^5)", executor=executor))


@pytest.fixture
def expected(monkeypatch):
    """The plain answers; afterwards even small problems race, lift and are proved in jobs."""
    plain = answers(None)
    monkeypatch.setattr(routes, "SMALL_EFFORT", 0)
    monkeypatch.setattr(routes, "EXACT_STEPS_PER_BATCH", 0)
    monkeypatch.setattr(learning, "HEAD_START", 200_000)
    return plain


def test_threads(expected):
    with ThreadPoolExecutor(3) as pool:
        executor = Counting(pool)
        assert answers(executor) == expected
    assert set(executor.jobs) == {"advance", "replay_modulo", "reconstruct", "confirm_basis"}


def test_processes_of_which_one_is_killed(expected):
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork")) as pool:
        assert answers(pool) == expected
        assert answers(Counting(pool, lambda: os.kill(next(iter(pool._processes)), signal.SIGKILL))) == expected


def test_a_dask_cluster_with_a_worker_killed_on_the_way(expected):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        futures = []
        executor = client.get_executor(pure=False)
        submit = executor.submit
        executor.submit = lambda *arguments: futures.append(submit(*arguments)) or futures[-1]
        assert answers(executor) == expected
        assert futures
        assert all(future.exception() is None for future in futures)
        victim = next(iter(client.run(os.getpid).values()))
        assert answers(Counting(client.get_executor(pure=False), lambda: os.kill(victim, signal.SIGKILL))) == expected
        assert victim not in client.run(os.getpid, on_error="ignore").values()


@pytest.mark.parametrize(("setting", "shown"), [(None, False), (False, False), (True, True)])
def test_the_progress_bar(setting, shown, capsys, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "REFRESH", 0)
    show_progress(setting)
    try:
        bernstein_sato_polynomial("(x*z + y)*(x^4 + y^5)")
    finally:
        show_progress(None)
    printed = capsys.readouterr()
    assert not printed.out
    assert ("degree" in printed.err and "primes" in printed.err) if shown else not printed.err
