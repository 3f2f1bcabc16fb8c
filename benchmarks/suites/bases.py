"""Groebner bases, ranks and characteristic varieties, with rational and with symbolic parameters."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks import jobs
from benchmarks.inputs import APPELL, lauricella, monomial_curve
from benchmarks.peers import SINGULAR, Script
from benchmarks.report import Report, Table, cell
from benchmarks.session import Row, Session, mean_speedup, slowest, speedups, worst_speedup
from sage_dfinite import systems

PRODUCT_OF_PLANES = [[1] * 9, *([int(k // 3 == i) for k in range(9)] for i in (1, 2)),
                     *([int(k % 3 == j) for k in range(9)] for j in (1, 2))]

RATIONAL = {
    "Lauricella FC, 3 variables": lauricella("C", 3),
    "GKZ, curve (0, 1, 3, 5, 6)": monomial_curve([0, 1, 3, 5, 6], ["1/2", "1/3"]),
    "GKZ, curve (0, 1, 7, 8)": monomial_curve([0, 1, 7, 8], ["1/2", "1/3"]),
    "GKZ, 3 by 3 matrices": partial(systems.gkz, PRODUCT_OF_PLANES, ["1/2", "1/3", "2/5", "3/11", "5/13"]),
    "Horn, 3 variables": partial(systems.horn, [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-2, -1, 0], [1, -1, -2], [0, 1, 1]],
                                 [0, 0, 0, "1/2", "1/3", "2/5"]),
    "Lauricella FA, 4 variables": lauricella("A", 4),
    "Lauricella FD, 8 variables": lauricella("D", 8),
}

LAURICELLA = {f"Lauricella F{kind}, {n} variables": partial(getattr(systems, f"lauricella_f{kind.lower()}"), n)
              for kind, n in [("B", 3), ("D", 3), ("A", 3), ("C", 3), ("D", 7), ("A", 4)]}


def rational(session: Session) -> Report:
    tables, targets = [], []
    for title, job, peers, proved, unproved in [("Degrevlex bases", jobs.basis, jobs.peers_basis, 4, 10),
                                                ("Holonomic ranks", jobs.rank, jobs.peers_rank, 5, 15)]:
        rows = [session.row(name, [session.ours(job, system, proof) for proof in (True, False)], peers(system))
                for name, system in session.cases(RATIONAL.items())]
        tables.append(Table(
            f"{title}, with rational parameters",
            ["System", "Proved", "Not proved", "Singular", "Macaulay2", "Speed-up, proved"],
            [[row.name, *map(cell, row.ours), cell(row.peers.get("Singular")), cell(row.peers.get("Macaulay2")),
              row.speedup_cell()] for row in rows],
        ))
        targets += [mean_speedup(f"{title}, proved", speedups(rows), proved),
                    worst_speedup(f"{title}, proved", speedups(rows), 1),
                    mean_speedup(f"{title}, not proved", speedups(rows, 1), unproved)]
    return Report(tables, targets)


def _geometry(system: Callable[[], Any]) -> jobs.Work:
    """The rank, the number of components of the characteristic variety, and the equation of the singular locus."""
    S = system()
    return (lambda: (S.holonomic_rank(), S.characteristic_variety(), S.singular_locus()),
            lambda found: (int(found[0]), len(found[1]), *(jobs.monic(h, "x,y") for h in found[2].gens())))


def _read_geometry(text: str) -> tuple[Any, ...]:
    rank, components, *locus = text.split(",")
    return int(rank), int(components), *(jobs.monic(h, "x,y") for h in locus)


def _singular_geometry(system: Callable[[], Any]) -> Script:
    work = ("int N = holonomicRank(I); ideal L = DsingularLocus(I);\n"
            "def G = charVariety(I); setring G; int M = size(minAssGTZ(charVar)); setring D;")
    setup = f'LIB "dmodloc.lib";\n{system().export("singular")}short = 0;'
    return Script(SINGULAR, setup, work, 'string(N) + "," + string(M) + "," + string(L)', _read_geometry)


def _beside_singular(title: str, rows: list[Row]) -> Table:
    return Table(f"{title}, with all parameters symbolic", ["System", "Proved", "Singular", "Speed-up"],
                 [[row.name, cell(row.ours[0]), cell(row.peers.get("Singular")), row.speedup_cell()] for row in rows])


def symbolic(session: Session) -> Report:
    appell = [session.row(name, [session.ours(_geometry, system)], [_singular_geometry(system)])
              for name, system in session.cases(APPELL.items())]
    ranks, bases = (
        [session.row(name, [session.ours(job, system, seconds=2 * session.peer_seconds)], peers(system)[:1])
         for name, system in session.cases(LAURICELLA.items())]
        for job, peers in [(jobs.rank, jobs.peers_rank), (jobs.basis, jobs.peers_basis)]
    )
    return Report(
        [_beside_singular("Rank, characteristic variety and singular locus together", appell),
         _beside_singular("Holonomic ranks", ranks),
         _beside_singular("Degrevlex bases", bases)],
        [slowest("Appell systems: longest time", (row.ours[0] for row in appell), 2),
         worst_speedup("Lauricella ranks", speedups(ranks, 0, 0), 1),
         worst_speedup("Where Singular takes over 1 s", speedups(appell + ranks + bases, 0, 1), 3)],
    )
