"""Ideals of ``K[variables]``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ

from sage_dfinite.commutative.ring import Exponent, Polynomial, Ring, degrevlex
from sage_dfinite.commutative.singular import Workspace, call


class Ideal:
    """An immutable ideal of a :class:`Ring`. ``generators`` are flat polynomials, kept as they were given."""

    def __init__(self, ring: Ring, generators: Iterable[Polynomial]) -> None:
        self.ring = ring
        self.generators = tuple(map(ring.flat, generators))

    def __repr__(self) -> str:
        return f"Ideal({', '.join(map(str, self.generators))})"

    @cached_property
    def basis(self) -> tuple[Polynomial, ...]:
        """The reduced Groebner basis for degrevlex, normalized, largest first. It is empty for the zero ideal."""
        ring = self.ring
        generators = [f for f in self.generators if f]
        if any(map(ring.is_unit, generators)):
            return (ring.flat.one(),)
        if len(generators) > 1:
            space = Workspace(ring, generators)
            generators = space.generators(space.standard_basis(generators).gens())
        basis = [ring.normalize(f) for f in generators if f]
        return tuple(sorted(basis, key=lambda f: degrevlex(ring.leading_exponent(f)), reverse=True))

    def is_zero(self) -> bool:
        """Tell whether this is the zero ideal."""
        return not any(self.generators)

    def is_unit(self) -> bool:
        """Tell whether this is the whole ring."""
        return any(map(self.ring.is_unit, self.basis))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ideal) and self.ring == other.ring and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.basis)

    def __le__(self, other: Ideal) -> bool:
        other = self._partner(other)
        if self.is_zero() or other.is_unit():
            return True
        if other.is_zero():
            return False
        space = Workspace(self.ring, self.generators + other.basis)
        basis = space.standard_basis(other.basis)
        return not any(call("reduce", space.ideal(self.generators), basis, basis=basis))

    def __contains__(self, f: Polynomial) -> bool:
        return Ideal(self.ring, [f]) <= self

    def __add__(self, other: Ideal | Polynomial) -> Ideal:
        return Ideal(self.ring, self.generators + self._partner(other).generators)

    def dimension(self) -> int:
        """Return the Krull dimension of the quotient ring; -1 for the unit ideal."""
        return self._dimension

    @cached_property
    def _dimension(self) -> int:
        if self.is_unit():
            return -1
        if len(self.basis) <= 1:
            return len(self.ring.variables) - len(self.basis)
        padding = (0,) * self.ring.parameter_count
        monomials = [self.ring.flat({padding + self.ring.leading_exponent(f): 1}) for f in self.basis]
        initial = Workspace(self.ring, monomials).ideal(monomials)
        return int(call("dim", initial, basis=initial))

    def is_supported_at_origin(self, length: int) -> bool:
        """Tell whether the ideal has no zero but the origin, where its length is at most ``length``."""
        return Ideal(self.ring, (x**length for x in self.ring.variables)) <= self

    def intersection(self, *others: Ideal) -> Ideal:
        """Return the intersection with any number of ideals."""
        result = self
        for other in map(self._partner, others):
            if result.is_zero() or other.is_unit():
                continue
            if other.is_zero() or result.is_unit():
                result = other
            elif len(result.basis) == len(other.basis) == 1:
                result = Ideal(self.ring, [self.ring.lcm(result.basis + other.basis)])
            else:
                result = result._apply("intersect", other)
        return result

    def quotient(self, other: Ideal | Polynomial) -> Ideal:
        """Return ``self : other``, for an ideal or a polynomial."""
        other = self._partner(other)
        if other.is_zero() or self.is_unit():
            return Ideal(self.ring, [1])
        if self.is_zero() or other.is_unit():
            return self
        return self._apply("quotient", other)

    def saturation(self, other: Ideal | Polynomial) -> Ideal:
        """Return ``self : other^infinity``, for an ideal or a polynomial."""
        other = self._partner(other)
        current = self
        while (larger := current.quotient(other)) != current:
            current = larger
        return current

    def eliminate(self, indices: Iterable[int]) -> Ideal:
        """Return the ideal, of the same ring, that the elements free of the variables at ``indices`` generate."""
        monomial = prod((self.ring.variables[i] for i in set(indices)), self.ring.flat.one())
        generators = [f for f in self.generators if f]
        if not generators or monomial == 1:
            return self
        space = Workspace(self.ring, generators)
        return Ideal(self.ring, space.generators(call("eliminate", space.ideal(generators), space.element(monomial))))

    def contract(self, indices: Sequence[int]) -> Ideal:
        """Return the intersection with the ring of the variables at ``indices``, as an ideal of that ring."""
        ring = self.ring
        smaller = Ring.named(ring.ground, [str(a) for a in ring.parameters], [str(ring.variables[i]) for i in indices])
        kept = [*range(ring.parameter_count), *(ring.parameter_count + i for i in indices)]
        generators = self.eliminate(i for i in range(len(ring.variables)) if i not in indices).generators
        return Ideal(smaller, ({tuple(e[i] for i in kept): c for e, c in f.dict().items()} for f in generators if f))

    def radical(self) -> Ideal:
        """Return the radical."""
        if len(self.basis) <= 1:
            return Ideal(self.ring, map(self.ring.squarefree_part, self.basis))
        return self._apply("radical")

    def minimal_primes(self, least_dimension: int | None = None) -> list[Ideal]:
        """Return the minimal primes over ``K``, or those of at least some dimension, the largest first."""
        if self.is_zero():
            return [self]
        space = Workspace(self.ring, self.generators)
        if least_dimension is not None:
            primes = _minimal_primes_by_splitting([self], least_dimension)
        elif not (space.has_parameters or space.is_algebraic) and len(self.basis) > 1:
            primes = self._decompose(algebraic=False)
            # A prime stays prime when parameters are adjoined, but it may split over a number field.
            if self.ring.ground.degree() > 1:
                primes = _minimal_primes_by_splitting(primes)
        else:
            primes = _minimal_primes_by_splitting([self])
        return sorted(primes, key=_rank_of_prime)

    def natural_zeros(self) -> list[Exponent]:
        """Return the increasing list of the zeros in ``N^n`` of a zero-dimensional ideal, for generic parameters."""
        # At a rational point, a polynomial vanishes when all its coordinates in a basis of K over QQ do.
        rational = Ring.named(QQ, (), [str(x) for x in self.ring.variables])
        coordinates: dict[Any, dict[Exponent, Any]] = defaultdict(dict)
        for i, f in enumerate(self.generators):
            for exponent, group in self.ring.coefficients(f).items():
                for powers, coefficient in group.items():
                    for k, coordinate in enumerate(coefficient.list()):
                        if coordinate:
                            coordinates[i, powers, k][exponent] = coordinate
        ideal = Ideal(rational, coordinates.values())
        if ideal.dimension() > 0:
            raise ValueError("the ideal has infinitely many zeros, so its natural ones cannot be listed")
        return [] if ideal.is_unit() else list(_natural_zeros_from(ideal, ()))

    def to_sage(self, target: Any) -> Any:
        """Return the ideal of the nested Sage ring ``target = K[names]`` that the monic reduced basis generates."""
        generators = [self.ring.to_sage(f, target) for f in self.basis]
        return target.ideal([f * ~f.lc() for f in generators] or [target.zero()])

    def _partner(self, other: Ideal | Polynomial) -> Ideal:
        """Return the second operand of an operation as an ideal of the same ring."""
        if not isinstance(other, Ideal):
            return Ideal(self.ring, [other])
        if other.ring != self.ring:
            raise TypeError(f"the ideals belong to different rings, {self.ring} and {other.ring}")
        return other

    def _apply(self, name: str, *others: Ideal) -> Ideal:
        """Return the value of a function of Singular on nonzero ideals, for one that commutes with localization."""
        operands = [ideal.generators for ideal in (self, *others)]
        space = Workspace(self.ring, sum(operands, ()))
        if space.has_parameters:  # as variables, they spare Singular its slow arithmetic of rational functions
            space = Workspace(Ring(self.ring.flat), sum(operands, ()))
        return Ideal(self.ring, space.generators(call(name, *map(space.ideal, operands))))

    def _decompose(self, *, algebraic: bool) -> list[Ideal]:
        """Return the minimal primes of a proper, nonzero ideal by the algorithm of Gianni, Trager and Zacharias."""
        space = Workspace(self.ring, self.basis, algebraic=algebraic)
        return [Ideal(self.ring, space.generators(prime)) for prime in call("minAssGTZ", space.ideal(self.basis))]


def _minimal_primes_by_splitting(ideals: Sequence[Ideal], least_dimension: int = 0) -> list[Ideal]:
    """Return the minimal primes of the intersection of nonzero ideals, factoring all that factors before decomposing.

    Over ``QQ`` Singular does so itself; with parameters or algebraic numbers it is often far slower without this.
    """
    pending, seen, primes = list(ideals), set(), []
    while pending:
        ideal = pending.pop()
        if branches := _branches(ideal.ring, ideal.generators):
            pending += branches
        elif ideal not in seen and ideal.dimension() >= least_dimension:
            seen.add(ideal)
            if branches := _branches(ideal.ring, ideal.basis):
                pending += branches
            elif sum(sum(ideal.ring.leading_exponent(f)) > 1 for f in ideal.basis) <= 1:
                primes.append(ideal)  # an irreducible hypersurface in a linear space
            else:
                primes += [p for p in ideal._decompose(algebraic=True) if p.dimension() >= least_dimension]
    return minimal_ideals(primes)


def minimal_ideals(primes: Iterable[Ideal]) -> list[Ideal]:
    """Return the primes that contain no other, in a fixed order, the largest dimension first."""
    minimal: list[Ideal] = []
    for prime in sorted(set(primes), key=_rank_of_prime):
        if not any(other.dimension() > prime.dimension() and other <= prime for other in minimal):
            minimal.append(prime)
    return minimal


def _rank_of_prime(prime: Ideal) -> Any:
    return -prime.dimension(), [prime.ring.sort_key(f) for f in prime.basis]


def _branches(ring: Ring, generators: Sequence[Polynomial]) -> list[Ideal]:
    """For each factor of the first reducible generator, return the ideal in which it replaces its multiples."""
    for f in filter(None, generators):
        factors = ring.factor(f)
        if sum(power for _, power in factors) > 1:
            return [Ideal(ring, (p, *(g for g in generators if g // p * p != g))) for p, _ in factors]
    return []


def _natural_zeros_from(ideal: Ideal, start: Exponent) -> Iterator[Exponent]:
    """Yield the natural zeros of a zero-dimensional ideal over ``QQ`` whose zeros all begin with ``start``."""
    if len(start) == len(ideal.ring.variables):
        yield start
        return
    space = Workspace(ideal.ring, ideal.basis)
    basis = space.ideal(ideal.basis)
    eliminant = call("finduni", basis, basis=basis)[len(start)].univariate_polynomial()
    for root in sorted(eliminant.roots(multiplicities=False)):
        if root >= 0 and root.is_integer():
            fibre = Ideal(ideal.ring, (*ideal.basis, ideal.ring.variables[len(start)] - root))
            yield from _natural_zeros_from(fibre, (*start, int(root)))
