"""
Pickles of what the methods of systems return, made of plain data, algebras and systems.

Saved files name the five ``load_`` functions, so these must keep their names and their module. In format 1:

- a hypersurface is ``(system, h, coordinates or None)``, with a pair of a name and a function for each coordinate;
- a report is ``(hypersurface, proved)``; it is drawn up again from the bases that its system has kept;
- a Riemann scheme is its reports;
- maps are ``(weight or None, proved, ((rows, shifts) for F_0, F_1, ...))``; the last may be of rank 0, the end;
- a resolution is ``(algebra, maps, last index or None, denominator of the shifts)``;
- cohomological solutions are ``(algebra, maps, weight, index, precision, degree reached, classes)``. A class is
  the derivative at which it is normalized, and all its derivatives at 0 up to the weighted degree reached.

A function is an operator over ``K(x)``. Operators, rows and derivatives are the terms of ``algebra.storage``.
"""

from __future__ import annotations

from typing import Any

from sage_dfinite.algebra.parent import algebra_of
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.algebra.storage import FORMAT, check_format, decode_terms, encode_terms
from sage_dfinite.cohomology.ext import Classes
from sage_dfinite.cohomology.resolution import Maps, SavedResolution
from sage_dfinite.computation import computation
from sage_dfinite.fuchsian.charts import rational
from sage_dfinite.system.hypersurface import Hypersurface
from sage_dfinite.system.report import Report, RiemannScheme
from sage_dfinite.system.resolutions import CohomologicalSolutions, FreeResolution
from sage_dfinite.system.storage import Data, plain_integers


def reduce_hypersurface(hypersurface: Hypersurface) -> Data:
    wide, named = rational(hypersurface._along.signature), hypersurface._named

    def function(value: Any) -> Data:
        return encode_terms(wide, {wide.key(): value})

    coordinates = None if named is None else tuple((name, function(value)) for name, value in named.items())
    return load_hypersurface, (FORMAT, hypersurface._system, function(hypersurface._along.h), coordinates)


def load_hypersurface(version: int, *data: Any) -> Hypersurface:
    """Rebuild a pickled system along a hypersurface."""
    check_format(version)
    system, h, coordinates = data
    wide = rational(system._signature)

    def function(terms: Data) -> Any:
        return algebra_of(wide)._from_terms(decode_terms(wide, terms))

    named = None if coordinates is None else {name: function(value) for name, value in coordinates}
    return Hypersurface(system, function(h), named)


def reduce_report(report: Report) -> Data:
    return load_report, (FORMAT, report._hypersurface, bool(report._proof))


def load_report(version: int, *data: Any) -> Report:
    """Rebuild a pickled report."""
    check_format(version)
    hypersurface, proved = data
    with computation(proved):
        return Report(hypersurface)


def reduce_riemann_scheme(scheme: RiemannScheme) -> Data:
    return load_riemann_scheme, (FORMAT, *scheme)


def load_riemann_scheme(version: int, *data: Any) -> RiemannScheme:
    """Rebuild a pickled Riemann scheme."""
    check_format(version)
    return RiemannScheme(data)


def _encode_maps(maps: Maps, last: int) -> Data:
    terms = tuple((tuple(encode_terms(maps.signature, row) for row in maps.differential(index)),
                   plain_integers(tuple(maps.shifts(index)))) for index in range(last + 1))
    return maps.weight and plain_integers(maps.weight), bool(maps.proof), terms


def _decode_maps(signature: Signature, data: Data) -> Maps:
    weight, proved, terms = data
    known = [([decode_terms(signature, row) for row in rows], list(shifts)) for rows, shifts in terms]
    return SavedResolution(signature, weight, proved, known)


def reduce_resolution(resolution: FreeResolution) -> Data:
    maps, last, end = resolution._resolution, resolution._last, len(resolution.ranks())
    data = _encode_maps(maps, end if last is None else min(last, end))
    return load_resolution, (FORMAT, algebra_of(maps.signature), data, last, int(resolution._scale))


def load_resolution(version: int, *data: Any) -> FreeResolution:
    """Rebuild a pickled resolution."""
    check_format(version)
    algebra, maps, last, scale = data
    return FreeResolution(_decode_maps(algebra._signature, maps), last, scale)


def reduce_cohomological_solutions(solutions: CohomologicalSolutions) -> Data:
    classes = solutions._classes
    signature = classes.signature
    with computation(solutions._proof):
        last = max(min(classes.index, signature.n) + 1, classes.resolution.reached())
        maps = _encode_maps(classes.resolution, last)
    cochains = tuple((plain_integers(start), encode_terms(signature, cochain))
                     for start, cochain in zip(classes.starts, classes.cochains, strict=True))
    return load_cohomological_solutions, (FORMAT, algebra_of(signature), maps, plain_integers(classes.weight),
                                          classes.index, solutions._precision, int(classes.reached), cochains)


def load_cohomological_solutions(version: int, *data: Any) -> CohomologicalSolutions:
    """Rebuild pickled cohomological solutions."""
    check_format(version)
    algebra, maps_data, weight, index, precision, reached, cochains = data
    signature = algebra._signature
    maps = _decode_maps(signature, maps_data)
    classes = Classes(signature, lambda: maps, weight, index, reached)
    classes.starts = [start for start, _ in cochains]
    classes.cochains = [decode_terms(signature, cochain) for _, cochain in cochains]
    with computation(maps.proof):
        return CohomologicalSolutions(classes, precision)
