# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""From residues modulo many primes back to integers: Chinese remainders and rational reconstruction."""
cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from .limbs cimport Limb, Number, add_product, python_integer, read_integer, require_gmp

from math import gcd, prod

from gmpy2 import mpz

require_gmp()

cdef enum:
    SPARE_BITS = 48  # a wrong guess is this much shorter than the modulus with probability 2^-48


def denominator_of(residue, modulus):
    """The denominator of a fraction with this residue that is much shorter than the modulus, or ``None``."""
    previous, current, previous_denominator, denominator = mpz(modulus), mpz(residue), 0, 1
    while current:
        quotient, rest = divmod(previous, current)
        if quotient.bit_length() > SPARE_BITS:
            return abs(int(denominator))
        previous, current = current, rest
        previous_denominator, denominator = denominator, previous_denominator - quotient * denominator
    return None


@cython.final
cdef class Reconstruction:
    """``batches`` lists the primes of each batch of images; a lane with ``None`` is left out."""

    cdef list batches, primes, inverses
    cdef object modulus
    cdef vector[Number] cofactors, results
    cdef Number whole
    cdef long most_bits
    cdef vector[uint64_t] moduli, weights
    cdef vector[Limb] total

    def __init__(self, batches):
        cdef size_t k
        self.batches = batches
        self.primes = [prime for batch in batches for prime in batch if prime]
        self.moduli = self.primes
        self.modulus = prod(self.primes)
        self.most_bits = self.modulus.bit_length() - SPARE_BITS
        read_integer(self.modulus, self.whole)
        self.total.resize(self.whole.size + 2)
        self.cofactors.resize(len(self.primes))
        self.inverses = []
        for k, prime in enumerate(self.primes):
            cofactor = self.modulus // prime
            read_integer(cofactor, self.cofactors[k])
            self.inverses.append(pow(cofactor, -1, prime))

    def integers(self, list images):
        """
        Coprime integers proportional to the residues of a monic polynomial, or ``None`` if the primes are too few.

        ``images`` has the bytes of ``Modular`` for each batch. The coefficients share most of their
        denominator, so each is first tried with the denominator found so far.
        """
        cdef vector[const uint32_t*] sources
        cdef vector[size_t] strides
        cdef size_t term, lane, length = len(images[0]) // (4 * len(self.batches[0]))
        cdef list values, rescalings = []
        for batch, image in zip(self.batches, images):
            for lane in range(<size_t> len(batch)):
                if batch[lane]:
                    sources.push_back(<const uint32_t*> <char*> <bytes> image + lane)
                    strides.push_back(len(batch))
        denominator = 1
        self.weights = self.inverses
        self.results.resize(length)
        term = 0
        while True:
            with nogil:
                while term < length and self.combine(sources, strides, term):
                    term += 1
            if term == length:
                break
            PyErr_CheckSignals()
            factor = denominator_of(self.result(term) % self.modulus, self.modulus)
            if factor is None or factor == 1 or (denominator * factor).bit_length() > self.most_bits:
                return None
            denominator *= factor
            self.weights = [denominator * inverse % prime for inverse, prime in zip(self.inverses, self.primes)]
            rescalings.append((term, factor))
        values = [self.result(term) for term in range(length)]
        factor = 1
        while rescalings:
            term, more = rescalings.pop()
            factor *= more
            for lane in range(rescalings[len(rescalings) - 1][0] if rescalings else 0, term):
                values[lane] *= factor
        content = gcd(*values)
        return values if content == 1 else [value // content for value in values]

    cdef object result(self, size_t term):
        return python_integer(self.results[term].limbs(), self.results[term].size, self.results[term].negative)

    cdef int combine(self, vector[const uint32_t*]& sources, vector[size_t]& strides, size_t term) except -1 nogil:
        """Find the least integer with a term's residues, times the denominator so far; return whether it is short."""
        cdef int width = self.total.size()
        cdef size_t k
        cdef Limb digit
        cdef double wraps = 0.5
        memset(self.total.data(), 0, 8 * width)
        for k in range(sources.size()):
            digit = sources[k][term * strides[k]] * self.weights[k] % self.moduli[k]
            wraps += <double> digit / self.moduli[k]
            add_product(self.total.data(), width, self.cofactors[k].limbs(), self.cofactors[k].size, &digit, 1,
                        False, NULL)
        digit = <Limb> wraps
        add_product(self.total.data(), width, self.whole.limbs(), self.whole.size, &digit, 1, True, NULL)
        self.results[term].set_from_twos_complement(self.total.data(), width)
        return self.results[term].bits() <= self.most_bits
