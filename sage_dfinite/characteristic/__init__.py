"""The characteristic variety of a system, its singular locus and its rank (Oaku, 1994)."""

from sage_dfinite.characteristic.locus import singular_locus
from sage_dfinite.characteristic.rank import holonomic_rank
from sage_dfinite.characteristic.variety import characteristic_ideal, characteristic_variety, dimension, is_holonomic

__all__ = ["characteristic_ideal", "characteristic_variety", "dimension", "holonomic_rank", "is_holonomic",
           "singular_locus"]
