"""
Localization and the Weyl closure.

``M[1/f]`` is the integral over ``t`` of ``M`` carried to the hypersurface ``t*f = 1`` (Oaku, Takayama and Walther,
A localization algorithm for D-modules, 2000). The closure is the kernel of ``M -> M[1/f]`` if ``f`` vanishes on the
singular locus, since elsewhere ``M`` has no torsion (Tsai, 2002).
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from sage.rings.infinity import Infinity

from sage_dfinite.algebra.scalars import by_derivations, common_denominator
from sage_dfinite.algebra.signature import Key, Terms, Vector
from sage_dfinite.algebra.transport import move
from sage_dfinite.bfunction.sections import global_b_function, integer_roots
from sage_dfinite.characteristic import holonomic_rank, is_holonomic, singular_locus
from sage_dfinite.cohomology.ext import require_weyl_algebra
from sage_dfinite.cohomology.presentation import entries_of, places_of, reduced, vector_from
from sage_dfinite.cohomology.restriction import transformed
from sage_dfinite.cohomology.truncation import TruncatedComplex, cells
from sage_dfinite.commutative import Ring
from sage_dfinite.commutative.terms import flat_polynomial, flat_terms
from sage_dfinite.computation import report
from sage_dfinite.groebner.basis import Basis, default_order, groebner_basis
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import unit_vector
from sage_dfinite.kernel import operators


def _on_graph(module: Submodule, f: Terms) -> Submodule:
    """Add ``t*f = 1`` and replace ``Dx`` by ``Dx - (df/dx)*Dt*t^2``. In the integral ``t^k*e`` is then ``e/f^k``."""
    source, n = module.signature, module.signature.n
    larger = source.with_variables((*source.variables, source.fresh("t")))
    f, one, multiply = move(f, source, larger), larger.scalars.one(), larger.multiply
    lowering = multiply({larger.key(2 * n + 1): one}, {larger.key(n, 2): one})
    derivations = [{larger.key(n + 1 + i): one} for i in range(n)]
    twisted = [operators.subtract(d, multiply(operators.subtract(multiply(d, f), multiply(f, d)), lowering))
               for d in derivations]

    @cache
    def power(orders: Key) -> Terms:
        i = next((i for i, order in enumerate(orders) if order), None)
        if i is None:
            return {larger.key(): one}
        return multiply(twisted[i], power((*orders[:i], orders[i] - 1, *orders[i + 1:])))

    def image(vector: Vector) -> Vector:
        return operators.add_all(vector_from({position: multiply(coefficient, power(orders))}, {position: position})
                                 for position, entry in entries_of(move(vector, source, larger)).items()
                                 for orders, coefficient in by_derivations(larger, entry).items())

    graph = operators.subtract(multiply({larger.key(n): one}, f), {larger.key(): one})
    equations = [multiply(graph, unit_vector(larger, position)) for position in range(module.rank)]
    return Submodule(larger, [*equations, *map(image, module.vectors)], module.rank)


def _fractions(module: Submodule, f: Terms, least: int = 0) -> Basis:
    """
    A basis of the relations among the ``e_j/f^i``, for ``i`` up to a bound with which they generate ``M[1/f]``.

    The bound is at least ``least``. Such a fraction has the position ``i*rank + j``. Higher powers lead.
    """
    signature, n, rank = module.signature, module.signature.n, module.rank
    report("localizing")
    graph, weight = transformed(_on_graph(module, f), [n]), (*(0,) * n, 1)
    b = global_b_function(graph, weight)
    if not b:
        raise ValueError("the system has no b-function for this localization, so it is not holonomic where the "
                         "polynomial is nonzero: add equations, or take weyl_closure() if the rank is finite")
    powers = range(max([least, *integer_roots(b)]) + 1)
    relations = TruncatedComplex.shallow(graph, weight, powers).differential(1)
    order = default_order(signature, rank * len(powers)).refining(
        signature.key(), [power for power in powers for _ in range(rank)])
    return groebner_basis(signature, [*relations, *module.vectors], order)


def _relations_below(basis: Basis, count: int) -> list[Vector]:
    return [basis.coefficients.decode(terms) for terms in basis.elements if next(iter(terms))[-1] < count]


def _divided(module: Submodule, f: Terms, least: int = 0) -> tuple[Submodule, int]:
    """The relations among the unknowns over ``f^k``, for the first ``k >= least`` with which they generate."""
    signature, rank = module.signature, module.rank
    basis = _fractions(module, f, least)
    determined = {lead[-1] for lead in basis.leads if not any(lead[:-1])}
    k = max(least, max(set(range(basis.order.rank)) - determined, default=0) // rank)
    images = [unit_vector(signature, position) for position in range(rank)]
    for _ in range(k):
        images[:0] = [signature.multiply(f, image) for image in images[:rank]]
    return reduced(module.like(operators.add_all(signature.multiply(entry, images[position])
                                                 for position, entry in entries_of(relation).items())
                               for relation in _relations_below(basis, len(images)))), k


def localization(module: Submodule, f: Terms) -> Submodule:
    """The relations among the unknowns over ``f^k``, for the least ``k >= 0`` with which they generate ``M[1/f]``."""
    signature = module.signature
    require_weyl_algebra(signature, "localization")
    ring = Ring.named(signature.ground, signature.parameters, signature.variables)
    factors = [(flat_terms(signature, factor), int(multiplicity))
               for factor, multiplicity in ring.factor(flat_polynomial(signature, f, ring, range(signature.n)))[::-1]]
    if len(factors) < 2 or not is_holonomic(module):
        return _divided(module, f)[0]
    # One factor at a time is cheaper. Afterwards each power is raised to that in some f^k, and k is lowered.
    powers = []
    for factor, _ in factors:
        module, power = _divided(module, factor)
        powers.append(power)
    k = max(-(-power // multiplicity) for power, (_, multiplicity) in zip(powers, factors, strict=True))
    for power, (factor, multiplicity) in zip(powers, factors, strict=True):
        if power < k * multiplicity:
            module, _ = _divided(module, factor, k * multiplicity - power)
    multiples = [signature.multiply(f, unit_vector(signature, position)) for position in range(module.rank)]
    while k and module.like([*module.vectors, *multiples]).is_whole():
        module, k = reduced(module.like(module.preimage(multiples).vectors)), k - 1
    return module


def without_torsion(module: Submodule, f: Terms) -> Submodule:
    """The kernel of ``D^r -> M[1/f]``."""
    return module.like(_relations_below(_fractions(module, f), module.rank))


def weyl_closure(module: Submodule) -> Submodule:
    """All vectors with polynomial coefficients in the extension to ``K(x)`` of a module of finite rank."""
    return module.remembered("weyl closure", lambda: _closure(module))


def _of_low_order(module: Submodule) -> Submodule:
    """
    The part of the closure that the vectors of no higher order than the basis over ``K(x)`` generate.

    These are the polynomial relations among the normal forms of the derivatives. They have lost most of the
    singularities that clearing denominators brings in.
    """
    basis = module.rational().basis()
    rational, n = basis.signature, basis.signature.n
    signature, one = replace(rational, inverted=()), rational.scalars.one()
    top = max(sum(key[:-1]) for terms in basis.elements for key in terms)
    derivatives = cells((1,) * n, (0,) * module.rank, range(top + 1))
    forms = [basis.normal_form({(*(0,) * n, *cell): one}) for cell in derivatives]
    denominator = common_denominator(rational, {(i, *key): form[key] for i, form in enumerate(forms) for key in form})
    places = places_of({key[n:]: None for form in forms for key in form})
    numerators = [{(*key[:n], *(0,) * n, places[key[n:]]): c
                   for key, c in move(operators.scale(denominator, form), rational, signature).items()}
                  for form in forms]
    relations = reduced(Submodule(signature, numerators, len(places)).syzygies())
    return reduced(module.like(({(*key[:n], *derivatives[key[-1]]): c for key, c in relation.items()}
                                for relation in relations.vectors), signature))


def _closure(module: Submodule) -> Submodule:
    signature = replace(module.signature, inverted=())
    require_weyl_algebra(signature, "the Weyl closure")
    rank = holonomic_rank(module)
    if rank == Infinity:
        raise ValueError("the Weyl closure needs a system of finite holonomic rank, and this one has infinite rank")
    if not rank:
        return module.like((unit_vector(signature, position) for position in range(module.rank)), signature)
    current = module.cleared()
    # With parameters the polynomial relations are dear, so the given generators get their chance first.
    if (current is not module and not signature.parameters) or not is_holonomic(current):
        current = _of_low_order(module)
    locus = singular_locus(current)
    f = min(locus.basis, key=locus.ring.sort_key)
    # Several small localizations are cheaper than one large one, but each needs a module holonomic off its factor.
    factors = [factor for factor, _ in locus.ring.factor(f)] if is_holonomic(current) else [f]
    for factor in reversed(factors):  # the hardest first, while the generators are few
        current = without_torsion(current, flat_terms(signature, factor))
    return reduced(current)
