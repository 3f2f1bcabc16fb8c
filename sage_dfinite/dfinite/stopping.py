"""Two exact tests for whether truncated solutions extend to power series solutions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from sage_dfinite.algebra.points import Point
from sage_dfinite.algebra.reading import v_weight
from sage_dfinite.algebra.scalars import common_denominator
from sage_dfinite.algebra.signature import Vector
from sage_dfinite.algebra.transport import move
from sage_dfinite.bfunction.sections import global_b_function, integer_roots
from sage_dfinite.computation import report
from sage_dfinite.dfinite.elimination import Echelon
from sage_dfinite.dfinite.orders import Exponent, exponents_up_to, raised
from sage_dfinite.dfinite.quotient import Quotient
from sage_dfinite.groebner.submodule import Submodule


def is_regular_frame(quotient: Quotient, frame: Sequence[Exponent], point: Point) -> bool:
    """
    Whether these derivatives are a basis of the quotient in which neither connection nor unknowns have a pole.

    If so, every solution is a power series at the point. Conversely, if every solution is one, the initial
    exponents are such a frame, because their Wronskian matrix is triangular and invertible at the point.
    """
    if len(frame) != quotient.rank:
        return False
    echelon, derivative = Echelon(quotient.signature), quotient.connection.derivative
    if any(echelon.relation(u, derivative(u)) for u in frame):
        return False
    others = {*quotient.unknowns, *(raised(u, i) for u in frame for i in range(quotient.signature.n))} - set(frame)
    relations = (echelon.relation(u, derivative(u)) for u in sorted(others))
    return all(relation and not quotient.head_vanishes(relation, point) for relation in relations)


def operators_of_order(quotient: Quotient, order: int) -> list[Vector]:
    """Generators over ``K[x]`` of the system's elements that have polynomial coefficients and at most this order."""
    signature, n = quotient.signature, quotient.signature.n
    commutative = replace(signature, variables=(), inverted=(), central=signature.variables)
    exponents = exponents_up_to(order, n, (0,) * quotient.order.rank)
    rows = [quotient.connection.derivative(u) for u in exponents]
    vectors: list[Vector] = [{} for _ in rows]
    for position, column in enumerate(quotient.parametric):
        entries: Vector = {(number,): row[column] for number, row in enumerate(rows) if column in row}
        denominator = common_denominator(signature, entries)
        for (number,), c in entries.items():
            vectors[number].update(move({(*signature.key(), position): c * denominator}, signature, commutative))
    syzygies = Submodule(commutative, vectors, quotient.rank).syzygies()
    return [{(*key[:-1], *exponents[key[-1]]): c for key, c in vector.items()} for vector in syzygies.vectors]


def _polynomial_systems(module: Submodule, quotient: Quotient) -> Iterator[list[Vector]]:
    """Ever larger systems with the same series solutions. They end in the Weyl closure, which is holonomic."""
    given = [vector for vector in module.cleared().vectors if vector]
    yield given
    yield [*given, *quotient.primitive]
    for order in count(max(sum(lead[:-1]) for lead in quotient.basis.leads)):
        yield operators_of_order(quotient, order)


def decisive_equations(module: Submodule, quotient: Quotient, point: Point) -> tuple[list[Vector], int]:
    """
    Equations, moved to the origin, and a degree: what solves them up to that degree extends to a solution.

    They are a basis for the weight ``(1, ..., 1)`` and the largest integer root of its b-function, as in the
    restriction algorithm of Oaku and Takayama, Algorithms for D-modules (2001).
    """
    signature, systems = point.signature, _polynomial_systems(module, quotient)
    while True:
        report("degree bound")
        local = Submodule(signature, map(point.to_origin, next(systems)), module.rank)
        if b := global_b_function(local, (1,) * signature.n):
            basis = local.filtered_basis(local.weight_order(v_weight(signature, range(signature.n))))
            return basis.primitive, int(max(integer_roots(b), default=-1))
