"""Print a Bernstein-Sato polynomial, of the environment's ``F`` if there is one, and a Riemann scheme."""

import os
import sys
import time

from sage_dfinite import bernstein_sato_polynomial, show_progress, systems

REIFFEN_CURVE = "x^5 + x*y^5 + y^6"


def main() -> None:
    show_progress(sys.stderr.isatty())
    f = os.environ.get("F", "").strip() or REIFFEN_CURVE
    started = time.perf_counter()
    try:
        b = bernstein_sato_polynomial(f, proof=True)
    except (TypeError, ValueError, OverflowError) as error:
        sys.exit("Cannot use F: " + " ".join(str(error).split()))
    print(f"The Bernstein-Sato polynomial of {f}, proved in {time.perf_counter() - started:.2f} s:\n")
    print(b.factor(), flush=True)
    print("\nThe Riemann scheme of Appell's F3, with symbolic parameters a, a2, b, b2, c:\n")
    print(systems.appell_f3().riemann_scheme())


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
