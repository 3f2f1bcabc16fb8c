from libc.stdint cimport uint32_t, uint64_t


cdef inline uint32_t power_modulo(uint64_t base, uint32_t exponent, uint32_t modulus) noexcept nogil:
    cdef uint64_t result = 1
    while exponent:
        if exponent & 1:
            result = result * base % modulus
        base = base * base % modulus
        exponent >>= 1
    return result
