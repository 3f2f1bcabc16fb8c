from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef struct Polynomial:
    uint32_t length
    uint32_t stride           # machine words per coefficient, for the arithmetics that need it
    uint64_t* keys            # decreasing
    void* coefficients
    Polynomial** multiples    # by relation: its right letter times this polynomial


cdef struct Merge:
    # One coefficient of a multiple: source[moved] + factor * source[derived]; -1 leaves a part out.
    # A negative factor means the derivative by the coefficients' variable ~factor.
    int32_t moved
    int32_t derived
    int32_t factor


cdef class Arithmetic:
    cdef uint32_t slots
    cdef uint64_t effort

    cdef int clear(self, uint32_t dirty) except -1 nogil
    cdef int reserve(self, uint32_t slots) except -1 nogil
    cdef int add(self, const uint32_t* slots, const Polynomial* row, const Polynomial* factor,
                 uint32_t index) except -1 nogil
    cdef int is_nonzero(self, uint32_t slot) except -1 nogil
    cdef int eliminate(self, const uint32_t* slots, const Polynomial* row, uint32_t in_use) except -1 nogil
    cdef int collect(self, const uint32_t* slots, Polynomial* result) except -1 nogil
    cdef int merge(self, const Polynomial* source, const Merge* plan, Polynomial* result) except -1 nogil
    cdef size_t size_of(self, const Polynomial* polynomial) noexcept nogil
    cdef void release(self, Polynomial* polynomial) noexcept nogil
    cdef int read(self, list values, Polynomial* result) except -1
    cdef object write(self, const Polynomial* polynomial)


cdef void* allocate(size_t count, size_t size) except NULL nogil
