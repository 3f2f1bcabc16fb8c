"""Cost as the work grows: Reiffen's curves and Lauricella's systems."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import jobs
from benchmarks.inputs import lauricella, reiffen
from benchmarks.report import Report, Table, cell
from benchmarks.session import Patience, Row, Session

PROGRAMS = ("sage_dfinite", "Singular", "Macaulay2")


class Family(NamedTuple):
    title: str
    size: str
    sizes: Iterable[int]
    member: Callable[[int], Any]
    job: Callable[..., jobs.Work]
    peers: Callable[[Any], Any]


FAMILIES = [
    Family("Bernstein–Sato polynomials of Reiffen's curves", "p", (3, 4, 5, 6, 7, 9, 12, 16, 20), reiffen,
           jobs.b_function, jobs.peers_b_function),
    Family("Ranks of Lauricella FA", "Variables", range(2, 7), partial(lauricella, "A"), jobs.rank, jobs.peers_rank),
    Family("Ranks of Lauricella FD", "Variables", range(2, 13, 2), partial(lauricella, "D"), jobs.rank,
           jobs.peers_rank),
]


def _series(session: Session, family: Family) -> dict[int, Row]:
    patience, rows = Patience(1), {}
    for size in session.cases(family.sizes):
        member = family.member(size)
        ours = session.ours(family.job, member, True)
        rows[size] = session.row(f"{family.title}, {size}", [ours], family.peers(member), patience=patience)
        if not ours.finished:
            break
    return rows


def _runs(row: Row) -> list[Any]:
    return [row.ours[0], *map(row.peers.get, PROGRAMS[1:])]


def _draw(results: list[dict[int, Row]], path: Path) -> None:
    from matplotlib.figure import Figure

    picture = Figure(figsize=(4 * len(results), 6), layout="constrained")
    columns = picture.subplots(2, len(results), sharex="col", sharey="row").T
    for (time, memory), family, rows in zip(columns, FAMILIES, results, strict=True):
        for k, program in enumerate(PROGRAMS):
            runs = {size: run for size, row in rows.items() if (run := _runs(row)[k])}
            done = {size: run for size, run in runs.items() if run.finished}
            stopped = {size: run.seconds for size, run in runs.items() if run.stopped}
            time.plot(list(done), [max(run.seconds, 1e-3) for run in done.values()], f"C{k}o-", label=program)
            time.plot(list(stopped), list(stopped.values()), f"C{k}^", fillstyle="none", markersize=4 + 4 * k)
            memory.plot(list(done), [run.megabytes for run in done.values()], f"C{k}o-")
        time.set_title(family.title, fontsize="medium")
        memory.set(xlabel=family.size, xticks=list(rows))
        time.set_yscale("log")
        time.grid(alpha=0.3)
        memory.grid(alpha=0.3)
    columns[0][0].set_ylabel("CPU seconds")
    columns[0][1].set(ylabel="Peak megabytes", ylim=(0, None))
    columns[-1][0].plot([], [], "k^", fillstyle="none", label="stopped at the limit")
    picture.legend(*columns[-1][0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    picture.savefig(path, dpi=100)


def growth(session: Session) -> Report:
    results = [_series(session, family) for family in FAMILIES]
    tables = [Table(f"{family.title}, proved", [family.size, *PROGRAMS],
                    [[str(size), *map(cell, _runs(row))] for size, row in rows.items()])
              for family, rows in zip(FAMILIES, results, strict=True)]
    return Report(tables, draw=partial(_draw, results))
