from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Arithmetic, Merge, Polynomial
from .monomials cimport Layout


cdef class Store:
    cdef readonly Layout layout
    cdef readonly Arithmetic arithmetic
    cdef vector[Polynomial*] elements
    cdef size_t bytes_in_multiples
    cdef vector[uint64_t] merged_keys
    cdef vector[Merge] plan

    cdef Polynomial* element(self, size_t index) except NULL
    cdef Polynomial* blank(self, const uint64_t* keys, uint32_t length) except NULL nogil
    cdef void destroy(self, Polynomial* polynomial) noexcept nogil
    cdef void drop_multiples(self, Polynomial* polynomial) noexcept nogil
    cdef Polynomial* multiple(self, Polynomial* polynomial, const uint64_t* lead) except NULL nogil
    cdef Polynomial* multiply(self, const Polynomial* source, size_t relation) except NULL nogil
