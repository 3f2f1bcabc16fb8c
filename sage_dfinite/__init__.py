"""Systems of linear partial differential equations, as modules over Weyl algebras."""

from importlib import import_module as _import_module

# Sage's modules can be imported one by one only after a top-level module has loaded them in order.
try:
    _import_module("sage.all")
except ImportError:
    _import_module("sage.all__sagemath_singular")

from sage_dfinite import catalogue as systems
from sage_dfinite.algebra.constructor import WeylAlgebra
from sage_dfinite.plotting import plot_roots

__all__ = ["WeylAlgebra", "plot_roots", "systems"]
