"""Time sage_dfinite beside Singular and, where it is installed, Macaulay2. Fail if an answer is wrong or missing."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from benchmarks.report import conditions
from benchmarks.session import Session
from benchmarks.suites import SUITES
from sage_dfinite import bernstein_sato_polynomial, systems

FIGURES = Path(__file__).resolve().parent.parent / "doc" / "figures"


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="suite", help=f"any of {', '.join(SUITES)}; by default all")
    parser.add_argument("--seconds", type=float, default=Session.seconds,
                        help="the package's limit for one case (default: %(default)s)")
    parser.add_argument("--peer-seconds", type=float, default=Session.peer_seconds,
                        help="a peer's limit for one case (default: %(default)s)")
    parser.add_argument("--without", action="append", default=[], choices=["singular", "macaulay2"],
                        help="do not run this peer")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--quick", action="store_true", help="run only the first case of each table")
    mode.add_argument("--write", action="store_true", help="replace the suites' tables and plots in the manual")
    options = parser.parse_intermixed_args(arguments)
    if unknown := [name for name in options.suites if name not in SUITES]:
        parser.error(f"there is no suite {', '.join(unknown)}: choose from {', '.join(SUITES)}")
    if not (0 < options.seconds < 1e6 and 0 < options.peer_seconds < 1e6):
        parser.error("a limit must be a positive number of seconds, below a million")
    if options.write and find_spec("matplotlib") is None:
        parser.error("--write draws a plot, which needs matplotlib: `make benchmark` installs it")
    return options


def _load_lazy_modules() -> None:
    """Make small calls on inputs that no suite has, so that no case pays for imports."""
    bernstein_sato_polynomial("u^3 + u^2*v + v^4")
    systems.gauss().singular_locus()
    systems.gauss(1, 2, 3).ext_dimensions()
    systems.gauss(1, 2, 3).power_series_solutions()


def main(arguments: Sequence[str] | None = None) -> int:
    options = _options(arguments)
    session = Session(options.seconds, options.peer_seconds, options.quick, options.without)
    measured_on = conditions()
    _load_lazy_modules()
    print(measured_on, "A cell gives CPU seconds and, in brackets, peak megabytes.\n", sep="\n", flush=True)
    status = 0
    for name in options.suites or SUITES:
        report = SUITES[name](session)
        print(name, "=" * len(name), "", report, *session.faults, sep="\n", flush=True)
        if session.faults:
            status = 1
        elif options.write:
            report.write(FIGURES, name, measured_on)
        session.faults.clear()
    return status


if __name__ == "__main__":
    sys.exit(main())
