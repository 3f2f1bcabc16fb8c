"""A polynomial up to a constant factor, for the questions that depend only on its zeros and their multiplicities."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage_dfinite.algebra.signature import Key, Signature, Terms
from sage_dfinite.commutative import Ideal, Ring
from sage_dfinite.commutative.terms import flat_polynomial, flat_terms

Roots = Counter[Any]  # the multiplicity of each factor s + alpha of b(s)/(s + 1), by alpha
Place = Mapping[str, Any]  # a scalar for each variable, by name


@dataclass(frozen=True)
class Function:
    """A polynomial that is not constant, in a Weyl algebra with just the variables that occur in it."""

    signature: Signature
    terms: Terms

    @staticmethod
    def of(signature: Signature, terms: Terms) -> Function:
        used = [i for i in range(signature.n) if any(key[i] for key in terms)]
        smaller = Signature(signature.constants, tuple(signature.variables[i] for i in used))
        return Function(smaller, {(*(key[i] for i in used), *(0,) * len(used)): c for key, c in terms.items()})

    @property
    def n(self) -> int:
        return self.signature.n

    @cached_property
    def exponents(self) -> list[Key]:
        return [key[:self.n] for key in self.terms]

    @cached_property
    def gradient(self) -> list[Terms]:
        return [{(*key[:i], key[i] - 1, *key[i + 1:]): c * key[i] for key, c in self.terms.items() if key[i]}
                for i in range(self.n)]

    @cached_property
    def ring(self) -> Ring:
        return Ring.named(self.signature.ground, self.signature.parameters, self.signature.variables)

    @cached_property
    def flat(self) -> Any:
        return flat_polynomial(self.signature, self.terms, self.ring, range(self.n))

    @cached_property
    def factors(self) -> list[tuple[Any, int]]:
        return self.ring.factor(self.flat)

    @cached_property
    def singular_ideal(self) -> Ideal:
        """The ideal of the function and its partial derivatives."""
        return Ideal(self.ring, [self.flat, *(self.flat.derivative(x) for x in self.ring.variables)])

    def coordinates(self, place: Place) -> list[Any]:
        return [place[name] for name in self.signature.variables]

    def from_flat(self, polynomial: Any) -> Function:
        return Function.of(self.signature, flat_terms(self.signature, polynomial))
