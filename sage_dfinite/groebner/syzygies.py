"""
Relations and cofactors.

Each vector carries a tag in further positions, smaller than all its own terms. The engine
combines the tags as it combines the vectors, so where a vector cancels its tag tells how.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.groebner.basis import Basis, groebner_basis, problem_for
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.groebner.routes import members
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder

Tagged = tuple[Vector, Vector]


def unit_vector(signature: Signature, position: int) -> Vector:
    return {(*(0,) * signature.width, position): signature.scalars.one()}


def repositioned(vector: Vector, offset: int) -> Vector:
    return {(*key[:-1], key[-1] + offset): value for key, value in vector.items()}


def numbered(signature: Signature, vectors: Sequence[Vector]) -> list[Tagged]:
    """Each vector tagged with its own unit vector."""
    return [(vector, unit_vector(signature, number)) for number, vector in enumerate(vectors)]


def _joined(rows: Sequence[Tagged], rank: int) -> list[Vector]:
    return [{**vector, **repositioned(tag, rank)} for vector, tag in rows]


def kernel(signature: Signature, rows: Sequence[Tagged], order: TermOrder, tag_rank: int) -> list[Vector]:
    """Generators of the tags of all combinations in which the vectors cancel."""
    rank = order.rank
    basis = groebner_basis(signature, _joined(rows, rank), order.with_positions(tag_rank), passive_from=rank)
    return [repositioned(basis.coefficients.decode(terms), -rank)
            for terms, lead in zip(basis.elements, basis.leads, strict=True) if lead[-1] >= rank]


def cofactors(signature: Signature, member: Vector, rows: Sequence[Tagged], order: TermOrder, tag_rank: int,
              grading: Sequence[int] | None = None) -> Vector:
    """The tag of a combination of the vectors that gives ``member``, which must be known to be one."""
    rank, joined = order.rank, _joined(rows, order.rank)
    extended = order.with_positions(tag_rank)
    coefficients = coefficients_for(signature, joined)
    problem = problem_for(signature, coefficients, joined, extended, grading, floor=0)
    for _ in range(8):  # a miss needs an unlucky prime
        remainder = Basis(signature, extended, coefficients, members(problem, coefficients), False).normal_form(member)
        if all(key[-1] >= rank for key in remainder):
            return operators.negate(repositioned(remainder, -rank))
    raise ArithmeticError("found no combination for a vector that should be one; try again with proof=True")
