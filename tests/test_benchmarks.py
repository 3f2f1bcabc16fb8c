"""The benchmark notices wrong answers, failures and time-outs, and its suites run."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.measure import Run, measure
from benchmarks.peers import SINGULAR, Script
from benchmarks.report import Report, Table
from benchmarks.session import Patience, Row, Session, mean_speedup, slowest, speedups, worst_speedup
from benchmarks.suites import SUITES

ROOT = Path(__file__).parent.parent

needs_singular = pytest.mark.skipif(SINGULAR.command is None, reason="Singular's program is not installed")


def calling(function, *arguments):
    return lambda: function(*arguments), str


def run_python(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, env={**os.environ, **environment}, text=True,
                          capture_output=True, timeout=300, check=False)


def test_a_job_runs_in_another_process():
    run = measure(calling, (os.getpid,), 60)
    assert run.finished
    assert int(run.answer) != os.getpid()


def test_time_outs_errors_and_crashes_are_told_apart():
    assert measure(calling, (time.sleep, 60), 0.05).stopped
    assert "ZeroDivisionError" in measure(calling, (divmod, 1, 0), 60).error
    assert "without an answer" in measure(calling, (os._exit, 1), 60).error


@needs_singular
def test_a_peer_is_stopped_and_its_errors_are_seen():
    assert Script(SINGULAR, "", "while (1) { }", "1").run(0.05).stopped
    assert "nonsense" in Script(SINGULAR, "", "nonsense(1);", "1").run(60).error


@needs_singular
def test_answers_that_differ_are_a_fault():
    session = Session()
    ours = [session.ours(calling, pow, 2, 5)]
    session.row("same", ours, [Script(SINGULAR, "", "int k = 2^5;", "k")], expected="32")
    assert not session.faults
    session.row("peer", ours, [Script(SINGULAR, "", "int k = 5^2;", "k")])
    session.row("known", ours, expected="25")
    assert [fault.partition(":")[0] for fault in session.faults] == ["peer", "known"]


def test_targets_count_time_outs_against_the_package():
    stopped = Run(10, stopped=True)
    rows = [Row("quick peer", [Run(1)], {"A": Run(0.1)}), Row("two peers", [Run(1)], {"A": Run(4), "B": stopped}),
            Row("bound", [Run(0.1)], {"A": stopped}), Row("no information", [Run(30)], {"A": stopped})]
    assert speedups(rows) == [4, 100]
    assert [row.speedup_cell() for row in rows] == ["0.10", "4.00", "> 100", "–"]
    assert [mean_speedup("", speedups(rows), least).met for least in (19, 21)] == [True, False]
    lost = speedups([*rows, Row("lost", [stopped], {"A": Run(1)})])
    assert (mean_speedup("", lost, 1).met, worst_speedup("", lost, 1).met) == (False, False)
    assert slowest("", [Run(1), stopped], 60).met is False


def test_a_peer_is_dropped_after_time_outs_in_a_row():
    patience, allowed = Patience(2), []
    for stopped in (True, False, True, True):
        patience.note({"A": Run(stopped=stopped)})
        allowed.append(patience.allows("A"))
    assert allowed == [True, True, True, False]


def test_written_tables_are_valid_restructuredtext(tmp_path):
    core = pytest.importorskip("docutils.core")
    report = Report([Table("Title", ["Job", "Time"], [["``x^2``", "> 10"], ["–", "1"]])], [slowest("A", [Run(3)], 2)])
    report.write(tmp_path, "suite", "Measured here.")
    tree = core.publish_doctree((tmp_path / "suite.inc").read_text(), settings_overrides={"halt_level": 2})
    assert tree.pformat().count("<row>") == 5


def test_the_manual_includes_every_suite():
    manual = (ROOT / "doc" / "benchmarks.rst").read_text()
    assert [name for name in SUITES if f"figures/{name}.inc" not in manual] == []


def test_every_suite_agrees_with_singular_on_its_first_cases():
    result = run_python("-m", "benchmarks", "--quick", "--without", "macaulay2")
    assert result.returncode == 0, result.stdout + result.stderr
    assert all(f"\n{name}\n=" in result.stdout for name in SUITES)


def test_the_demo_takes_a_polynomial_and_refuses_bad_input():
    good, bad = (run_python("examples/demo.py", F=f) for f in ("x^2 + y^3", "x^2 +* y"))
    assert "(s + 5/6) * (s + 1) * (s + 7/6)" in good.stdout
    assert "a2 - c + 1" in good.stdout
    assert (good.returncode, bad.returncode, bad.stdout, len(bad.stderr.splitlines())) == (0, 1, "", 1)
