"""Systems of linear partial differential equations, as modules over Weyl algebras."""

from gc import collect as _collect
from importlib import import_module as _import_module

# Sage's modules can be imported one by one only after a top-level module has loaded them in order.
try:
    _import_module("sage.all")
except ImportError:
    _import_module("sage.all__sagemath_singular")

from sage_dfinite import catalogue as systems
from sage_dfinite.algebra.constructor import WeylAlgebra
from sage_dfinite.plotting import plot_roots
from sage_dfinite.progress import show_progress
from sage_dfinite.system.bernstein_sato import annihilator_of_power, bernstein_sato_polynomial, functional_equation

__all__ = [
    "WeylAlgebra",
    "annihilator_of_power",
    "bernstein_sato_polynomial",
    "functional_equation",
    "plot_roots",
    "show_progress",
    "systems",
]


def __dir__() -> list[str]:
    return __all__


# Loading Sage leaves a full garbage collection due, which would stall one of the first calls for a tenth of a second.
_collect()
