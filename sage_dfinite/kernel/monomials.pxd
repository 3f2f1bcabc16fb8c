cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef enum RelationKind:
    WEYL_PAIR         # Dx*x = x*Dx + h^k
    EULER_PAIR        # s*T = T*s + T*h^k
    COEFFICIENT_PAIR  # Dx*c = c*Dx + (dc/dx)*h^k


cdef struct Relation:
    RelationKind kind
    int left   # a letter, or the number of the coefficients' variable
    int right


cdef struct Field:
    int word
    int shift
    uint64_t mask


@cython.final
cdef class Layout:
    cdef readonly int width, rank, words, capacity
    cdef vector[Field] letter_fields, weight_fields
    cdef Field position_field
    cdef vector[int64_t] weights, biases, shifts, offsets
    cdef vector[uint32_t] priority_of, position_of
    cdef vector[uint64_t] units, commutator, flips, guards, exponent_guards, exponent_masks
    cdef vector[Relation] relations

    cdef int pack(self, tuple exponents, uint64_t* key) except -1
    cdef tuple unpack(self, const uint64_t* key)
    cdef int check(self, const uint64_t* key) except -1 nogil
    cdef int64_t exponent(self, const uint64_t* key, int letter) noexcept nogil
    cdef int lcm(self, const uint64_t* a, const uint64_t* b, uint64_t* key) except -1 nogil


cdef inline uint64_t read_field(const uint64_t* key, const Field* field) noexcept nogil:
    return (key[field.word] >> field.shift) & field.mask


cdef inline int compare(const uint64_t* a, const uint64_t* b, const uint64_t* flips, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        if a[w] != b[w]:
            return 1 if (a[w] ^ flips[w]) > (b[w] ^ flips[w]) else -1
    return 0


cdef inline bint divides(const uint64_t* a, const uint64_t* b, const uint64_t* guards, int words) noexcept nogil:
    # Both hold exponents alone. A field of a that is too large borrows its guard bit.
    cdef int w
    for w in range(words - 1, -1, -1):
        if (b[w] - a[w]) & guards[w]:
            return False
    return True


cdef inline uint64_t larger_fields(uint64_t a, uint64_t b, uint64_t guards, int capacity) noexcept nogil:
    cdef uint64_t a_wins = ((a | guards) - b) & guards
    a_wins -= a_wins >> capacity
    return (a & a_wins) | (b & ~a_wins)
