"""Ring maps on operators and vectors: between algebras, translations, values for parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from sage.arith.misc import binomial, gcd
from sage.rings.rational_field import QQ

from sage_dfinite.algebra.fields import field_of_constants
from sage_dfinite.algebra.scalars import (
    common_denominator,
    ground_element,
    inverse_scalar,
    placed_terms,
    scalar_parts,
)
from sage_dfinite.algebra.signature import Key, Signature, Terms, Vector
from sage_dfinite.kernel import operators

if TYPE_CHECKING:
    from sage_dfinite.algebra.element import Operator
    from sage_dfinite.algebra.parent import OperatorAlgebra

NumberMap = Callable[[Any], Any]


def vector_of(row: Sequence[Operator]) -> Vector:
    """Return the vector whose entries are these operators of one algebra."""
    return {(*key, position): c for position, entry in enumerate(row) for key, c in entry._terms.items()}


def row_of(algebra: OperatorAlgebra, vector: Vector, rank: int) -> tuple[Operator, ...]:
    """Return the entries of a vector."""
    entries: list[Terms] = [{} for _ in range(rank)]
    for key, c in vector.items():
        entries[key[-1]][key[:-1]] = c
    return tuple(algebra._from_terms(terms) for terms in entries)


def _scalar_mover(source: Signature, target: Signature, embedding: NumberMap | None) -> Callable[[Any], Terms]:
    """Return the map from the scalars of ``source`` to operators of order 0 in ``target``."""
    one = target.key()
    if embedding is None and source.scalars is target.scalars:
        return lambda c: {one: c}
    if embedding is None and source.ground is not target.ground:

        def embedding(number: Any) -> Any:
            return ground_element(target, source.from_ground(number))

    def moved(c: Any) -> Terms:
        numerator, denominator = (
            placed_terms(target, part, source.scalar_names, embedding or target.ground)
            for part in scalar_parts(source, c)
        )
        return operators.scale(inverse_scalar(target, denominator), numerator)

    return moved


def move(terms: Terms, source: Signature, target: Signature, embedding: NumberMap | None = None) -> Terms:
    """
    Return an operator or vector in another algebra, matching letters by name and derivations by their variable.

    Letters may be added, reordered, dropped if they do not occur, and may pass into or out of the scalars.
    ``embedding`` maps ``source.ground`` to ``target.ground`` where Sage knows no such map.
    """
    if source == target and embedding is None:
        return terms
    places: dict[int, int] = {i: target.columns[x] for x, i in source.columns.items() if x in target.columns}
    for i, x in enumerate(source.variables):
        if x in target.variables:
            places[source.n + i] = target.n + target.variables.index(x)
    absorbed = {
        i: target.scalars.gen(target.scalar_names.index(x))
        for x, i in source.columns.items()
        if x in target.scalar_names
    }
    moved_scalar = _scalar_mover(source, target, embedding)

    def moved(key: Key, c: Any) -> Terms:
        image, coefficient = [0] * target.width, moved_scalar(c)
        for i, exponent in enumerate(key[: source.width]):
            if exponent and i in places:
                image[places[i]] = exponent
            elif exponent and i in absorbed:
                coefficient = operators.scale(absorbed[i] ** exponent, coefficient)
            elif exponent:
                raise ValueError(f"{source.letters[i]} occurs in the operator, but the target algebra lacks it")
        return {
            (*[a + b for a, b in zip(e, image, strict=True)], *key[source.width :]): v for e, v in coefficient.items()
        }

    return operators.add_all(moved(key, c) for key, c in terms.items())


def translate(terms: Terms, signature: Signature, point: Sequence[Any]) -> Terms:
    """Replace each variable ``x`` by ``x + p``, so that the point, given by constant scalars, becomes the origin."""
    for i, p in enumerate(point):
        if p and i in signature.inverted:
            x = signature.scalars.gen(signature.scalar_names.index(signature.variables[i]))
            terms = _substitute_in_scalars(terms, signature, {signature.variables[i]: x + p})
        elif p:
            top = max((key[i] for key in terms), default=0)
            powers = [p**j for j in range(top + 1)]
            terms = operators.add_all(
                {(*key[:i], j, *key[i + 1 :]): c * powers[key[i] - j] * binomial(key[i], j) for j in range(key[i] + 1)}
                for key, c in terms.items()
            )
    return terms


def _substitute_in_scalars(terms: Terms, signature: Signature, values: Mapping[str, Any]) -> Terms:
    field = signature.scalars
    images = [values.get(x, generator) for x, generator in zip(signature.scalar_names, field.gens(), strict=True)]
    if all(image.denominator().is_one() for image in images):
        images = [image.numerator() for image in images]

    def value(c: Any) -> Any:
        numerator, denominator = (field(field.ring()(part)(*images)) for part in scalar_parts(signature, c))
        if not denominator:
            raise ValueError(f"the denominator {c.denominator()} vanishes at these values: clear denominators first")
        return numerator / denominator

    return operators.collect((key, value(c)) for key, c in terms.items())


def substitute(terms: Terms, signature: Signature, values: Mapping[str, Any]) -> Terms:
    """
    Put scalars, all at once, for parameters, central letters or variables, in an operator or vector.

    The result has the same signature; ``move`` takes it to ``without_names(signature, values)``.
    """
    if any(x in values for x in signature.scalar_names):
        terms = _substitute_in_scalars(terms, signature, values)
    for x, i in signature.columns.items():
        if x in values:
            terms = operators.collect(
                ((*key[:i], 0, *key[i + 1 :]), c * values[x] ** key[i] if key[i] else c) for key, c in terms.items()
            )
    return terms


def without_names(signature: Signature, names: Any) -> Signature:
    """Return the signature without these parameters and central letters."""
    parameters = tuple(a for a in signature.parameters if a not in names)
    central = tuple(s for s in signature.central if s not in names)
    constants, homogenizer = signature.constants, None
    if parameters != signature.parameters:
        constants = field_of_constants(signature.number_field, parameters)
    if signature.homogenizer is not None and signature.central[signature.homogenizer[0]] in central:
        homogenizer = (central.index(signature.central[signature.homogenizer[0]]), signature.homogenizer[1])
    return replace(signature, constants=constants, central=central, homogenizer=homogenizer)


def primitive_part(terms: Terms, signature: Signature) -> Terms:
    """
    Return the left multiple by a scalar whose coefficients are polynomials over the integers without common factor.

    The term with the largest key gets a positive rational leading number, so the result is unique.
    """
    if not terms:
        return terms
    terms = operators.scale(~terms[max(terms)], terms)
    terms = operators.scale(common_denominator(signature, terms), terms)
    numbers = [number for c in terms.values() for number in scalar_parts(signature, c)[0].values()]
    content = gcd(numbers if signature.ground is QQ else [q for number in numbers for q in number.list()])
    return operators.scale(signature.scalars(~abs(content)), terms)


def clear_denominators(terms: Terms, signature: Signature) -> Terms:
    """Return the primitive part of an operator or vector, in the algebra where no variable is inverted."""
    return move(primitive_part(terms, signature), signature, replace(signature, inverted=()))
