"""Bases adapted to the order of operators, and the ideals of their principal symbols."""

from __future__ import annotations

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.commutative import Ideal, Polynomial, Ring
from sage_dfinite.commutative.terms import flat_polynomial
from sage_dfinite.computation import wants_proof
from sage_dfinite.groebner.basis import Basis, default_order
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import TermOrder, indicator


def derivations(signature: Signature) -> range:
    """The places of the derivations in a key."""
    return range(signature.n, 2 * signature.n)


def check_plain_relations(signature: Signature) -> None:
    if signature.homogenizer is not None:
        raise ValueError("the characteristic variety and the rank belong to systems in a Weyl algebra with "
                         "Dx*x = x*Dx + 1, not in a homogenized one")


def check_polynomial_coefficients(signature: Signature) -> None:
    if signature.inverted:
        raise ValueError("a system with rational coefficients says nothing about what happens at their poles: take "
                         "its weyl_closure(), or give generators with polynomial coefficients")


def symbol_order(module: Submodule) -> TermOrder:
    """Terms compare by their order plus the shifts, then by position, then by degrevlex."""
    signature = module.signature
    weight = indicator(signature.width, derivations(signature))
    return default_order(signature, module.rank).position_first().refining(weight, module.shifts)


def adapted_basis(module: Submodule) -> Basis:
    """A basis whose principal symbols are a basis of those of the whole module."""
    check_plain_relations(module.signature)
    return module.basis(symbol_order(module))


def known_bases(module: Submodule) -> list[Basis]:
    """The bases at hand that may serve this call."""
    return [basis for basis in module.bases.values() if basis.proved or not wants_proof()]


def principal_symbols(module: Submodule) -> list[Vector]:
    """Generators of the graded module for the order filtration."""
    signature = module.signature
    check_polynomial_coefficients(signature)
    weight = indicator(signature.width, derivations(signature))
    return [operators.initial_form(vector, weight, module.shifts) for vector in adapted_basis(module).primitive]


def cotangent_ring(signature: Signature) -> Ring:
    """``K[x, xi, central]``, with a variable for each entry of a key."""
    names = signature.variables + signature.prefixed("xi_") + signature.central
    return Ring.named(signature.ground, signature.parameters, names)


def flat_entry(signature: Signature, ring: Ring, vector: Vector, position: int) -> Polynomial:
    """A nonzero multiple of one entry of a vector, read as a commutative polynomial."""
    terms = {key[:-1]: value for key, value in vector.items() if key[-1] == position}
    return flat_polynomial(signature, terms, ring, range(signature.width))


def symbol_ideals(module: Submodule) -> list[Ideal]:
    """For each unknown, the ideal of the entries there of the symbols that lead there. Their zeros make the variety."""
    signature, ring = module.signature, cotangent_ring(module.signature)
    pairs = list(zip(principal_symbols(module), adapted_basis(module).leads, strict=True))
    return [Ideal(ring, (flat_entry(signature, ring, symbol, unknown) for symbol, lead in pairs if lead[-1] == unknown))
            for unknown in range(module.rank)]
