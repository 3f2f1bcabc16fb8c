"""
The b-function of a system for a weight ``w >= 0``: the least ``b`` with ``b(s + shift)*e`` in the initial
module for every unknown ``e``, where ``s = sum(w*x*Dx)``.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.scalars import scalar_parts
from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.algebra.transport import move
from sage_dfinite.bfunction.local import LocalIdeal
from sage_dfinite.bfunction.minimal_polynomial import evaluate, minimal_polynomial, ring_of_s
from sage_dfinite.computation import wants_proof
from sage_dfinite.groebner.basis import Basis, default_order, free_letters
from sage_dfinite.groebner.staircase import growth
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import cofactors, unit_vector
from sage_dfinite.kernel import operators


def letter_weights(signature: Signature, weight: Sequence[int]) -> tuple[int, ...]:
    return (*(-w for w in weight), *weight, *(0,) * len(signature.central))


def euler_operator(signature: Signature, weight: Sequence[int], shift: int = 0) -> Terms:
    n, field = signature.n, signature.scalars
    terms = [(tuple(int(letter in (i, n + i)) for letter in range(signature.width)), field(w))
             for i, w in enumerate(weight)]
    return operators.collect([*terms, (signature.key(), field(shift))])


def initial_basis(module: Submodule, weight: Sequence[int]) -> Basis:
    """A degrevlex basis of the initial module."""
    signature = module.signature
    return module.remembered(("initial basis", tuple(weight)), lambda: Basis.of_known(
        signature, default_order(signature, module.rank), module.initial_forms(letter_weights(signature, weight)),
        wants_proof()))


def with_s(signature: Signature, vectors: Sequence[Vector], weight: Sequence[int], shifts: Sequence[int]) -> Submodule:
    """Homogeneous vectors, and the relations that make a new central letter act as the Euler operator."""
    larger = signature.with_central("s")
    s = {larger.key(larger.width - 1): larger.scalars.one()}
    relations = [larger.multiply(operators.subtract(euler_operator(larger, weight, shift), s), unit_vector(larger, j))
                 for j, shift in enumerate(shifts)]
    return Submodule(larger, [*(move(vector, signature, larger) for vector in vectors), *relations], len(shifts))


def global_b_function(module: Submodule, weight: Sequence[int]) -> Any:
    """A monic polynomial over the scalars, or 0 if there is none."""
    return module.remembered(("b-function", tuple(weight)), lambda: _global_b_function(module, tuple(weight)))


def _global_b_function(module: Submodule, weight: tuple[int, ...]) -> Any:
    signature, basis = module.signature, initial_basis(module, weight)
    if not _is_holonomic(basis) and not _is_torsion(with_s(signature, basis.primitive, weight, module.shifts)):
        return ring_of_s(signature).zero()
    factors = [minimal_polynomial(basis, euler_operator(signature, weight, shift), unit_vector(signature, position))
               for position, shift in enumerate(module.shifts)]
    b = reduce(lambda left, right: left.lcm(right).monic(), factors)
    moves = any(any(key[len(signature.parameters):]) for c in b for part in scalar_parts(signature, c) for key in part)
    return b.parent().zero() if moves else b


def _is_holonomic(basis: Basis) -> bool:
    """Then the endomorphisms have finite dimension, so the Euler operator has a minimal polynomial."""
    dimension, _ = growth(basis.leads, basis.order.sequence, basis.order.rank)
    return dimension <= basis.signature.n - len(basis.signature.inverted)


def _is_torsion(module: Submodule) -> bool:
    """Whether a polynomial in the last letter alone kills the quotient."""
    others = free_letters(module.signature)[:-1]
    leads = module.basis(module.order().eliminating(others)).leads
    return len({lead[-1] for lead in leads if not any(lead[:-2])}) == module.rank


def _local_ideals(module: Submodule, weight: Sequence[int]) -> list[LocalIdeal]:
    """For each unknown, the polynomials in ``s`` and the variables of weight 0 that take it into the initial module."""
    signature, basis = module.signature, initial_basis(module, weight)
    n, ideals = signature.n, []
    for position, shift in enumerate(module.shifts):
        forms: Sequence[Vector] = basis.primitive
        if module.rank > 1:
            forms = Submodule.of_basis(basis).preimage([unit_vector(signature, position)]).vectors
        if sum(weight) == 1 and not shift:  # Oaku's psi spares the elimination of one variable
            t = weight.index(1)
            ideal = Submodule(signature.without_variables([t]).with_central("s"),
                              [operators.psi(form, n, t, signature.width) for form in forms])
        else:
            ideal = with_s(signature, forms, weight, [shift])
        larger = ideal.signature
        tangential = [i for i, x in enumerate(larger.variables) if not weight[signature.variables.index(x)]]
        part = ideal.eliminate([letter for letter in range(larger.width - 1) if letter not in tangential])
        ideals.append(LocalIdeal(larger, part.vectors, tangential))
    return ideals


def local_b_function(module: Submodule, weight: Sequence[int]) -> tuple[Any, Terms]:
    """The b-function at the origin, or 0, and a polynomial that is not 0 there and takes it into the initial module."""
    signature = module.signature
    ring, denominator = ring_of_s(signature), {signature.key(): signature.scalars.one()}
    if all(weight):
        return global_b_function(module, weight), denominator
    b = ring.one()
    for ideal in _local_ideals(module, weight):
        factor = ideal.candidate()
        multiplier = ideal.denominator(factor) if factor else None
        if multiplier is None:
            return ring.zero(), denominator
        b = b.lcm(ring(factor.list())).monic()
        denominator = signature.multiply(move(multiplier, ideal.signature, signature), denominator)
    return b, denominator


def witnesses(module: Submodule, weight: Sequence[int], b: Any, denominator: Terms) -> list[Vector]:
    """For each unknown, an element of the module whose initial form is ``denominator*b(s + shift)`` times it."""
    signature, weights = module.signature, letter_weights(module.signature, weight)
    rows = [(operators.initial_form(vector, weights, module.shifts), vector) for vector in module.weight_basis(weights)]
    forms = (evaluate(signature, b, euler_operator(signature, weight, shift), unit_vector(signature, position))
             for position, shift in enumerate(module.shifts))
    order = default_order(signature, module.rank)
    return [cofactors(signature, signature.multiply(denominator, form), rows, order, module.rank) for form in forms]


def integer_roots(b: Any) -> list[int]:
    """The integers that are roots of a nonzero polynomial for all values of the parameters, in increasing order."""
    if b.base_ring() is not QQ:
        b = _rational_part(b)
    linear = (factor for factor, _ in b.numerator().factor() if factor.degree() == 1)
    return sorted(int(-factor[0] * factor[1]) for factor in linear if factor[1].is_unit())


def _rational_part(b: Any) -> Any:
    """The largest factor over ``QQ``: the gcd of the coordinates of ``b`` in a basis over ``QQ``."""
    coefficients = b.list()
    if hasattr(b.base_ring(), "ring"):
        denominator = reduce(lambda left, right: left.lcm(right), (c.denominator() for c in coefficients))
        parts = [(c.numerator() * (denominator // c.denominator())).dict() for c in coefficients]
    else:
        parts = [{(): c} for c in coefficients]
    coordinates: dict[Any, dict[int, Any]] = {}
    for degree, part in enumerate(parts):
        for monomial, number in part.items():
            for index, rational in enumerate(number.list()):
                coordinates.setdefault((monomial, index), {})[degree] = rational
    return reduce(lambda left, right: left.gcd(right), map(PolynomialRing(QQ, "s"), coordinates.values()))
