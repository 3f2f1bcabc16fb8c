# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
Exact integer coefficients, fraction-free.

A stored coefficient is its signed number of limbs, then the limbs. The slots of the remainder
are in two's complement, all of one width, which grows ahead of a bound on their size.
"""
cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from .arithmetic cimport Arithmetic, Merge, Polynomial, allocate
from .limbs cimport (Limb, Number, add_product, python_integer, read_integer, require_gmp, scale_in_place,
                     significant)

require_gmp()


cdef inline Limb* entry(const Polynomial* polynomial, size_t index) noexcept nogil:
    return <Limb*> polynomial.coefficients + index * polynomial.stride


cdef inline int size_of(const Limb* stored) noexcept nogil:
    return llabs(<int64_t> stored[0])


cdef inline bint is_negative(const Limb* stored) noexcept nogil:
    return <int64_t> stored[0] < 0


@cython.final
cdef class Integers(Arithmetic):
    """Arithmetic in ``ZZ``. Results are primitive, with a positive leading coefficient."""

    cdef vector[Limb] sums, scratch
    cdef vector[Number] values
    cdef int width      # limbs in a slot
    cdef int64_t bound  # bits of the largest product added so far; the top limb takes the carries of the sums
    cdef Number value, lead, factor, rest, common

    def __init__(self):
        self.width = 2

    cdef inline Limb* slot(self, size_t number) noexcept nogil:
        return self.sums.data() + number * self.width

    cdef int clear(self, uint32_t dirty) except -1 nogil:
        # Zero slots can change their width for free. The last reduction is a fair guess at what this one needs.
        if dirty:
            self.sums.assign(self.sums.size(), 0)
        self.width, self.bound = min(self.width, self.bound // 64 + 2), 0
        return 0

    cdef int reserve(self, uint32_t slots) except -1 nogil:
        self.sums.resize(max(self.sums.size(), <size_t> slots * self.width))
        self.slots = slots
        return 0

    cdef int allow(self, int64_t bits) except -1 nogil:
        """Widen the slots so that they hold sums of numbers of this many bits."""
        cdef int width
        cdef size_t k
        cdef vector[Limb] wider
        if bits > self.bound:
            self.bound = bits
        width = (self.bound + 63) // 64 + 1
        if width > self.width:
            width += width // 4
            wider.resize(<size_t> self.slots * width)
            for k in range(self.slots):
                memcpy(&wider[k * width], self.slot(k), 8 * self.width)
                if self.slot(k)[self.width - 1] >> 63:
                    memset(&wider[k * width + self.width], 255, 8 * (width - self.width))
            self.sums.swap(wider)
            self.width = width
        if self.scratch.size() < 2 * <size_t> self.width:
            self.scratch.resize(2 * self.width)
        return 0

    cdef int add_multiple(self, const uint32_t* slots, const Polynomial* row, uint32_t start,
                          bint subtract) except -1 nogil:
        cdef uint32_t k
        cdef const Limb* stored
        self.allow(64 * <int64_t> (self.factor.size + row.stride - 1))
        self.effort += <uint64_t> row.length * (2 + self.factor.size * row.stride // 8)
        subtract ^= self.factor.negative
        for k in range(start, row.length):
            stored = entry(row, k)
            add_product(self.slot(slots[k]), self.width, self.factor.limbs(), self.factor.size, stored + 1,
                        size_of(stored), subtract != is_negative(stored), self.scratch.data())
        return 0

    cdef int add(self, const uint32_t* slots, const Polynomial* row, const Polynomial* factor,
                 uint32_t index) except -1 nogil:
        cdef Limb one = 1
        if factor == NULL:
            self.factor.set(&one, 1, False)
        else:
            self.factor.set(entry(factor, index) + 1, size_of(entry(factor, index)), is_negative(entry(factor, index)))
        return self.add_multiple(slots, row, 0, False)

    cdef int is_nonzero(self, uint32_t slot) except -1 nogil:
        return significant(self.slot(slot), self.width) > 0

    cdef int eliminate(self, const uint32_t* slots, const Polynomial* row, uint32_t in_use) except -1 nogil:
        cdef const Limb* stored = entry(row, 0)
        self.value.set_from_twos_complement(self.slot(slots[0]), self.width)
        memset(self.slot(slots[0]), 0, 8 * self.width)
        self.lead.set(stored + 1, size_of(stored), is_negative(stored))
        self.factor.set_quotient(self.value, self.lead, self.rest)
        if self.rest.size:
            self.common.set_gcd(self.rest, self.lead)
            self.factor.set_exact_quotient(self.value, self.common)
            self.rest.set_exact_quotient(self.lead, self.common)
            self.factor.negative ^= self.rest.negative
            self.scale(self.rest, in_use)
        return self.add_multiple(slots, row, 1, True)

    cdef int scale(self, Number& factor, uint32_t in_use) except -1 nogil:
        """Multiply the remainder by the absolute value of ``factor``."""
        cdef uint32_t k
        self.allow(self.bound + factor.bits())
        self.effort += <uint64_t> in_use * (1 + factor.size * self.width // 8)
        for k in range(in_use):
            if significant(self.slot(k), self.width):
                scale_in_place(self.slot(k), self.width, factor.limbs(), factor.size, self.scratch.data())
        return 0

    cdef int collect(self, const uint32_t* slots, Polynomial* result) except -1 nogil:
        cdef uint32_t k
        self.hold(result.length)
        for k in range(result.length):
            self.values[k].set_from_twos_complement(self.slot(slots[k]), self.width)
            memset(self.slot(slots[k]), 0, 8 * self.width)
        self.common.set_gcd(self.values[0], self.values[result.length - 1])
        for k in range(result.length):
            if self.common.is_unit():
                break
            self.factor.set_quotient(self.values[k], self.common, self.rest)
            if self.rest.size:
                self.factor.set_gcd(self.rest, self.common)
                self.common.swap(self.factor)
        self.common.negative = self.values[0].negative
        for k in range(result.length):
            self.factor.set_exact_quotient(self.values[k], self.common)
            self.values[k].swap(self.factor)
        return self.store(result)

    cdef int hold(self, size_t count) except -1 nogil:
        if self.values.size() < count:
            self.values.resize(count)
        return 0

    cdef int store(self, Polynomial* result) except -1 nogil:
        """Copy the first ``values`` into ``result``."""
        cdef uint32_t k
        cdef int size = 0
        for k in range(result.length):
            size = max(size, self.values[k].size)
        result.stride = size + 1
        result.coefficients = allocate(result.length, 8 * result.stride)
        for k in range(result.length):
            size = self.values[k].size
            entry(result, k)[0] = -size if self.values[k].negative else size
            memcpy(entry(result, k) + 1, self.values[k].limbs(), 8 * size)
        return 0

    cdef int merge(self, const Polynomial* source, const Merge* plan, Polynomial* result) except -1 nogil:
        cdef uint32_t k
        cdef int width = source.stride
        cdef Limb factor
        cdef Limb* total = self.value.room(width)
        cdef const Limb* stored
        self.hold(result.length)
        for k in range(result.length):
            if plan[k].derived < 0:
                stored = entry(source, plan[k].moved)
                self.values[k].set(stored + 1, size_of(stored), is_negative(stored))
                continue
            memset(total, 0, 8 * width)
            if plan[k].moved >= 0:
                stored, factor = entry(source, plan[k].moved), 1
                add_product(total, width, stored + 1, size_of(stored), &factor, 1, is_negative(stored), NULL)
            stored, factor = entry(source, plan[k].derived), plan[k].factor
            add_product(total, width, stored + 1, size_of(stored), &factor, 1, is_negative(stored), NULL)
            self.values[k].set_from_twos_complement(total, width)
        return self.store(result)

    cdef int read(self, list values, Polynomial* result) except -1:
        cdef uint32_t k
        self.hold(result.length)
        for k in range(result.length):
            read_integer(values[k], self.values[k])
        return self.store(result)

    cdef object write(self, const Polynomial* polynomial):
        cdef uint32_t k
        return [python_integer(entry(polynomial, k) + 1, size_of(entry(polynomial, k)),
                               is_negative(entry(polynomial, k))) for k in range(polynomial.length)]
