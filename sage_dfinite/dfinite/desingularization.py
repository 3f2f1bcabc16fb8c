"""Removing an apparent singularity, by adding a solution for each missing initial exponent."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.misc.prandom import randint

from sage_dfinite.algebra.transport import move
from sage_dfinite.dfinite.connection import Connection, direct_sum, line
from sage_dfinite.dfinite.elimination import Echelon
from sage_dfinite.dfinite.germ import Germ
from sage_dfinite.dfinite.orders import Exponent, exponents_up_to
from sage_dfinite.dfinite.quotient import Quotient
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.groebner.submodule import Submodule

ALGORITHMS = ("deterministic", "random")


def desingularize(germ: Germ, algorithm: str | None) -> Submodule:
    """A left multiple over ``K(x)`` for which the point is ordinary."""
    if germ.is_ordinary:
        return germ.module.rational()
    if not germ.has_full_set:
        found = len(germ.initial_exponents)
        raise ValueError(f"the singularity is not apparent, so it cannot be removed: the system has {found} power "
                         f"series solution{'s' * (found != 1)} there, but its rank is {germ.quotient.rank}")
    level = germ.level(germ.initial_exponents)
    wanted = exponents_up_to(level, germ.signature.n, germ.module.shifts)
    if algorithm == "random":
        basis = _with_exponentials(germ, len(wanted) - germ.quotient.rank, 2 * (level - min(germ.module.shifts)) + 8)
    else:
        basis = _with_monomials(germ, wanted, level)
    return Submodule.of_basis(basis, germ.module.shifts)


def _multiple(germ: Germ, solutions: Sequence[Connection]) -> Basis:
    quotient = germ.quotient
    return direct_sum(quotient.signature, germ.module.rank, [*solutions, quotient.connection]).relations(germ.order)


def _with_monomials(germ: Germ, wanted: Sequence[Exponent], level: int) -> Basis:
    """Algorithm 5.10, for the one subset of candidates that is sure to succeed."""
    signature, point = germ.quotient.signature, germ.point
    variables = signature.scalars.gens()[len(signature.parameters):]
    if point.extension.embedding is None:
        taken = set(germ.initial_exponents)
        origin = signature.key()
        centre = [move({origin: c}, point.signature, signature)[origin] if c else 0 for c in point.coordinates]
        variables = [x - c for x, c in zip(variables, centre, strict=True)]
    else:
        taken = _monomials_taken(germ, level)

    def monomial(u: Exponent) -> Connection:
        value = prod(map(pow, variables, u))
        return line(signature, [0] * signature.n, [value if j == u[-1] else 0 for j in range(germ.module.rank)])

    return _multiple(germ, [monomial(u) for u in wanted if u not in taken])


def _monomials_taken(germ: Germ, level: int) -> set[Exponent]:
    """
    Monomials in ``x`` such that the others span a complement of the truncated solutions.

    At an algebraic point those others serve as well as powers of ``x - point``, and need no larger field.
    """
    n, echelon = germ.signature.n, Echelon(germ.signature)
    for number, series in enumerate(germ.series(level)):
        polynomial = germ.point.from_origin({(*u[:-1], *(0,) * n, u[-1]): c for u, c in series.items()})
        echelon.relation(number, {(*key[:n], key[-1]): c for key, c in polynomial.items()})
    return set(echelon.pivots)


def _with_exponentials(germ: Germ, number: int, size: int) -> Basis:
    """Algorithm 5.19, drawing integers up to a growing size until the point is ordinary."""
    signature, n = germ.quotient.signature, germ.signature.n
    while True:
        draws: set[tuple[int, ...]] = set()
        while len(draws) < number:
            draws.add(tuple(randint(-size, size) for _ in range(n + germ.module.rank - 1)))
        scalars = [[signature.scalars(c) for c in (*draw, 1)] for draw in sorted(draws)]
        basis = _multiple(germ, [line(signature, draw[:n], draw[n:]) for draw in scalars])
        if Quotient(basis).is_ordinary(germ.point):
            return basis
        size *= 2
