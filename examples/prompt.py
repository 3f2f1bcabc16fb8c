# What `make sage` runs before its first prompt: this small Sage starts without names such as QQ.
# A docstring here would be printed.

# ruff: noqa: F403, I001
from sage.all__sagemath_singular import *
from sage.all__sagemath_symbolics import *
from sage.all__sagemath_plot import *

from sage_dfinite import *
