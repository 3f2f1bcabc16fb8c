"""
Localization and the Weyl closure.

``M[1/f]`` is the integral over ``t`` of ``M`` carried to the hypersurface ``t*f = 1`` (Oaku, Takayama and Walther,
A localization algorithm for D-modules, 2000). The closure is the kernel of ``M -> M[1/f]`` if ``f`` vanishes on the
singular locus, since elsewhere ``M`` has no torsion (Tsai, 2002).
"""

from __future__ import annotations

from functools import cache

from sage.rings.infinity import Infinity

from sage_dfinite.algebra.scalars import by_derivations, terms_of
from sage_dfinite.algebra.signature import Key, Signature, Terms, Vector
from sage_dfinite.algebra.transport import move
from sage_dfinite.bfunction.sections import global_b_function, integer_roots
from sage_dfinite.characteristic import holonomic_rank, is_holonomic, singular_locus
from sage_dfinite.cohomology.ext import require_weyl_algebra
from sage_dfinite.cohomology.presentation import entries_of, vector_from
from sage_dfinite.cohomology.restriction import transformed
from sage_dfinite.cohomology.truncation import TruncatedComplex
from sage_dfinite.computation import report
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import unit_vector
from sage_dfinite.kernel import operators


def _times_units(signature: Signature, f: Terms, rank: int) -> list[Vector]:
    return [signature.multiply(f, unit_vector(signature, position)) for position in range(rank)]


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
    return Submodule(larger, [*_times_units(larger, graph, module.rank), *map(image, module.vectors)], module.rank)


def _fractions(module: Submodule, f: Terms) -> tuple[Submodule, int]:
    """The relations among the unknowns divided by ``f^k``, and a ``k`` for which these generate ``M[1/f]``."""
    signature, n = module.signature, module.signature.n
    report("localizing")
    graph, weight = transformed(_on_graph(module, f), [n]), (*(0,) * n, 1)
    b = global_b_function(graph, weight)
    if not b:
        raise ValueError("the system has no b-function for this localization, so it is not holonomic where the "
                         "polynomial is nonzero: add equations, or take weyl_closure() if the rank is finite")
    k = max(integer_roots(b), default=-1)
    if k < 0:
        return module.like(_times_units(signature, {signature.key(): signature.scalars.one()}, module.rank)), 0
    truncated = TruncatedComplex.shallow(graph, weight, range(k + 1))
    powers = [{signature.key(): signature.scalars.one()}]
    for _ in range(k):
        powers.append(signature.multiply(f, powers[-1]))
    images = [signature.multiply(powers[k - i], unit_vector(signature, position)) for i, position in truncated.cells(0)]
    return module.like(operators.add_all(signature.multiply(entry, images[place])
                                         for place, entry in entries_of(relation).items())
                       for relation in truncated.differential(1)), k


def _of_multiples(module: Submodule, f: Terms) -> Submodule:
    """The relations among the unknowns multiplied by ``f``."""
    return module.preimage(_times_units(module.signature, f, module.rank))


def _reduced(module: Submodule, shifts: tuple[int, ...]) -> Submodule:
    return Submodule.of_basis(Submodule(module.signature, module.basis().primitive, module.rank, shifts).basis(), shifts)


def localization(module: Submodule, f: Terms) -> Submodule:
    """The relations among the unknowns over ``f^k``, for the least ``k >= 0`` with which they generate ``M[1/f]``."""
    signature = module.signature
    require_weyl_algebra(signature, "localization")
    relations, k = _fractions(module, f)
    while k and relations.like([*relations.basis().primitive, *_times_units(signature, f, module.rank)]).is_whole():
        relations, k = _of_multiples(relations, f), k - 1
    return _reduced(relations, module.shifts)


def without_torsion(module: Submodule, f: Terms) -> Submodule:
    """The kernel of ``D^r -> M[1/f]``."""
    relations, k = _fractions(module, f)
    for _ in range(k):
        relations = _of_multiples(relations, f)
    return _reduced(relations, module.shifts)


def weyl_closure(module: Submodule) -> Submodule:
    """All vectors with polynomial coefficients in the extension to ``K(x)`` of a module of finite rank."""
    return module.remembered("weyl closure", lambda: _closure(module))


def _closure(module: Submodule) -> Submodule:
    current = module.cleared()
    signature = current.signature
    require_weyl_algebra(signature, "the Weyl closure")
    rank = holonomic_rank(current)
    if rank == Infinity:
        raise ValueError("the Weyl closure needs a system of finite holonomic rank, and this one has infinite rank")
    if not rank:
        return current.like(unit_vector(signature, position) for position in range(module.rank))
    locus = singular_locus(current)
    f = min(locus.basis, key=locus.ring.sort_key)
    # Several small localizations are cheaper than one large one, but each needs a module holonomic off its factor.
    factors = [factor for factor, _ in locus.ring.factor(f)] if is_holonomic(current) else [f]
    for factor in factors:
        current = without_torsion(current, terms_of(signature, locus.ring.to_sage(factor, signature.polynomial_ring)))
    return _reduced(current, module.shifts)
