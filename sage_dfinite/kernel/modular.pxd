cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Arithmetic, Merge, Polynomial


cdef extern from "lanes.h" nogil:
    enum: LANES
    cdef cppclass Moduli:
        uint64_t square[LANES]
        uint32_t prime[LANES]
        uint32_t negated_inverse[LANES]
    ctypedef void (*SubtractRow)(uint64_t*, const uint32_t*, const uint32_t*, uint32_t, const uint32_t*,
                                 const Moduli*) noexcept nogil
    uint32_t montgomery(uint64_t value, uint32_t prime, uint32_t negated_inverse)
    SubtractRow subtract_for(const char* instructions)


@cython.final
cdef class Modular(Arithmetic):
    cdef Moduli moduli
    cdef uint32_t one[LANES]
    cdef uint32_t radix_squared[LANES]
    cdef uint32_t pivot[LANES]
    cdef int lanes
    cdef uint32_t failed
    cdef uint32_t divisor  # what the last polynomial was divided by to be monic, in the first lane
    cdef vector[uint64_t] storage
    cdef uint64_t* sums
    cdef SubtractRow subtract_lanes

    cdef uint32_t shrink(self, uint64_t value, int lane) noexcept nogil
    cdef void subtract(self, const uint32_t* slots, const uint32_t* row, uint32_t length) noexcept nogil
    cdef int make_room(self, Polynomial* result) except -1 nogil
    cdef void make_monic(self, Polynomial* result) noexcept nogil
    cdef void merge_lanes(self, const Polynomial* source, const Merge* plan, Polynomial* result,
                          size_t lanes) noexcept nogil


cdef inline uint32_t power_modulo(uint64_t base, uint32_t exponent, uint32_t modulus) noexcept nogil:
    cdef uint64_t result = 1
    while exponent:
        if exponent & 1:
            result = result * base % modulus
        base = base * base % modulus
        exponent >>= 1
    return result
