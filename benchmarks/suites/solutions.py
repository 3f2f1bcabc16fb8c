"""Solutions: exponents along hypersurfaces, Ext into power series, and series of D-finite systems."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from math import comb
from typing import Any

from sage.rings.rational_field import QQ

from benchmarks import jobs
from benchmarks.inputs import APPELL, monomial_curve
from benchmarks.peers import MACAULAY2, Script
from benchmarks.report import Report, Table, cell, figure
from benchmarks.session import Session, mean_speedup, slowest, speedups, worst_speedup
from sage_dfinite import WeylAlgebra, systems

# The number of curves in each singular locus.
CURVES = {"Appell F1": 5, "Appell F2": 5, "Appell F3": 5, "Appell F4": 3}

RESONANT = {
    "Appell F2(-2, -1, -1, -1, -2)": partial(systems.appell_f2, -2, -1, -1, -1, -2),
    "Lauricella FC(-2, -1; 0, 0, -1)": partial(systems.lauricella_fc, 3, -2, -1, [0, 0, -1]),
    "Lauricella FA(-2; -1, -1, -1; -1, -1, -1)": partial(systems.lauricella_fa, 3, -2, [-1] * 3, [-1] * 3),
    "GKZ, 2 by 2 matrices, at (2, 1, 1)": partial(systems.gkz, [[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1]], [2, 1, 1]),
    "GKZ, curve (0, 1, 2, 3), at (2, 3)": monomial_curve([0, 1, 2, 3], [2, 3]),
    "GKZ, curve (0, 1, 3, 4), at (1, 2)": monomial_curve([0, 1, 3, 4], [1, 2]),
}

# Chen, Kauers, Li and Zhang, Apparent singularities of D-finite systems: the generators, whether the origin is an
# apparent singularity, and the number of series solutions there.
EXAMPLES = {
    "3.2": (("Dy - Dx", "Dx^2 + 1"), False, 2),
    "3.3": (("x*Dx^2 - (x*y - 1)*Dx - y", "y*Dy - x*Dx"), False, 1),
    "4.2, 5.11, 5.20, 5.22": (("y*Dy + Dx - y - 1", "Dx^2 - Dx"), True, 2),
    "4.3, 5.12": (("y^2*Dy - x^2*Dx + x - y", "Dx^2"), True, 2),
    "5.4, 5.8": (("x*y*Dy - x*y*Dx + y - x", "x^2*Dx^2 - 2*x*Dx + 2 + x^2"), True, 2),
    "5.9, 5.14": (("x*y*Dy + (2*x*y - x^2)*Dx - 2*y", "(x^3 - x^2*y)*Dx^2 + 2*x*y*Dx - 2*y"), False, 1),
    "5.15": (("(x - y)*Dx^2 - x*y*Dy + x*y*Dx + x - y", "(x - y)*Dx*Dy - (1 + x*y)*(Dy - Dx) + x - y",
              "(x - y)*Dy^2 - x*y*Dy + x*y*Dx + x - y"), True, 3),
}


def _parabola() -> jobs.Work:
    """Example 6.2 of Oaku 1995. The answer is the verdicts and the ranks of the induced systems."""
    S = systems.appell_f4()

    def work() -> Any:
        Y = S.along("x^2 + y^2 - 2*x*y - 2*x - 2*y + 1", {"u": "x - y"})
        Y.groebner_basis(truncate=-1), Y.groebner_basis(), Y.fuchsian_operator()
        verdicts = [Y.is_fuchsian(point) for point in (None, (1, 0), (0, 1))]
        return verdicts, [Y.induced_system(exponent) for exponent in Y.exponents()]

    return work, lambda found: (found[0], sorted(int(T.holonomic_rank()) for T in found[1]))


def _riemann_scheme(system: Callable[[], Any]) -> jobs.Work:
    S = system()

    def work() -> Any:
        scheme = S.riemann_scheme()
        return scheme, str(scheme)

    return work, lambda found: len(found[0])


def fuchsian(session: Session) -> Report:
    schemes = [session.row(f"Riemann scheme of {name}", [session.ours(_riemann_scheme, system)], expected=CURVES[name])
               for name, system in session.cases(APPELL.items())]
    targets = [slowest("Riemann schemes: longest time", (row.ours[0] for row in schemes), 60)]
    if not session.quick:
        name = "Appell F4 along its parabola"
        schemes.append(session.row(name, [session.ours(_parabola)], expected=([True] * 3, [1, 3])))
        targets.append(slowest(name, schemes[-1].ours, 10))
    rows = [[row.name, cell(row.ours[0])] for row in schemes]
    return Report([Table("Along hypersurfaces, with all parameters symbolic", ["Job", "Proved"], rows)], targets)


def _ext(system: Callable[[], Any]) -> jobs.Work:
    return system().ext_dimensions, lambda dimensions: list(map(int, dimensions))


def _read_integers(text: str) -> list[int]:
    return list(map(int, re.findall("[0-9]+", text)))


def _macaulay2_ext(system: Callable[[], Any]) -> Script:
    """Ext into formal power series is dual to the restriction to the origin."""
    S = system()
    n = S.ring().ngens()
    return Script(MACAULAY2, S.export("macaulay2"), f"H = Drestriction(I, toList({n}:1));",
                  f"apply({n + 1}, k -> rank H#k)", _read_integers)


def ext(session: Session) -> Report:
    rows = [session.row(name, [session.ours(_ext, system)], [_macaulay2_ext(system)])
            for name, system in session.cases(RESONANT.items())]
    table = Table("Dimensions of Ext into formal power series", ["System", "Proved", "Macaulay2", "Speed-up"],
                  [[row.name, cell(row.ours[0]), cell(row.peers.get("Macaulay2")), row.speedup_cell()] for row in rows])
    return Report([table], [mean_speedup("Ext", speedups(rows), 10), worst_speedup("Ext", speedups(rows), 1)])


def _example(generators: Sequence[str]) -> jobs.Work:
    S = WeylAlgebra("x,y").ideal(generators)

    def work() -> Any:
        S.primitive_basis(), S.indicial_ideal(), S.exponent_candidates()
        if apparent := S.is_apparent_singularity():
            S.desingularize(algorithm="deterministic"), S.desingularize(algorithm="random")
        return apparent, len(S.power_series_solutions())

    return work, tuple


def _appell_series(degree: int) -> jobs.Work:
    """The answer tells for each series whether it solves the equations to its precision."""
    S, point = systems.appell_f1("1/2", "1/3", "1/5", "1/7"), (2, 3)
    return lambda: S.power_series_solutions(point, degree + 1), lambda series: [_solves(S, point, f) for f in series]


def _solves(S: Any, point: Sequence[int], series: Any) -> bool:
    f = QQ["x, y"](series.dict())
    shifted = [x + p for x, p in zip(f.parent().gens(), point, strict=True)]
    residues = (sum(c(*shifted) * f.derivative([x for x, k in zip(f.parent().gens(), e, strict=True) for _ in range(k)])
                    for e, c in P.monomial_coefficients().items()) for P in S.gens())
    return f.degree() == series.prec() - 1 and all(sum(e) > f.degree() - 2 for r in residues for e in r.exponents())


def _span() -> jobs.Work:
    D = WeylAlgebra("x,y")
    return lambda: D.annihilator(["x^12", "exp(y)"]).is_apparent_singularity(), bool


def dfinite(session: Session) -> Report:
    examples = [session.row(f"Example {name}", [session.ours(_example, generators)], expected=(apparent, count))
                for name, (generators, apparent, count) in session.cases(EXAMPLES.items())]
    span = session.row("The span of ``x^12`` and ``exp(y)``", [session.ours(_span)], expected=True)
    series = {degree: session.row(f"degree {degree}", [session.ours(_appell_series, degree)], expected=[True] * 3)
              for degree in session.cases((30, 100))}
    counts = {degree: 3 * comb(degree + 2, 2) for degree in series}
    tables = [
        Table("Apparent singularities", ["Job", "Proved"], [[r.name, cell(r.ours[0])] for r in [*examples, span]]),
        Table("The three series of Appell F1(1/2, 1/3, 1/5, 1/7) at (2, 3)",
              ["Total degree", "Coefficients", "Proved", "Microseconds a coefficient"],
              [[str(degree), str(counts[degree]), cell(run), figure(1e6 * run.seconds / counts[degree])
                if run.finished else "–"] for degree, row in series.items() for run in row.ours]),
    ]
    targets = [slowest("Examples: longest time", (row.ours[0] for row in examples), 1),
               slowest(span.name, span.ours, 5)]
    if 100 in series:
        targets.append(slowest("Series to degree 100", series[100].ours, 5))
    return Report(tables, targets)
