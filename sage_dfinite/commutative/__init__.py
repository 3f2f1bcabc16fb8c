"""Commutative algebra over a field ``K`` of constants: the only door to Singular.

Polynomials are flat: elements of ``ground[parameters..., variables...]``, read as polynomials in the variables over
``K = ground(parameters...)``. Answers hold for generic values of the parameters.
"""

from sage_dfinite.commutative.ideal import Ideal, minimal_ideals
from sage_dfinite.commutative.isolation import time_limit
from sage_dfinite.commutative.ring import Polynomial, Ring
from sage_dfinite.commutative.toric import toric_ideal

__all__ = ["Ideal", "Polynomial", "Ring", "minimal_ideals", "time_limit", "toric_ideal"]
