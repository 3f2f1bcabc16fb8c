"""The singular locus: the points above which the characteristic variety has a nonzero covector."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from sage.misc.misc_c import prod
from sage.rings.infinity import Infinity

from sage_dfinite.characteristic.rank import holonomic_rank
from sage_dfinite.characteristic.symbols import check_polynomial_coefficients, derivations, symbol_ideals
from sage_dfinite.commutative import Ideal, Polynomial, Ring
from sage_dfinite.computation import report
from sage_dfinite.groebner.submodule import Submodule


def singular_locus(module: Submodule) -> Ideal:
    """The radical ideal of the locus, in ``K[x, central]``."""
    check_polynomial_coefficients(module.signature)
    return module.remembered("singular locus", lambda: _locus(module))


def _locus(module: Submodule) -> Ideal:
    signature = module.signature
    base = Ring.named(signature.ground, signature.parameters, signature.variables + signature.central)
    if holonomic_rank(module) == Infinity:
        return Ideal(base, [])
    kept = [i for i in range(signature.width) if i not in derivations(signature)]
    ideals = symbol_ideals(module)
    report("projecting the characteristic variety")
    ring = ideals[0].ring
    covector = [ring.variables[i] for i in derivations(signature)]
    pieces = dict.fromkeys(piece for ideal in ideals for piece in _charts(ring, ideal.generators, covector))
    return _ideal_of_union(base, (Ideal(ring, piece).contract(kept) for piece in pieces))


def _substituted(generators: Iterable[Polynomial], letter: Polynomial, value: int) -> tuple[Polynomial, ...]:
    return tuple(dict.fromkeys(filter(None, (f.subs({letter: value}) for f in generators))))


def _charts(ring: Ring, generators: tuple[Polynomial, ...],
            covector: Sequence[Polynomial]) -> Iterator[tuple[Polynomial, ...]]:
    """Equations for the zeros whose first nonzero coordinate of the covector is 1, for each coordinate."""
    for i, letter in enumerate(covector):
        yield from split_at_zero(ring, _substituted(generators, letter, 1), covector[i + 1:])
        generators = _substituted(generators, letter, 0)


def split_at_zero(ring: Ring, generators: tuple[Polynomial, ...],
                  covector: Sequence[Polynomial]) -> Iterator[tuple[Polynomial, ...]]:
    """Where a coordinate divides an equation, part the zeros on which it vanishes from the others."""
    if any(map(ring.is_unit, generators)):
        return
    letter = next((xi for xi in covector if any(not f.subs({xi: 0}) for f in generators)), None)
    if letter is None:
        yield generators
        return
    others = [xi for xi in covector if xi is not letter]
    yield from split_at_zero(ring, _substituted(generators, letter, 0), others)
    yield from split_at_zero(ring, tuple(_without_factors(f, [letter]) for f in generators), others)


def _without_factors(f: Polynomial, factors: Iterable[Polynomial]) -> Polynomial:
    for factor in factors:
        quotient, remainder = f.quo_rem(factor)
        while f and not remainder:
            f, (quotient, remainder) = quotient, quotient.quo_rem(factor)
    return f


def _ideal_of_union(ring: Ring, ideals: Iterable[Ideal]) -> Ideal:
    """The radical of the intersection of nonzero ideals. Only what lies outside the hypersurfaces needs real work."""
    hypersurfaces: set[Polynomial] = set()
    smaller = []
    for ideal in ideals:
        common = ring.gcd(ideal.generators)
        hypersurfaces.update(f for f, _ in ring.factor(common))
        smaller.append([f // common for f in ideal.generators])
    factors = sorted(hypersurfaces, key=ring.sort_key)
    outside = Ideal(ring, [1])
    for ideal in dict.fromkeys(Ideal(ring, (_without_factors(f, factors) for f in rest)) for rest in smaller):
        for f in factors:
            ideal = ideal if ideal.is_unit() else ideal.saturation(f)
        if not outside <= ideal:
            outside = outside.intersection(ideal.radical())
    product = prod(factors, ring.flat.one())
    return Ideal(ring, (product * f for f in outside.basis))
