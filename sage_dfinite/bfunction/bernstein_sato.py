"""The roots of Bernstein-Sato polynomials, global and local, by the quickest route or by a named one."""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import prod

from sage.rings.rational_field import QQ

from sage_dfinite.algebra.points import Point
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.transport import move, translate
from sage_dfinite.bfunction import shortcuts
from sage_dfinite.bfunction.brieskorn import semi_quasi_homogeneous_roots
from sage_dfinite.bfunction.function import Function, Place, Roots
from sage_dfinite.bfunction.general_route import JacobianModule, roots_of
from sage_dfinite.bfunction.sections import global_b_function, letter_weights, local_b_function
from sage_dfinite.bfunction.weights import positive_weights
from sage_dfinite.commutative import Ideal
from sage_dfinite.commutative.terms import flat_terms
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators

ALGORITHMS = ("annihilator", "oaku")


def global_roots(f: Function) -> Roots:
    for shortcut in (lambda: shortcuts.one_variable(f),
                     lambda: shortcuts.separate_sum(f, global_roots),
                     lambda: shortcuts.separate_product(f, global_roots),
                     lambda: shortcuts.one_singular_point(f)):
        if (roots := shortcut()) is not None:
            return roots
    if min(map(sum, f.exponents)) < 2 and f.singular_ideal.is_unit():
        return Counter()
    return JacobianModule(f).roots()


def roots_at_origin(f: Function, place: Place) -> Roots:
    """The local polynomial of a function that vanishes at the origin, to which it was moved from ``place``."""
    if min(map(sum, f.exponents)) == 1:
        return Counter()
    if positive_weights(f.exponents):  # every point flows into the origin
        return global_roots(f)
    if (found := semi_quasi_homogeneous_roots(f)) is not None:
        return found[0]
    through_origin = [g**m for g, m in f.factors if not any(not any(e) for e in f.ring.coefficients(g))]
    if len(through_origin) < len(f.factors):  # a unit does not change the polynomial
        return roots_at_origin(f.from_flat(prod(through_origin)), place)
    for shortcut in (shortcuts.separate_sum, shortcuts.separate_product):
        if (roots := shortcut(f, partial(roots_at_origin, place=place))) is not None:
            return roots
    return general_roots_at_origin(f, place)


def general_roots_at_origin(f: Function, place: Place) -> Roots:
    """
    At an isolated singularity, a polynomial that kills the other singular points picks out the origin's part.

    At any other, each root of the global polynomial is tested for its multiplicity.
    """
    # The function is often far sparser, and its module far simpler, where it came from.
    centre = f.coordinates(place)
    original = Function(f.signature, translate(f.terms, f.signature, [-c for c in centre]))
    if len(original.terms) >= len(f.terms):
        original, centre = f, []
    module = JacobianModule(original)
    elsewhere = f.singular_ideal.saturation(Ideal(f.ring, f.ring.variables))
    for unit in reversed(elsewhere.basis):
        if (0,) * f.n in f.ring.coefficients(unit):
            return module.roots(translate(flat_terms(f.signature, unit), f.signature, [-c for c in centre]))
    local: Roots = Counter()
    for alpha, multiplicity in module.roots().items():
        local[alpha] = module.commutative_part(Counter({alpha: multiplicity}), centre).candidate().degree()
    return +local


def roots_by_graph(f: Function, is_local: bool) -> Roots:
    """Oaku's Algorithm 5.4: the b-function along ``t = 0`` of ``delta(t - f)``, at ``-s - 1``."""
    signature = f.signature.with_variables([f.signature.fresh("t"), *f.signature.variables])
    one, n = signature.scalars.one(), signature.n

    def letter(index: int) -> Terms:
        return {signature.key(index): one}

    generators = [operators.subtract(letter(0), move(f.terms, f.signature, signature))]
    generators += [operators.add(letter(n + i), signature.multiply(move(derivative, f.signature, signature), letter(n)))
                   for i, derivative in enumerate(f.gradient, 1)]
    graph = Submodule(signature, [{(*key, 0): c for key, c in terms.items()} for terms in generators])
    weight = (1, *(0,) * f.n)
    graph.filtered_basis(graph.weight_order(letter_weights(signature, weight)), "oaku")
    b = local_b_function(graph, weight)[0] if is_local else global_b_function(graph, weight)
    return roots_of(b(-b.parent().gen() - 1)) - Counter([QQ.one()])


def reduced_roots(signature: Signature, terms: Terms, point: Point | None, algorithm: str | None) -> Roots | None:
    """The roots of ``b(s)/(s + 1)``, or ``None`` where ``b = 1``: for a constant, and off the zeros."""
    if point is not None:
        signature, terms = point.signature, point.to_origin(terms)
    constant = signature.key() in terms
    if constant and (point is not None or len(terms) == 1):
        return None
    f = Function.of(signature, terms)
    if algorithm == "oaku":
        return roots_by_graph(f, point is not None)
    if point is None:
        return global_roots(f) if algorithm is None else JacobianModule(f).roots()
    return (roots_at_origin if algorithm is None else general_roots_at_origin)(f, place_of(point))


def place_of(point: Point) -> Place:
    return dict(zip(point.signature.variables, point.coordinates, strict=True))
