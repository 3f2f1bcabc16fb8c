"""Annihilators of powers of a polynomial, and the operators of its functional equation."""

from __future__ import annotations

from collections import Counter
from math import comb
from typing import Any

from sage.rings.rational_field import QQ

from sage_dfinite.algebra.points import Point
from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.algebra.transport import move, substitute, translate
from sage_dfinite.bfunction.annihilator import annihilator, grading_for, orders_for
from sage_dfinite.bfunction.bernstein_sato import global_roots, place_of, reduced_roots
from sage_dfinite.bfunction.function import Function, Roots
from sage_dfinite.bfunction.general_route import JacobianModule, in_d_of_s
from sage_dfinite.bfunction.minimal_polynomial import ring_of_s
from sage_dfinite.commutative.terms import flat_polynomial, flat_terms
from sage_dfinite.computation import report
from sage_dfinite.groebner.basis import groebner_basis
from sage_dfinite.groebner.coefficients import as_rational
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import cofactors
from sage_dfinite.kernel import operators


def _widened(terms: Terms, small: Signature, large: Signature) -> Terms:
    """Move from ``D[s]`` in the variables of a function to ``D[s]`` in all; ``s`` may have another name there."""
    return move(terms, Signature(small.constants, small.variables, large.central), large)


def annihilator_of_symbolic_power(signature: Signature, terms: Terms) -> Submodule:
    """The ideal of ``f^s`` in ``D[s]``, with a Groebner basis as its generators."""
    f, large = Function.of(signature, terms), signature.with_central("s")
    absent = [{(*large.key(signature.n + i), 0): large.scalars.one()} for i, x in enumerate(signature.variables)
              if x not in f.signature.variables]
    found = []
    if f.n:
        vectors, winner = annihilator(f)
        small, grading = f.signature.with_central("s"), grading_for(f)
        found = [_widened(vector, small, large)
                 for vector in groebner_basis(small, vectors, orders_for(grading)[winner], grading).primitive]
    return Submodule(large, [*found, *absent])


def annihilator_of_power(signature: Signature, terms: Terms, exponent: Any) -> Submodule:
    """
    The ideal of ``f^exponent``.

    Substituting for ``s`` is enough unless a root of the b-function lies a positive integer below the exponent.
    Then the power is a multiple of that for the least such root, for which it is enough.
    """
    symbolic = annihilator_of_symbolic_power(signature, terms)
    f, rational, gap = Function.of(signature, terms), as_rational(exponent), 0
    if f.n and rational is not None and rational > 1 - max(f.n, 2):  # no root is at or below -max(n, 2)
        gaps = [rational + alpha for alpha in (*global_roots(f), 1)]
        gap = max([0, *(int(gap) for gap in gaps if gap.denominator() == 1)])
    values = {symbolic.signature.central[-1]: exponent - gap}
    module = Submodule(signature, [move(substitute(vector, symbolic.signature, values), symbolic.signature, signature)
                                   for vector in symbolic.vectors])
    for _ in range(gap):
        module = module.preimage([{(*key, 0): c for key, c in terms.items()}])
    return module if gap else module.like(vector for vector in module.vectors if vector)


def _shifted(vector: Vector) -> Vector:
    """Put ``s + 1`` for ``s``."""
    return operators.collect(((*key[:-2], j, 0), c * comb(key[-2], j)) for key, c in vector.items()
                             for j in range(key[-2] + 1))


def _operator(module: JacobianModule, roots: Roots, denominator: Terms) -> Terms:
    """An operator of least order that takes ``f^(s+1)`` to ``denominator*b*f^s``."""
    report("finding the operator")
    signature, n, one = module.signature, module.f.n, module.signature.scalars.one()
    member = module.product(roots, {(*key, 0): c for key, c in denominator.items()})
    # Times s + 1, f*f^s and (df/dx)*f^s are the images of f^(s+1) under these tags.
    rows = [*((vector, {}) for vector in module.annihilator),
            (in_d_of_s(module.f.terms), module.linear_factors(Counter([QQ.one()]))[0]),
            *((in_d_of_s(partial), {(*signature.key(n + i), 0): one}) for i, partial in enumerate(module.f.gradient))]
    operator = cofactors(signature, member, rows, module.orders[0], 1, module.grading)
    by_order = module.orders[0].eliminating(range(n, 2 * n))
    ambiguity = groebner_basis(signature, [_shifted(vector) for vector in module.annihilator], by_order, module.grading)
    return {key[:-1]: c for key, c in ambiguity.normal_form(operator).items()}


def functional_equation(signature: Signature, terms: Terms, point: Point | None) -> tuple[Roots | None, Terms, Terms]:
    """The roots, the operator in ``D[s]`` and the denominator in ``D``, over the constants of the point."""
    roots = reduced_roots(signature, terms, point, None)
    if point is not None:
        signature, terms = point.signature, point.extend(terms)
    large, one = signature.with_central("s"), signature.scalars.one()
    if list(terms) == [signature.key()]:
        return None, {large.key(): ~terms[signature.key()]}, {signature.key(): one}
    operator, denominator = {large.key(): one}, move(terms, signature, large)
    if roots is not None:
        module = JacobianModule(Function.of(signature, terms))
        denominator = {module.signature.key(): one} if point is None else _denominator(module, roots, point)
        operator = _widened(_operator(module, roots, denominator), module.signature, large)
        denominator = _widened(denominator, module.signature, large)
    return roots, operator, move(denominator, large, signature)


def _denominator(module: JacobianModule, local: Roots, point: Point) -> Terms:
    """A polynomial that kills, away from the point, the roots that the local polynomial lacks."""
    signature, everywhere = module.signature, global_roots(module.f)
    s, centre, factors = ring_of_s(signature).gen(), module.f.coordinates(place_of(point)), []
    for alpha in sorted(everywhere - local):
        relations = module.commutative_part(Counter({alpha: everywhere[alpha]}), centre)
        factor = relations.denominator((s + alpha) ** local[alpha])
        if factor is None:
            raise ArithmeticError("the local polynomial has no denominator; try again with proof=True")
        factors.append(flat_polynomial(signature, factor, module.f.ring, range(module.f.n)))
    return translate(flat_terms(signature, module.f.ring.lcm(factors)), signature, [-c for c in centre])
