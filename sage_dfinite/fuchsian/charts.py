"""Birational coordinates in which a hypersurface is a hyperplane, and the graph that stands in where there are none."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from math import prod
from typing import Any

from sage_dfinite.algebra.names import fresh_name
from sage_dfinite.algebra.scalars import common_denominator
from sage_dfinite.algebra.signature import Key, Signature, Terms, Vector
from sage_dfinite.algebra.transport import move
from sage_dfinite.commutative import Ideal, Polynomial, Ring
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators

Function = Any  # a scalar of ``rational(signature)``


def rational(signature: Signature) -> Signature:
    """The algebra over ``K(x)``."""
    return replace(signature, inverted=tuple(range(signature.n)))


def polynomials(signature: Signature) -> Ring:
    """The ring ``K[x]``, which holds the numerators and denominators of functions."""
    return Ring(rational(signature).scalars.ring(), len(signature.parameters))


def composed(f: Function, images: Sequence[Function]) -> Function:
    """Put functions of other variables for the variables of a function or a flat polynomial."""
    field = images[0].parent()
    values = [*field.gens()[:f.parent().ngens() - len(images)], *images]
    if all(value.denominator().is_constant() for value in values):
        values = [value.numerator() * ~value.denominator().lc() for value in values]
    numerator, denominator = (f.numerator(), f.denominator()) if f.parent().is_field() else (f, f.parent().one())
    return field(numerator(*values)) / field(denominator(*values))


def _with_derivations(vector: Vector, target: Signature, derivations: Sequence[Terms],
                      coefficient: Callable[[Key, Any], Vector]) -> Vector:
    """Replace the derivations of a vector by commuting operators of ``target``, and each term's left part too."""
    n = len(derivations)

    @cache
    def power(orders: Key) -> Terms:
        i = next((i for i, order in enumerate(orders) if order), None)
        if i is None:
            return {target.key(): target.scalars.one()}
        return target.multiply(derivations[i], power((*orders[:i], orders[i] - 1, *orders[i + 1:])))

    return operators.add_all(
        {(*image, key[-1]): value for image, value in target.multiply(coefficient(key, c), power(key[n:2 * n])).items()}
        for key, c in vector.items())


def _changed(vector: Vector, source: Signature, target: Signature, old: Sequence[Function],
             new: Sequence[Function]) -> Vector:
    """Rewrite a vector, given the ``old`` variables in the new ones and back, and clear its denominators."""
    wide, n = rational(target), target.n
    derivations = [operators.collect((wide.key(n + j), composed(y.derivative(x), old)) for j, y in enumerate(new))
                   for x in polynomials(source).variables]
    image = _with_derivations(move(vector, source, rational(source)), wide, derivations,
                              lambda _, c: {wide.key(): composed(c, old)})
    # The content stays: dividing by it would change the system where it vanishes.
    return move(operators.scale(common_denominator(wide, image), image), wide, target)


class Chart:
    """
    A birational map from the space of ``source`` to that of ``target``, whose coordinate at index ``t`` is ``h``.

    ``forward`` has the new variables as functions of the old ones, and ``backward`` the old in the new.
    """

    def __init__(self, source: Signature, target: Signature, t: int, forward: Sequence[Function],
                 backward: Sequence[Function]) -> None:
        self.source, self.target, self.t, self.forward, self.backward = source, target, t, forward, backward
        self.is_identity = source == target and tuple(forward) == polynomials(source).variables

    @cached_property
    def boundary(self) -> Polynomial:
        """A polynomial in the old variables, off whose zeros the map is an isomorphism onto its image."""
        return _boundary(polynomials(self.source), self.forward)

    def pushed(self, module: Submodule) -> Submodule:
        """A system in the new variables that is the given one off the boundary."""
        if self.is_identity:
            return module
        return Submodule(self.target, (_changed(vector, self.source, self.target, self.backward, self.forward)
                                       for vector in module.vectors if vector), module.rank)

    def pulled(self, member: Vector, module: Submodule) -> Vector:
        """The element of a system that is one of ``pushed(module)``, times a function with no zero off the boundary."""
        if self.is_identity:
            return member
        vector = _changed(member, self.target, self.source, self.forward, self.backward)
        if not polynomials(self.source).is_unit(self.boundary):
            factor = operator_of(self.source, self.boundary)
            while not module.contains(vector):
                vector = self.source.multiply(factor, vector)
        return vector


def operator_of(signature: Signature, f: Function) -> Terms:
    """The operator of multiplication by a polynomial."""
    wide = rational(signature)
    return move({wide.key(): wide.scalars(f)}, wide, signature)


def _boundary(ring: Ring, forward: Sequence[Function]) -> Polynomial:
    """The poles of a map and the zeros of its Jacobian determinant."""
    from sage.matrix.constructor import matrix

    jacobian = matrix([[y.derivative(x) for x in ring.variables] for y in forward]).determinant()
    return ring.squarefree_part(prod((y.denominator() for y in forward), start=jacobian.numerator()))


def _normal_name(source: Signature, h: Function, others: Sequence[str]) -> str:
    """The name of the coordinate ``h``: its own if it is a variable, or else one like ``t``."""
    own = [name for name, x in zip(source.variables, polynomials(source).variables, strict=True) if h == x]
    if own and own[0] not in others:
        return own[0]
    return fresh_name("t", (*source.commuting_names, *source.derivations, *others, *("D" + y for y in others)))


def linear_charts(source: Signature, h: Function) -> list[Chart]:
    """For each variable in which ``h`` is linear, the chart that solves for it and keeps the others."""
    variables = polynomials(source).variables
    return [_solved_for(source, h, i) for i, x in enumerate(variables) if h.numerator().degree(x) == 1]


def _solved_for(source: Signature, h: Function, i: int) -> Chart:
    names, count = source.variables, len(source.parameters)
    target = replace(source, variables=(*names[:i], _normal_name(source, h, names[:i] + names[i + 1:]), *names[i + 1:]))
    old, new = (rational(signature).scalars.gens()[count:] for signature in (source, target))
    on_axis = [*new[:i], new[i].parent().zero(), *new[i + 1:]]
    solved = (new[i] - composed(h, on_axis)) / composed(h.derivative(old[i].numerator()), on_axis)
    return Chart(source, target, i, [*old[:i], h, *old[i + 1:]], [*new[:i], solved, *new[i + 1:]])


def named_chart(source: Signature, h: Function, coordinates: Mapping[str, Function]) -> Chart:
    """The chart of ``h`` and the user's functions, once it is known to be one."""
    ring, forward = polynomials(source), [h, *coordinates.values()]
    target = replace(source, variables=(_normal_name(source, h, list(coordinates)), *coordinates))
    boundary = _boundary(ring, forward)
    if not boundary:
        raise ValueError(f"the coordinates and {h} depend on each other, so they are not birational: choose others")
    if ring.is_unit(h.numerator() // h.numerator().gcd(boundary)):
        raise ValueError(f"the coordinates have a pole along {h} = 0 or collapse it, so they are not birational "
                         "there: choose others")
    return Chart(source, target, 0, forward, _inverse(source, target, forward))


def _inverse(source: Signature, target: Signature, forward: Sequence[Function]) -> list[Function]:
    """The inverse of a dominant map: on its graph, each old variable must have an equation of degree 1."""
    n, count, field = source.n, len(source.parameters), rational(target).scalars
    both = Ring.named(source.ground, source.parameters, source.prefixed("old_") + source.prefixed("new_"))
    old, new = both.variables[:n], both.variables[n:]
    fractions = [[both.flat(part(*both.parameters, *old)) for part in (y.numerator(), y.denominator())]
                 for y in forward]
    graph = Ideal(both, [y * bottom - top for y, (top, bottom) in zip(new, fractions, strict=True)])
    graph = graph.saturation(both.lcm(bottom for _, bottom in fractions))
    values = [*field.gens()[:count], *[field.zero()] * n, *field.gens()[count:]]
    backward = []
    for i, x in enumerate(old):
        equation = both.gcd(graph.eliminate(j for j in range(n) if j != i).generators)
        if equation.degree(x) != 1:
            raise ValueError(f"the coordinates are not birational: they and {forward[0]} leave {equation.degree(x)} "
                             f"values for {source.variables[i]}; choose ones that determine every variable")
        backward.append(-field(equation(*values)) / field(equation.derivative(x)(*values)))
    return backward


def on_graph(module: Submodule, h: Function) -> Submodule:
    """The system on the graph ``t = h``, for a new first variable: along ``t = 0`` it is as along ``h = 0``."""
    source = module.signature
    target = replace(source, variables=(source.fresh("t"), *source.variables))
    n, one = source.n, target.scalars.one()
    equation = move(operator_of(source, h), source, target)
    gradient = [move(operator_of(source, d), source, target) if (d := h.derivative(x)) else {}
                for x in polynomials(source).variables]
    derivations = [operators.add({target.key(n + 2 + i): one}, target.multiply(slope, {target.key(n + 1): one}))
                   for i, slope in enumerate(gradient)]
    vectors = [_with_derivations(vector, target, derivations, lambda key, c: {(0, *key[:n], *(0,) * (n + 1)): c})
               for vector in module.vectors]
    graph = operators.subtract({target.key(0): one}, equation)
    vectors += [{(*key, position): c for key, c in graph.items()} for position in range(module.rank)]
    return Submodule(target, vectors, module.rank)
