"""The quotient by a system of finite rank: primitive basis, parametric exponents and connection."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from sage_dfinite.algebra.points import Point
from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.algebra.transport import move, substitute
from sage_dfinite.characteristic.symbols import known_bases
from sage_dfinite.dfinite.connection import Connection
from sage_dfinite.dfinite.elimination import Row
from sage_dfinite.dfinite.orders import Exponent, exponent_of, increasing, raised, read_order, term_of, unknowns
from sage_dfinite.groebner.basis import Basis
from sage_dfinite.groebner.coefficients import Polynomials
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel.orders import TermOrder
from sage_dfinite.kernel.problem import divides


def require_plain_variables(signature: Signature) -> None:
    """Refuse an algebra whose operators do not act on series."""
    if signature.central:
        raise ValueError(f"D-finite systems have no central letters, but this algebra has "
                         f"{', '.join(signature.central)}: declare them as parameters, or give them values")
    if not signature.n:
        raise ValueError("a D-finite system needs a variable, but this algebra has none")


def has_finite_rank(basis: Basis) -> bool:
    """Whether, for each unknown, a power of each derivation is a head term."""
    heads = [exponent_of(lead) for lead in basis.leads]
    return all(any(head[-1] == position and head[i] == sum(head[:-1]) for head in heads)
               for position in range(basis.order.rank) for i in range(basis.signature.n))


class Quotient:
    """The quotient of a free module over ``K(x)<Dx>`` by the span of a reduced basis of finite rank."""

    def __init__(self, basis: Basis) -> None:
        self.basis, self.order, self.signature = basis, basis.order, basis.signature
        self.polynomial_signature = replace(self.signature, inverted=())
        self.unknowns = unknowns(self.signature.n, self.order.rank)

    @cached_property
    def parametric(self) -> list[Exponent]:
        """The exponents that no head term divides, in increasing order."""
        heads = [exponent_of(lead) for lead in self.basis.leads]
        found, layer = list[Exponent](), set(self.unknowns)
        while layer := {u for u in layer if not any(divides(head, u) for head in heads)}:
            found += layer
            layer = {raised(u, i) for u in layer for i in range(self.signature.n)}
        return increasing(self.order, found)

    @property
    def rank(self) -> int:
        return len(self.parametric)

    @cached_property
    def _primitive(self) -> list[Vector]:
        coefficients = Polynomials(self.signature)
        encoded = map(coefficients.encode, self.basis.primitive)
        return [coefficients.decode(dict(zip(terms, coefficients.primitive(list(terms.values())), strict=True)))
                for terms in encoded]

    @cached_property
    def primitive(self) -> list[Vector]:
        """The primitive basis, in ``polynomial_signature``."""
        return [self.polynomial(vector) for vector in self._primitive]

    def polynomial(self, vector: Vector) -> Vector:
        """A vector without denominators, in ``polynomial_signature``."""
        return move(vector, self.signature, self.polynomial_signature)

    @cached_property
    def connection(self) -> Connection:
        """The action of the derivations on the parametric derivatives, which are its columns."""
        rows = {u: {u: self.signature.scalars.one()} for u in self.parametric}

        def row(exponent: Exponent) -> Row:
            if exponent not in rows:
                remainder = self.basis.normal_form({term_of(exponent): self.signature.scalars.one()})
                rows[exponent] = {exponent_of(term): c for term, c in remainder.items()}
            return rows[exponent]

        matrices = [{u: row(raised(u, i)) for u in self.parametric} for i in range(self.signature.n)]
        return Connection(self.signature, matrices, [row(u) for u in self.unknowns])

    @cached_property
    def ordinary_equations(self) -> list[Vector]:
        """For each unknown and each derivation, the least equation in these alone, with polynomial coefficients."""
        return [self.polynomial(self.connection.ordinary_equation(i, position))
                for position in range(self.order.rank) for i in range(self.signature.n)]

    def head_vanishes(self, vector: Vector, point: Point) -> bool:
        """Whether the first coefficient of a vector over ``K(x)``, which is a polynomial, vanishes at the point."""
        head = point.extend(self.polynomial({self.signature.key(): next(iter(vector.values()))}))
        values = dict(zip(self.signature.variables, point.coordinates, strict=True))
        return not substitute(head, point.signature, values)

    def is_ordinary(self, point: Point) -> bool:
        """Definition 3.1 of the paper."""
        return not any(self.head_vanishes(vector, point) for vector in self._primitive)


def known_basis(module: Submodule) -> Basis:
    """A basis of a module over ``K(x)``: any that is at hand, or else the one for the default order."""
    return next(iter(known_bases(module)), None) or module.basis(read_order(module))


def quotient_of(module: Submodule, order: TermOrder) -> Quotient:
    """The quotient by the extension of a module to ``K(x)``."""
    require_plain_variables(module.signature)
    rational = module.rational()

    def compute() -> Quotient:
        basis = known_basis(rational)
        if not has_finite_rank(basis):
            raise ValueError("the system has infinite rank, so it is not D-finite: add equations")
        if basis.order != order:
            basis = rational.bases[order] = quotient_of(module, basis.order).connection.relations(order)
        return Quotient(basis)

    return rational.remembered(("quotient", order), compute)
