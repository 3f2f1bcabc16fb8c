"""Random primes, so that no input can be built to meet unlucky ones."""

from __future__ import annotations

from collections.abc import Iterator

from sage.misc.prandom import randrange

from sage_dfinite.computation import report
from sage_dfinite.kernel.modular import prime_below


def random_primes() -> Iterator[int]:
    """Distinct primes of about 31 bits."""
    prime = int(randrange(2**30, 2**31))
    while True:
        prime = prime_below(prime)
        report(primes=1)
        yield prime
