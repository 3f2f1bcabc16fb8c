"""Oaku's Algorithm 4.5: the polynomials in ``s`` that lie in an ideal of ``K[x, s]`` near the origin."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_dfinite.algebra.signature import Signature, Terms, Vector
from sage_dfinite.bfunction.minimal_polynomial import ring_of_s
from sage_dfinite.commutative import Ideal, Ring
from sage_dfinite.commutative.terms import flat_polynomial, flat_terms
from sage_dfinite.computation import report


class LocalIdeal:
    """The ideal of some vectors of one entry, in the variables at ``indices`` and in ``s``, the last letter."""

    def __init__(self, signature: Signature, generators: Sequence[Vector], indices: Sequence[int]) -> None:
        self.signature, self.letters = signature, [*indices, signature.width - 1]
        self.ring = Ring.named(signature.ground, signature.parameters, [signature.letters[i] for i in self.letters])
        self.ideal = Ideal(self.ring, [self._flat(terms) for terms in generators])

    def _flat(self, terms: Terms) -> Any:
        return flat_polynomial(self.signature, terms, self.ring, self.letters)

    def _at_origin(self, polynomial: Any) -> Any:
        return polynomial.subs(dict.fromkeys(self.ring.variables[:-1], 0)) if len(self.letters) > 1 else polynomial

    def _fibre(self, ideal: Ideal) -> Any:
        """The generator of the ideal at ``x = 0``."""
        return self.ring.gcd(self._at_origin(g) for g in ideal.generators)

    def candidate(self) -> Any:
        """
        Steps 2 to 5: the least ``b`` that lies in the ideal near each point over the origin, or 0.

        It is the b-function exactly if it has a ``denominator``; that test stands in for step 1.
        """
        report("localizing")
        ring, b = ring_of_s(self.signature), self.ring.flat.one()
        quotient, fibre = self.ideal, self._fibre(self.ideal)
        while fibre and not self.ring.is_unit(fibre):
            # Each factor of the fibre is needed once more, unless the quotients have stopped growing.
            b *= fibre
            previous, quotient = quotient, quotient.quotient(fibre)
            fibre = self._fibre(quotient)
            if not self.ring.is_unit(fibre) and quotient == previous:
                return ring.zero()
        return ring({key[-1]: c for key, c in flat_terms(self.signature, b).items()}).monic() if fibre else ring.zero()

    def denominator(self, b: Any) -> Terms | None:
        """Step 6: a polynomial in ``x`` that does not vanish at the origin and takes ``b`` into the ideal."""
        product = self._flat({self.signature.key(self.letters[-1], k): c for k, c in enumerate(b) if c})
        multipliers = self.ideal.quotient(product).eliminate([len(self.letters) - 1]).basis
        units = [a for a in multipliers if self._at_origin(a)]
        return flat_terms(self.signature, min(units, key=self.ring.sort_key)) if units else None
