"""Points, whose coordinates may be algebraic over the constants."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression

from sage_dfinite.algebra.algebraic import Extension, adjoin, fold_numbers, numbers_in
from sage_dfinite.algebra.fields import (
    is_function_field,
    is_number_field,
    is_polynomial_ring,
    named_generators,
    split_tower,
)
from sage_dfinite.algebra.parser import evaluate, vocabulary
from sage_dfinite.algebra.reading import as_list, constant_scalar, read_terms, read_variables
from sage_dfinite.algebra.scalars import as_scalar, constant_of, monomials, terms_of
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.symbolic import has_calls, tree_of_expression
from sage_dfinite.algebra.syntax import Node, parse
from sage_dfinite.algebra.transport import translate


@dataclass(frozen=True)
class Point:
    """A point, with the algebra whose constants hold its coordinates."""

    extension: Extension
    coordinates: tuple[Any, ...]  # scalars of ``signature``

    @property
    def signature(self) -> Signature:
        """The algebra over the enlarged constants; the given one if they hold the coordinates already."""
        return self.extension.target

    @property
    def values(self) -> tuple[Any, ...]:
        """The coordinates as elements of ``signature.constants``."""
        return tuple(constant_of(self.signature, c) for c in self.coordinates)

    def extend(self, terms: Terms) -> Terms:
        """Return an operator or vector of the given algebra over the enlarged constants."""
        return self.extension.extend(terms)

    def embed(self, constant: Any) -> Any:
        """Return an element of ``K`` as one of the enlarged constants."""
        terms = self.extend(terms_of(self.extension.source, constant))
        return constant_of(self.signature, as_scalar(self.signature, terms))

    def to_origin(self, terms: Terms) -> Terms:
        """Extend an operator or vector of the given algebra, and translate it so that the point becomes the origin."""
        return translate(self.extend(terms), self.signature, self.coordinates)

    def from_origin(self, terms: Terms) -> Terms:
        """Translate an operator or vector of ``signature`` back."""
        return translate(terms, self.signature, [-c for c in self.coordinates])


def tree_of_element(value: Any) -> Node:
    """Return the tree of a number, a polynomial or a fraction, so that its numbers can change their field."""
    ring = value.parent()
    if is_function_field(ring):
        inverse = Node("inverse", 0, (tree_of_element(value.denominator()),))
        return Node("product", 0, (tree_of_element(value.numerator()), inverse))
    if not is_polynomial_ring(ring):
        return Node("number", value=value)

    def power(name: str, exponent: int) -> Node:
        return Node("power", 0, (Node("name", value=name), Node("number", value=QQ(exponent))))

    summands = [
        Node(
            "product",
            0,
            (tree_of_element(c), *(power(x, k) for x, k in zip(ring.variable_names(), e, strict=True) if k)),
        )
        for e, c in monomials(value).items()
    ]
    return Node("sum", 0, tuple(summands))


def _listed(signature: Signature, point: Any) -> list[Any]:
    """Return the coordinates as given, in the order of the variables."""
    names = ", ".join(signature.variables)
    if point is None:
        return [0] * signature.n
    if isinstance(point, Mapping):
        given = dict(zip(read_variables(signature, list(point)), point.values(), strict=True))
        missing = [x for i, x in enumerate(signature.variables) if i not in given]
        if missing:
            raise ValueError(f"the point has no coordinate for {', '.join(missing)}: give one for each of {names}")
        return [given[i] for i in range(signature.n)]
    coordinates = as_list(point)
    if len(coordinates) != signature.n:
        raise ValueError(f"a point has {signature.n} coordinates here ({names}), but this one has {len(coordinates)}")
    return coordinates


def _has_algebraic_numbers(value: Any) -> bool:
    ring = split_tower(value.parent())[0] if isinstance(value, Element) else None
    return ring is AA or ring is QQbar or is_number_field(ring)


def _without_roots(tree: Node, value: Any) -> Node:
    if has_calls(tree):
        raise ValueError(f"{value} is not a rational function of the parameters and of algebraic numbers: for a root "
                         "of a parameter, make that root the parameter, as S.specialize(a='a^2') does")
    return tree


def _coordinate(signature: Signature, value: Any) -> Node | Terms:
    """Return the tree of a coordinate that may need a larger field, and else its terms."""
    names = vocabulary(signature)
    if isinstance(value, str):
        return _without_roots(fold_numbers(parse(value, names, {"sqrt"} - set(names)), names), value)
    if isinstance(value, Expression):
        return _without_roots(fold_numbers(tree_of_expression(value), names), value)
    return tree_of_element(value) if _has_algebraic_numbers(value) else read_terms(signature, value)


def read_point(signature: Signature, point: Any) -> Point:
    """Read a sequence or a dict of coordinates; ``None`` is the origin."""
    return read_constants(signature, _listed(signature, point))


def read_constants(signature: Signature, given: Sequence[Any]) -> Point:
    """Read any number of constants, which may be algebraic numbers, as the coordinates of a point."""
    parts = [_coordinate(signature, value) for value in given]
    extension = adjoin(signature, [c for part in parts if isinstance(part, Node) for c in numbers_in(part)])
    target, coordinates = extension.target, []
    names = {x: extension.extend(terms_of(signature, c)) for x, c in named_generators(signature.number_field).items()}
    for value, part in zip(given, parts, strict=True):
        terms = evaluate(target, extension.lift_tree(part), names) if isinstance(part, Node) else extension.extend(part)
        coordinates.append(constant_scalar(target, terms, value))
    return Point(extension, tuple(coordinates))
