"""Guessing, from truncated solutions, equations that tell them from the singular solutions."""

from __future__ import annotations

from collections.abc import Sequence
from math import perm, prod
from operator import add, sub

from sage.matrix.constructor import matrix
from sage.misc.prandom import randint

from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.dfinite.elimination import Echelon, Row
from sage_dfinite.dfinite.orders import Exponent, exponents_up_to


def _derivative(series: Terms, v: Exponent, degree: int) -> Terms:
    """A derivative of one unknown, up to a total degree."""
    return {w: c * prod(map(perm, u[:-1], v)) for u, c in series.items() if u[-1] == v[-1]
            if min(w := tuple(map(sub, u[:-1], v))) >= 0 and sum(w) <= degree}


def guess_relation(signature: Signature, solutions: Sequence[Terms], derivatives: Sequence[Exponent],
                   degree: int) -> Vector | None:
    """
    A combination of these derivatives, with coefficients of at most this degree, that kills the truncations.

    They must be known so far that the derivatives are right up to twice the degree plus one.
    """
    reach = 2 * degree + 1
    monomials = [u[:-1] for u in exponents_up_to(degree, signature.n, [0])]
    terms = [(a, v) for a in monomials for v in derivatives]
    values = {v: [_derivative(series, v, reach) for series in solutions] for v in derivatives}
    rows: dict[tuple[int, Exponent], int] = {}
    entries: Terms = {
        (rows.setdefault((number, tuple(map(add, a, w))), len(rows)), column): c
        for column, (a, v) in enumerate(terms) for number, series in enumerate(values[v])
        for w, c in series.items() if sum(a) + sum(w) <= reach
    }
    solve = _dependence_with_parameters if signature.parameters else _dependence
    combination = solve(signature, entries, len(rows), len(terms))
    return combination and {(*terms[column][0], *terms[column][1]): c for column, c in combination.items()}


def _dependence(signature: Signature, entries: Terms, rows: int, columns: int) -> Row | None:
    """The first relation among the columns of a matrix of numbers."""
    reduced = matrix(signature.ground, rows, columns, entries, sparse=False).echelon_form()
    free = min(set(range(columns)) - set(reduced.pivots()), default=None)
    if free is None:
        return None
    return {free: signature.ground.one(), **{i: -reduced[i, free] for i in range(free) if reduced[i, free]}}


def _dependence_with_parameters(signature: Signature, entries: Terms, rows: int, columns: int) -> Row | None:
    """Random values of the parameters tell whether there is a relation, and which columns and rows matter."""
    values = [signature.ground(randint(10**3, 10**5)) for _ in signature.parameters]
    try:
        numbers = {place: c.numerator()(*values) / c.denominator()(*values) for place, c in entries.items()}
    except ZeroDivisionError:
        return None
    support = sorted(_dependence(signature, numbers, rows, columns) or ())
    chosen = matrix(signature.ground, rows, columns, numbers, sparse=False).matrix_from_columns(support).pivot_rows()
    echelon = Echelon(signature)
    relations = (echelon.relation(j, {i: entries[i, j] for i in chosen if (i, j) in entries}) for j in support)
    return next(filter(None, relations), None)
