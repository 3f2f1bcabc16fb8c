"""Random primes, so that no input can be built to meet unlucky ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage.misc.prandom import randrange

from sage_dfinite.computation import report
from sage_dfinite.kernel.modular import prime_below
from sage_dfinite.kernel.problem import Terms


def random_primes(vectors: Iterable[Terms] = ()) -> Iterator[int]:
    """Distinct primes of about 31 bits that divide no coefficient of these integer vectors."""
    large = {abs(value) for terms in vectors for value in terms.values() if abs(value) >> 28}
    prime = int(randrange(2**30, 2**31))
    while True:
        prime = prime_below(prime)
        if all(value % prime for value in large):
            report(primes=1)
            yield prime
