"""Algebraic numbers in input, and the larger field of constants that they call for."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import prod
from typing import Any

from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.fields import (
    complex_embedding,
    field_of_constants,
    is_number_field,
    is_rational,
    named_generators,
    number_in,
)
from sage_dfinite.algebra.signature import Signature, Terms
from sage_dfinite.algebra.syntax import Node, error_at, fold, walk
from sage_dfinite.algebra.transport import move

MAX_ROOT = 64
_MAX_FOLDED_BITS = 10_000


def _complex(number: Any) -> Any:
    embedding = complex_embedding(number.parent()) if is_number_field(number.parent()) else QQbar
    if embedding is None:
        raise ValueError(f"{number} has no complex value: give its number field an embedding")
    return embedding(number)


def _folded_power(node: Node, base: Any, exponent: Any) -> Any:
    """Return the principal value of a power, or ``None`` to leave it to the evaluation, which has limits."""
    if exponent.parent() is not QQ or (not base and exponent <= 0):
        return None
    if exponent.denominator() > MAX_ROOT:
        raise error_at(node.position, f"the degree of a root is limited to {MAX_ROOT}", OverflowError)
    bits = max(c.height().nbits() for c in base.minpoly().list())
    if bits * abs(exponent) > _MAX_FOLDED_BITS:
        return None
    return base ** exponent.numerator() if exponent.denominator() == 1 else _complex(base) ** exponent


def fold_numbers(tree: Node, names: Container[str]) -> Node:
    """Replace each part that is an algebraic number, such as ``sqrt(1 + I)`` or ``2^(1/3)``, by a leaf."""

    def value(node: Node, numbers: list[Any]) -> Any:
        if node.kind == "name":
            return QQbar.gen() if node.value == "I" and "I" not in names else None
        if node.kind == "power" or (node.kind, node.value) == ("call", "sqrt"):
            return _folded_power(node, numbers[0], numbers[1] if node.kind == "power" else QQ((1, 2)))
        if node.kind in ("sum", "product"):
            numbers = numbers if len({c.parent() for c in numbers}) == 1 else [_complex(c) for c in numbers]
            return sum(numbers) if node.kind == "sum" else prod(numbers)
        if node.kind == "negative":
            return -numbers[0]
        if node.kind == "inverse" and numbers[0]:
            return ~numbers[0]
        return node.value if node.kind == "number" else None

    def visit(node: Node, children: list[Node]) -> Node:
        number = value(node, [c.value for c in children]) if all(c.kind == "number" for c in children) else None
        if number is None:
            return node._replace(children=tuple(children))
        return Node("number", node.position, (), QQ(number) if is_rational(number) else number)

    return fold(tree, visit)


def numbers_in(tree: Node) -> list[Any]:
    """Return the numbers at the leaves."""
    return [node.value for node in walk(tree) if node.kind == "number"]


@dataclass(frozen=True)
class Extension:
    """An algebra over a field that holds some given numbers, and the maps into it."""

    source: Signature
    target: Signature
    embedding: Callable[[Any], Any] | None  # from source.ground to target.ground; None if nothing was adjoined
    lift: Callable[[Any], Any]  # from the given numbers to target.number_field

    def extend(self, terms: Terms) -> Terms:
        """Return an operator or vector of ``source`` as one of ``target``."""
        return move(terms, self.source, self.target, self.embedding)

    def lift_tree(self, tree: Node) -> Node:
        """Return the tree with its numbers, which must be among the given ones, in ``target.number_field``."""

        def visit(node: Node, children: list[Node]) -> Node:
            value = self.lift(node.value) if node.kind == "number" else node.value
            return node._replace(children=tuple(children), value=value)

        return fold(tree, visit)


def _lies_in(field: Any, number: Any) -> bool:
    try:
        number_in(field, number)
    except ValueError:
        return False
    return True


def _through(field: Any, isomorphism: Callable[[Any], Any], number: Any) -> Any:
    return isomorphism(field.coerce(number))


def _users_field(signature: Signature, fields: Sequence[Any]) -> tuple[Any, Callable[[Any], Any]] | None:
    """Return one of the fields that holds the others, with a new name if need be, and the map into it."""
    for field in fields:
        if is_number_field(field) and all(field.has_coerce_map_from(other) for other in fields):
            others = set(signature.commuting_names + signature.derivations) - set(named_generators(fields[0]))
            if not others & set(named_generators(field)):
                return field, field.coerce
            renamed = field.absolute_field(signature.fresh("alpha"))
            return renamed, partial(_through, field, renamed.structure()[1])
    return None


def _compositum(signature: Signature, numbers: Sequence[Any]) -> tuple[Any, Callable[[Any], Any]]:
    """Return a subfield of ``QQbar`` that holds the constants and the numbers, and the map into it."""
    from sage.rings.number_field.number_field import NumberField

    numbers = [signature.from_ground(signature.ground.gen()), *numbers]
    abstract = {c.parent() for c in numbers if is_number_field(c.parent()) and complex_embedding(c.parent()) is None}
    chosen = {field: field.embeddings(QQbar)[0] for field in abstract}
    values = [_complex(c) for c in numbers if c.parent() not in abstract]
    expected = number_field_elements_from_algebraics(values, minimal=True)[0].degree() if values else 1
    values += [chosen[field](g) for field in abstract for g in named_generators(field).values()]
    plain, _, to_complex = number_field_elements_from_algebraics(values, minimal=True)
    # The chosen embeddings do not matter exactly when the fields are linearly disjoint.
    if plain.degree() != expected * prod(field.absolute_degree() for field in abstract):
        raise ValueError(
            f"it is ambiguous how {', '.join(map(str, numbers[1:]))} relate to the constants: "
            "give all numbers in one number field, or give each field an embedding"
        )
    field = NumberField(plain.polynomial(), signature.fresh("alpha"), embedding=QQbar(to_complex(plain.gen())))
    return field, lambda c: number_in(field, chosen[c.parent()](c) if c.parent() in chosen else c)


def adjoin(signature: Signature, numbers: Sequence[Any]) -> Extension:
    """Enlarge the constants by elements of number fields, ``AA`` or ``QQbar``."""
    old = signature.number_field
    new = [c for c in numbers if not _lies_in(old, c)]
    if not new:
        return Extension(signature, signature, None, lambda c: number_in(old, c))
    field, lift_new = _users_field(signature, [old, *(c.parent() for c in new)]) or _compositum(signature, new)
    target = replace(signature, constants=field_of_constants(field, signature.parameters))

    def lift(c: Any) -> Any:
        return lift_new(number_in(old, c) if _lies_in(old, c) else c)

    image = target.to_ground(lift(signature.from_ground(signature.ground.gen())))
    embedding = target.ground if old is QQ else signature.ground.hom([image])
    return Extension(signature, target, embedding, lift)
