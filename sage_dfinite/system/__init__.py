"""Ideals and submodules as users see them: thin, documented methods over the packages of mathematics."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage_dfinite.algebra.reading import as_list, read_integer
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.system.bases import Bases
from sage_dfinite.system.bfunctions import BFunctions
from sage_dfinite.system.cohomology import Cohomology
from sage_dfinite.system.constructions import Constructions
from sage_dfinite.system.core import read_row
from sage_dfinite.system.dfinite import DFinite, annihilator
from sage_dfinite.system.fuchsian import Fuchsian
from sage_dfinite.system.geometry import Geometry
from sage_dfinite.system.output import Output

__all__ = ["System", "annihilator", "ideal", "system"]


class System(Bases, Constructions, Geometry, BFunctions, Fuchsian, DFinite, Cohomology, Output):
    r"""
    A system of linear differential equations: a left ideal of `D`, or a left submodule `S` of `D^r`.

    Make one with ``D.ideal`` or ``D.system``. Its module is `M = D^r/S`. Every method that computes
    a basis takes ``proof`` (by default ``proof.polynomial()``) and ``executor``.

    EXAMPLES::

        sage: from sage_dfinite import *
        sage: D = WeylAlgebra("x,y")
        sage: S = D.ideal(["Dx - y", "Dy - x"]); S
        Left ideal (Dx - y, Dy - x) of Weyl algebra QQ[x, y]<Dx, Dy>
        sage: "x*Dx - y*Dy" in S
        True
    """


def ideal(algebra: Any, generators: Any) -> System:
    signature = algebra._signature
    return System(Submodule(signature, [read_row(signature, [entry], 1) for entry in as_list(generators)]), True)


def system(algebra: Any, rows: Any, shifts: Any = None) -> System:
    if isinstance(rows, str) or not isinstance(rows, Iterable):
        raise TypeError(f"the rows of a system must be a list of lists of operators, not {rows!r:.60}")
    rows = [as_list(row) for row in rows]
    if shifts is not None:
        shifts = [read_integer(shift, "each of the shifts") for shift in as_list(shifts)]
    rank = len(rows[0]) if rows else len(shifts or ())
    if not rank:
        raise ValueError("a system needs an unknown: give a row with an entry, or a shift for each unknown")
    if shifts is not None and len(shifts) != rank:
        raise ValueError(f"there are {len(shifts)} shifts for {rank} unknowns")
    vectors = [read_row(algebra._signature, row, rank) for row in rows]
    return System(Submodule(algebra._signature, vectors, rank, shifts), False)
