"""Bernstein-Sato polynomials, global and local."""

from __future__ import annotations

import statistics

from benchmarks import jobs
from benchmarks.inputs import reiffen
from benchmarks.report import Report, Table, Target, cell
from benchmarks.session import Patience, Session, mean_speedup, slowest, speedups, worst_speedup

POLYNOMIALS = [
    "x^5 + x^2*y^2 + y^5",
    "x^4 + y^4 + z^4 - (x*y*z)^3",
    "(x^2 + 9/4*y^2 + z^2 - 1)^3 - x^2*z^3 - 9/80*y^2*z^3",
    "x*y*z*(x + y + z)*(x + 2*y + 3*z)",
    "(z^2 + w^3)*(2*z*x + 3*w^2*y)",
    reiffen(5),
    "x^4 + y^9 + x^2*y^5",
    "x*y*z*(x - y)*(x - z)*(y - z)",
    "(x*z + y)*(x^4 + y^5)",
]

FRONTIER = {
    f"``{reiffen(7)}``": reiffen(7),
    f"``{reiffen(9)}``": reiffen(9),
    "discriminant of ``t^5 + x*t^3 + y*t^2 + z*t + w``": (
        "108*x^5*w^2 - 72*x^4*y*z*w + 16*x^4*z^3 + 16*x^3*y^3*w - 4*x^3*y^2*z^2 - 900*x^3*z*w^2 + 825*x^2*y^2*w^2"
        " + 560*x^2*y*z^2*w - 128*x^2*z^4 - 630*x*y^3*z*w + 144*x*y^2*z^3 - 3750*x*y*w^3 + 2000*x*z^2*w^2"
        " + 108*y^5*w - 27*y^4*z^2 + 2250*y^2*z*w^2 - 1600*y*z^3*w + 256*z^5 + 3125*w^4"
    ),
}

# Each polynomial, and whether its singularity at the origin is isolated.
GERMS = {
    "y^2 - x^3*(x - 1)^2": True,
    "(x^2 + y^3)*(x^3 + y^2)": True,
    "x^5 + x^2*y^2 + y^5": True,
    "(x^2 - y^3)*(y^2 - z^3)": False,
    "x*y*z*(x + y + z)*(x + y + 1)": False,
    reiffen(4): True,
    reiffen(5): True,
    "x^5 + y^7 + x^3*y^3": True,
    reiffen(6): True,
}


def bernstein(session: Session) -> Report:
    patience, rows = Patience(3, "Macaulay2"), []
    for name, f in session.cases([*((f"``{f}``", f) for f in POLYNOMIALS), *FRONTIER.items()]):
        ours = [session.ours(jobs.b_function, f, proof) for proof in (True, False)]
        rows.append(session.row(name, ours, jobs.peers_b_function(f), patience=patience))
    table = Table(
        "Global Bernstein–Sato polynomials",
        ["Polynomial", "Proved", "Not proved", "Singular", "Macaulay2", "Speed-up, proved"],
        [[row.name, *map(cell, row.ours), cell(row.peers.get("Singular")), cell(row.peers.get("Macaulay2")),
          row.speedup_cell()] for row in rows],
    )
    proved, unproved = (speedups(rows[: len(POLYNOMIALS)], column) for column in (0, 1))
    targets = [mean_speedup("Proved", proved, 20), worst_speedup("Proved", proved, 1),
               mean_speedup("Not proved", unproved, 60), worst_speedup("Not proved", unproved, 2)]
    if frontier := [row.ours[0] for row in rows[len(POLYNOMIALS):]]:
        peak = max(run.megabytes if run.finished else float("inf") for run in frontier)
        targets += [slowest("The last three, proved: longest time", frontier, 120),
                    Target.below("The last three, proved: peak memory", peak, 4096, " MB")]
    return Report([table], targets)


def local(session: Session) -> Report:
    patience, rows, wholes = Patience(2, "Macaulay2"), [], []
    for f, isolated in session.cases(GERMS.items()):
        ours = [session.ours(jobs.b_function, f, True, True)]
        rows.append(session.row(f"``{f}``", ours, jobs.peers_local_b_function(f, isolated), patience=patience))
        wholes.append(session.row(f, [session.ours(jobs.b_function, f, True)]).ours[0])
    table = Table(
        "Local Bernstein–Sato polynomials at the origin, proved",
        ["Polynomial", "Local", "Global", "Singular", "Macaulay2"],
        [[row.name, cell(row.ours[0]), cell(whole), cell(row.peers.get("Singular")), cell(row.peers.get("Macaulay2"))]
         for row, whole in zip(rows, wholes, strict=True)],
    )
    costs = [row.ours[0].seconds / whole.seconds if row.ours[0].finished else float("inf")
             for row, whole in zip(rows, wholes, strict=True) if whole.finished]
    return Report([table], [
        Target.below("Local over global time, mean", statistics.geometric_mean(costs) if costs else None, 3),
        worst_speedup("Where Macaulay2 takes over 1 s", speedups((r.beside("Macaulay2") for r in rows), 0, 1), 5),
        worst_speedup("Where Singular takes over 0.3 s", speedups((r.beside("Singular") for r in rows), 0, 0.3), 1),
    ])
