"""
The components of the characteristic variety of a holonomic system, found from their projections.

Each component is conic and Lagrangian, so it is the conormal variety of its projection. That leaves prime
decompositions in ``K[x]`` only, which are far cheaper than one in ``K[x, xi]``.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, count

from sage.arith.misc import primes_first_n
from sage.matrix.constructor import matrix

from sage_dfinite.characteristic.locus import split_at_zero
from sage_dfinite.commutative import Ideal, Polynomial, Ring
from sage_dfinite.computation import report


def conormal_components(ideal: Ideal) -> Iterator[Ideal]:
    """The primes of the conormal varieties among the zeros of an ideal of ``K[x, xi]`` of dimension at most ``n``."""
    ring, n = ideal.ring, len(ideal.ring.variables) // 2
    if not any(f.subs(dict.fromkeys(ring.variables[n:], 0)) for f in ideal.generators):
        yield Ideal(ring, ring.variables[n:])
    for codimension in range(1, n + 1):
        report(f"components above codimension {codimension}")
        patterns = combinations(range(n), codimension)
        for base in dict.fromkeys(prime for pivots in patterns for prime in _candidates(ideal, pivots)):
            conormal = _conormal(ring, base, codimension)
            if ideal <= conormal:
                yield conormal


def _candidates(ideal: Ideal, pivots: Sequence[int]) -> list[Ideal]:
    """
    Primes of ``K[x]`` among which are the projections whose generic conormal space has these pivots in echelon form.

    That space has a covector with any given values at the pivots, and zeros before the first of them that is not zero.
    The values affect the time, never the answer. Generic ones leave nothing of too large a dimension.
    """
    ring, n = ideal.ring, len(ideal.ring.variables) // 2
    dimension = n - len(pivots)

    def below(values: dict[int, int]) -> list[Ideal]:
        covector = {ring.variables[n + i]: values.get(i, 0) for i in (*range(min(values)), *pivots)}
        free = [xi for xi in ring.variables[n:] if xi not in covector]
        pieces = split_at_zero(ring, tuple(filter(None, (f.subs(covector) for f in ideal.generators))), free)
        projections = dict.fromkeys(Ideal(ring, piece).contract(range(n)) for piece in dict.fromkeys(pieces))
        return [projection for projection in projections if projection.dimension() >= dimension]

    units = ({i: 1} for i in reversed(pivots))
    # No polynomial vanishes at all the powers of a vector of distinct primes.
    powers = ({i: p**k for i, p in zip(pivots, primes_first_n(n), strict=False)} for k in count())
    covectors = chain(units, powers)
    found, larger = [], below(next(covectors))
    while True:
        primes = dict.fromkeys(prime for part in larger for prime in part.minimal_primes(dimension))
        found += [prime for prime in primes if prime.dimension() == dimension]
        larger = [prime for prime in primes if prime.dimension() > dimension]
        if not larger:
            return found
        larger = [prime + part for part in below(next(covectors)) for prime in larger]


def _conormal(ring: Ring, base: Ideal, codimension: int) -> Ideal:
    """Where a minor of the Jacobian matrix is not zero, its rows span the conormal space."""
    n = len(base.ring.variables)
    equations = [ring.flat(f) for f in base.basis]
    variety = Ideal(ring, equations)
    jacobian = matrix(ring.flat, [[f.derivative(x) for x in ring.variables[:n]] for f in equations])
    rows, columns, minor = next(
        (rows, columns, minor)
        for rows in combinations(reversed(range(len(equations))), codimension)
        for columns in combinations(range(n), codimension)
        if (minor := jacobian[rows, columns].determinant()) not in variety
    )
    bordered = matrix(ring.flat, [*(list(jacobian[i]) for i in rows), list(ring.variables[n:])])
    spanned: list[Polynomial] = [bordered[:, [*columns, j]].determinant() for j in range(n) if j not in columns]
    return (variety + Ideal(ring, spanned)).saturation(minor)
