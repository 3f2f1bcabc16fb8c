"""Check that the package installed in the given directory computes the Bernstein-Sato polynomial of the cusp."""

import sys
from pathlib import Path

import sage_dfinite

if not Path(sage_dfinite.__file__).is_relative_to(sys.argv[1]):
    sys.exit(f"the package was imported from {sage_dfinite.__file__}, not from {sys.argv[1]}")

b = sage_dfinite.bernstein_sato_polynomial("x^2+y^3")
s = b.parent().gen()
print(b.factor())
if 36 * b != (s + 1) * (6 * s + 5) * (6 * s + 7):
    sys.exit("this is not the Bernstein-Sato polynomial of the cusp")
