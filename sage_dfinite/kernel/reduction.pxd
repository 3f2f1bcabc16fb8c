from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .arithmetic cimport Polynomial
from .heap cimport Keys, Live
from .store cimport Store
from .table cimport Table


cdef struct Enlisted:
    uint32_t element
    uint32_t length
    uint32_t priority   # of its leading position
    uint32_t last_used  # the number of the reduction
    bint active


cdef class Reducer(Store):
    cdef Table table
    cdef public object monitor
    cdef public int64_t degree
    cdef uint64_t effort_limit, next_poll, floor
    cdef vector[Live] heap
    cdef size_t live
    cdef vector[uint32_t] free_slots, row_slots, remainder_slots, used
    cdef vector[uint64_t] remainder_keys, lead, exponents
    cdef uint32_t slots_in_use, reductions
    cdef bint unfinished
    cdef vector[Enlisted] enlisted
    cdef vector[uint64_t] enlisted_leads
    cdef vector[int32_t] serial_of
    cdef vector[vector[uint32_t]] by_length
    cdef vector[vector[uint64_t]] leads_by_length

    cdef int begin(self) except -1 nogil
    cdef int poll(self) except -1 nogil
    cdef int spread(self, size_t row, uint32_t length) except -1 nogil
    cdef Keys heap_keys(self) noexcept nogil
    cdef uint32_t take_largest(self) noexcept nogil
    cdef int add_multiple(self, Polynomial* polynomial, const Polynomial* factor, uint32_t index) except -1 nogil
    cdef int cancel(self, uint32_t id, size_t row, const Polynomial* multiple) except -1 nogil
    cdef int keep(self, uint32_t id) except -1 nogil
    cdef int32_t choose(self, uint32_t id) noexcept nogil
    cdef int run(self) except -1 nogil
    cdef object result(self)
