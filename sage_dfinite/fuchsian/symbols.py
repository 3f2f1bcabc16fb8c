"""The operators of a system along ``t = 0`` whose formal symbols have no tangential derivation."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from sage_dfinite.algebra.signature import Signature, Vector
from sage_dfinite.commutative import Polynomial, Ring
from sage_dfinite.commutative.terms import flat_polynomial
from sage_dfinite.computation import report
from sage_dfinite.fuchsian.derived import kept_with
from sage_dfinite.fuchsian.functions import Functions
from sage_dfinite.fuchsian.orders import f_weight, symbol_order, tangential
from sage_dfinite.groebner.filtered import FilteredBasis, filtered_basis
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.kernel import operators
from sage_dfinite.kernel.orders import indicator


class Indicial(NamedTuple):
    """An operator whose formal symbol is a power of ``t`` times ``polynomial`` at ``s = t*Dt``."""

    operator: Vector
    polynomial: Polynomial
    leading: Polynomial  # the coefficient of the highest power of s: (FC1) holds where it is not zero
    keeps_order: bool  # (FC2)


class Straightened:
    """
    A system with polynomial coefficients along ``t = 0``.

    The hypersurface is where ``equation``, a polynomial of ``indicial_ring``, vanishes on that hyperplane.
    Each method has one result for each unknown, which comes from the unknown's annihilator.
    """

    def __init__(self, module: Submodule, t: int, equation: Polynomial) -> None:
        self.module, self.signature, self.t = module, module.signature, t
        self.functions = Functions(indicial_ring(self.signature), equation)

    def basis(self) -> FilteredBasis:
        """A basis of the system that is adapted to the F-filtration."""
        return self.module.filtered_basis(symbol_order(self.signature, self.t, self.module.rank))

    def f_homogenized_basis(self) -> FilteredBasis:
        """The same by F-homogenization, which is much quicker from a basis for the order filtration."""
        order = symbol_order(self.signature, self.t, self.module.rank)
        return filtered_basis(self.signature, self._basis_by_order(self.module), order, "oaku")

    def _basis_by_order(self, module: Submodule) -> list[Vector]:
        return module.basis(module.order().refining(self._order_weight)).primitive

    def annihilators(self) -> list[Submodule]:
        module = self.module
        return [module] if module.rank == 1 else module.remembered("annihilators of the unknowns", lambda: [
            kept_with(module, self._annihilator(position)) for position in range(module.rank)])

    def _annihilator(self, position: int) -> Submodule:
        """Eliminate the other unknowns."""
        module = self.module
        basis = module.basis(module.order().refining(self.signature.key(),
                                                     [int(j != position) for j in range(module.rank)]))
        return Submodule(self.signature, ({(*key[:-1], 0): c for key, c in vector.items()}
                                          for vector, lead in zip(basis.primitive, basis.leads, strict=True)
                                          if lead[-1] == position))

    def formally_fuchsian_operators(self) -> list[list[Indicial]]:
        """Operators whose polynomials generate the ideal of the exponents, and its leading coefficients (Thm 4.1)."""
        order = symbol_order(self.signature, self.t)
        return self.module.remembered(("formally Fuchsian", self.t), lambda: [
            self._indicial_among(ideal.filtered_basis(order)) for ideal in self.annihilators()])

    def fuchsian_operators(self) -> list[list[Indicial]]:
        """Operators of which one is Fuchsian at each point where any operator of the annihilator is."""
        return self.module.remembered(("Fuchsian", self.t), lambda: [
            [found for found in self._indicial_among(self._bifiltered_basis(ideal)) if found.keeps_order]
            for ideal in self.annihilators()])

    def _bifiltered_basis(self, ideal: Submodule) -> FilteredBasis:
        """A basis for the F-filtration of the Rees ideal of the order filtration, in which ``h`` counts lost order."""
        report("comparing the order with the F-order")
        rees = self.signature.homogenized(1)
        vectors = [operators.homogenize(vector, self._order_weight) for vector in self._basis_by_order(ideal)]
        return kept_with(ideal, Submodule(rees, vectors)).filtered_basis(symbol_order(rees, self.t))

    @cached_property
    def _order_weight(self) -> tuple[int, ...]:
        return indicator(self.signature.width, range(self.signature.n, 2 * self.signature.n))

    def _indicial_among(self, basis: FilteredBasis) -> list[Indicial]:
        """The elements that lead without a tangential derivation, simplest first."""
        letters, width = tangential(self.signature, self.t), self.signature.width
        vectors = [vector if basis.order.width == width else operators.dehomogenize(vector, width)
                   for vector, lead in zip(basis.primitive, basis.leads, strict=True)
                   if not any(lead[letter] for letter in letters)]
        vectors.sort(key=lambda vector: (operators.degree(vector, self._order_weight), len(vector)))
        return [self._indicial(vector) for vector in vectors]

    def _indicial(self, vector: Vector) -> Indicial:
        signature, t, ring = self.signature, self.t, self.functions.ring
        n, s = signature.n, ring.variables[-1]
        symbol = operators.initial_form(vector, f_weight(signature, t))
        # t^k * Dt^k is the falling factorial of s.
        terms = operators.collect(((*key[:t], 0, *key[t + 1:n], power), c * factor) for key, c in symbol.items()
                                  for power, factor in enumerate(operators.falling_factorial(0, key[n + t])) if factor)
        polynomial = flat_polynomial(signature, terms, ring, range(n + 1))
        return Indicial(vector, polynomial, self.functions.leading(polynomial),
                        polynomial.degree(s) == operators.degree(vector, self._order_weight))


def indicial_ring(signature: Signature) -> Ring:
    """The ring ``K[x, s]``."""
    return Ring.named(signature.ground, signature.parameters, (*signature.variables, signature.fresh("s")))
