from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Polynomial
from .monomials cimport Layout


cdef struct Choice:
    # What is known about reducing one monomial.
    int32_t reducer       # a serial number, or -1
    uint32_t checked      # the reducers with a lower serial number were tried; 0 for a new monomial
    size_t row            # where the reducer's row starts in `rows`
    Polynomial* multiple  # NULL until the row is built


cdef class Table:
    cdef Layout layout
    cdef uint32_t count
    cdef int shift
    cdef vector[uint32_t] buckets, slot_of, rows
    cdef vector[uint64_t] keys, change
    cdef vector[Choice] choices
    cdef size_t rows_used

    cdef int reset(self) except -1 nogil
    cdef int grow(self, size_t count) except -1 nogil
    cdef Py_ssize_t add_row(self, const Polynomial* polynomial, const uint64_t* lead) except -1 nogil
