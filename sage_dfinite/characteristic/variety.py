"""The characteristic ideal, the components of its zeros, and their dimension."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from sage_dfinite.algebra.fields import field_of_constants
from sage_dfinite.algebra.signature import Signature
from sage_dfinite.characteristic.conormal import conormal_components
from sage_dfinite.characteristic.symbols import (
    check_plain_relations,
    cotangent_ring,
    flat_entry,
    known_bases,
    principal_symbols,
    symbol_ideals,
    symbol_order,
)
from sage_dfinite.commutative import Ideal, minimal_ideals, time_limit
from sage_dfinite.computation import report
from sage_dfinite.groebner.basis import Basis, free_letters, problem_for
from sage_dfinite.groebner.coefficients import coefficients_for
from sage_dfinite.groebner.routes import solve
from sage_dfinite.groebner.staircase import growth
from sage_dfinite.groebner.submodule import Submodule
from sage_dfinite.groebner.syzygies import unit_vector


def characteristic_ideal(module: Submodule) -> Ideal:
    """The annihilator of the graded quotient for the order filtration, in ``K[x, xi, central]``."""
    return module.remembered("characteristic ideal",
                             lambda: symbol_ideals(module)[0] if module.rank == 1 else _graded_annihilator(module))


def _graded_annihilator(module: Submodule) -> Ideal:
    ring = cotangent_ring(module.signature)
    commuting = Signature(module.signature.constants, (), tuple(map(str, ring.variables)))
    graded = Submodule(commuting, principal_symbols(module), module.rank)
    annihilators = (graded.preimage([unit_vector(commuting, position)]) for position in range(module.rank))
    first, *others = (Ideal(ring, (flat_entry(commuting, ring, vector, 0) for vector in annihilator.vectors))
                      for annihilator in annihilators)
    return first.intersection(*others)


def characteristic_variety(module: Submodule) -> list[Ideal]:
    """The prime ideals of the components, the largest dimension first."""
    def components() -> list[Ideal]:
        ideals = dict.fromkeys(symbol_ideals(module))
        report("decomposing the characteristic variety")
        is_lagrangian = not module.signature.central and 0 < dimension(module) == module.signature.n
        decompose = _lagrangian_components if is_lagrangian else Ideal.minimal_primes
        return minimal_ideals(prime for ideal in ideals for prime in decompose(ideal))

    return list(module.remembered("characteristic variety", components))


def _lagrangian_components(ideal: Ideal) -> list[Ideal]:
    """The projections cost ``2^n`` searches, so in many variables a direct decomposition gets a chance first."""
    n = len(ideal.ring.variables) // 2
    if n > 3:
        with suppress(TimeoutError), time_limit(2 ** (n - 2)):
            return ideal.minimal_primes()
    return list(conormal_components(ideal))


def dimension(module: Submodule) -> int:
    """
    The dimension of the characteristic variety; -1 for the zero module.

    The filtrations by order and by total degree give the same dimension, so either basis serves.
    Each inverted variable adds 1 to the dimension over the field of coefficients.
    """
    signature = module.signature
    check_plain_relations(signature)
    found, _ = growth(_graded_basis(module).leads, free_letters(signature), module.rank)
    return found if found < 0 else found + len(signature.inverted)


def _graded_basis(module: Submodule) -> Basis:
    """A basis adapted to the order or to the total degree: one at hand, or else whichever is found first."""
    signature, orders = module.signature, [symbol_order(module), module.order()]
    for basis in known_bases(module):
        if basis.order in orders:
            return basis
    coefficients = coefficients_for(signature, module.vectors)
    problems = [problem_for(signature, coefficients, module.vectors, order, shifts=module.shifts) for order in orders]
    solution = solve(problems, coefficients)
    order = orders[solution.winner]
    module.bases[order] = Basis(signature, order, coefficients, solution.elements, solution.proved)
    return module.bases[order]


def is_holonomic(module: Submodule) -> bool:
    """Whether the dimension is at most the number of variables, for generic values of any central letters."""
    signature = module.signature
    check_plain_relations(signature)
    if signature.central:
        constants = field_of_constants(signature.constants, signature.central)
        module = module.moved(replace(signature, constants=constants, central=()))
    return dimension(module) <= signature.n
