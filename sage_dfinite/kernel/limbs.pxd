from libc.stdint cimport int64_t, uint64_t


cdef extern from "limbs.h" nogil:
    ctypedef uint64_t Limb
    cdef cppclass Number:
        int size
        bint negative
        Limb* limbs()
        Limb* room(int count) except +
        bint is_unit()
        long bits()
        void swap(Number& other)
        void set(const Limb* source, int count, bint negative) except +
        void set_from_twos_complement(const Limb* source, int count) except +
        void set_product(Number& a, Number& b) except +
        void set_gcd(Number& a, Number& b) except +
        void set_exact_quotient(Number& a, Number& b) except +
        void set_quotient(Number& a, Number& b, Number& remainder) except +
    bint load_gmp(const char* path)
    int significant(const Limb* limbs, int size)
    void add_product(Limb* total, int width, const Limb* a, int a_size, const Limb* b, int b_size,
                     bint subtract, Limb* scratch)
    void scale_in_place(Limb* total, int width, const Limb* factor, int size, Limb* scratch)


cdef inline int require_gmp() except -1:
    import os

    from gmpy2 import gmpy2
    if not load_gmp(os.fsencode(gmpy2.__file__)):
        raise ImportError("sage_dfinite needs a gmpy2 that is linked to a shared GMP with 64-bit limbs")
    return 0


cdef inline int read_integer(object value, Number& number) except -1:
    magnitude = abs(value)
    cdef int size = (magnitude.bit_length() + 63) // 64
    cdef bytes data = magnitude.to_bytes(8 * size, "little")
    number.set(<Limb*> <char*> data, size, value < 0)
    return 0


cdef inline object python_integer(const Limb* limbs, int size, bint negative):
    if size == 0:
        return 0
    if size == 1 and <int64_t> limbs[0] > 0:
        return -<int64_t> limbs[0] if negative else <int64_t> limbs[0]
    value = int.from_bytes((<char*> limbs)[:8 * size], "little")
    return -value if negative else value
