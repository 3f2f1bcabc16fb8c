# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
Coefficients modulo one prime, or modulo a batch of primes in vector lanes.

Residues are in Montgomery form and polynomials are monic. A term lives as long as it is nonzero
in some lane, so no prime's accident can hide a term from the others.
"""
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from .arithmetic cimport allocate

BATCH = LANES
INSTRUCTION_SETS = [name for name in ("avx512", "avx2", "portable") if subtract_for(name.encode()) != NULL]


cdef bint is_prime(uint32_t number) noexcept:
    """Miller and Rabin's test for an odd number above 61; these bases decide below 2^32."""
    cdef uint32_t base, odd = number - 1
    cdef uint64_t value
    cdef int twos = 0
    while odd % 2 == 0:
        odd, twos = odd // 2, twos + 1
    for base in (2, 7, 61):
        value = power_modulo(base, odd, number)
        if value != 1:
            for _ in range(twos):
                if value == number - 1:
                    break
                value = value * value % number
            else:
                return False
    return True


def prime_below(uint32_t bound):
    """The largest prime below ``bound``, which must be above 100."""
    cdef uint32_t candidate = (bound - 2) | 1
    while not is_prime(candidate):
        candidate -= 2
    return candidate


@cython.final
cdef class Modular(Arithmetic):
    """Arithmetic modulo ``primes``: one odd prime below 2^31, or ``BATCH`` of them."""

    def __init__(self, primes, instructions=INSTRUCTION_SETS[0]):
        if len(primes) not in (1, LANES) or instructions not in INSTRUCTION_SETS:
            raise ValueError(f"need 1 or {LANES} primes, and instructions among {INSTRUCTION_SETS}")
        self.lanes = len(primes)
        self.subtract_lanes = subtract_for(instructions.encode())
        for lane, prime in enumerate(map(int, primes)):
            self.moduli.prime[lane] = prime
            self.moduli.square[lane] = prime * prime
            self.moduli.negated_inverse[lane] = pow(-prime, -1, 0x100000000)
            self.one[lane] = pow(2, 32, prime)
            self.radix_squared[lane] = pow(2, 64, prime)

    def lucky_lanes(self):
        """The lanes in which no leading coefficient has vanished."""
        return [lane for lane in range(self.lanes) if not self.failed >> <int> lane & 1]

    cdef inline uint32_t shrink(self, uint64_t value, int lane) noexcept nogil:
        return montgomery(value, self.moduli.prime[lane], self.moduli.negated_inverse[lane])

    cdef int clear(self, uint32_t dirty) except -1 nogil:
        if dirty:
            memset(self.sums, 0, 8 * <size_t> dirty * self.lanes)
        return 0

    cdef int reserve(self, uint32_t slots) except -1 nogil:
        cdef vector[uint64_t] larger
        cdef size_t k
        larger.resize(<size_t> slots * self.lanes + 8)
        cdef uint64_t* aligned = <uint64_t*> ((<size_t> larger.data() + 63) & ~<size_t> 63)
        for k in range(<size_t> self.slots * self.lanes):
            aligned[k] = self.sums[k]
        self.storage.swap(larger)
        self.sums, self.slots = aligned, slots
        return 0

    cdef inline void subtract(self, const uint32_t* slots, const uint32_t* row, uint32_t length) noexcept nogil:
        cdef uint32_t k
        cdef int64_t value
        cdef uint64_t* sums = self.sums
        cdef uint64_t factor = self.pivot[0], square = self.moduli.square[0]
        self.effort += length
        if self.lanes > 1:
            self.subtract_lanes(sums, slots, row, length, self.pivot, &self.moduli)
            return
        for k in range(length):
            value = sums[slots[k]] - factor * row[k]
            sums[slots[k]] = value + ((value >> 63) & square)

    cdef int add(self, const uint32_t* slots, const Polynomial* row, const Polynomial* factor,
                 uint32_t index) except -1 nogil:
        cdef const uint32_t* value = self.one
        cdef int lane
        if factor != NULL:
            value = <uint32_t*> factor.coefficients + <size_t> index * self.lanes
        for lane in range(self.lanes):
            self.pivot[lane] = self.moduli.prime[lane] - value[lane]
        self.subtract(slots, <uint32_t*> row.coefficients, row.length)
        return 0

    cdef int is_nonzero(self, uint32_t slot) except -1 nogil:
        cdef uint64_t* total = self.sums + <size_t> slot * self.lanes
        cdef uint32_t seen = 0
        cdef int lane
        for lane in range(self.lanes):
            self.pivot[lane] = self.shrink(total[lane], lane)
            seen |= self.pivot[lane]
        if seen == 0:
            memset(total, 0, 8 * self.lanes)
        return seen != 0

    cdef int eliminate(self, const uint32_t* slots, const Polynomial* row, uint32_t in_use) except -1 nogil:
        # is_nonzero has left the value of slots[0] in the pivot.
        memset(self.sums + <size_t> slots[0] * self.lanes, 0, 8 * self.lanes)
        self.subtract(slots + 1, <uint32_t*> row.coefficients + self.lanes, row.length - 1)
        return 0

    cdef int make_room(self, Polynomial* result) except -1 nogil:
        result.coefficients = allocate(result.length, 4 * self.lanes)
        result.stride = (self.lanes + 1) // 2
        return 0

    cdef void make_monic(self, Polynomial* result) noexcept nogil:
        cdef uint32_t* values = <uint32_t*> result.coefficients
        cdef uint64_t inverse[LANES]
        cdef size_t k
        cdef int lane
        self.divisor = self.shrink(values[0], 0)
        for lane in range(self.lanes):
            if values[lane] == 0:
                self.failed |= 1 << lane
            inverse[lane] = power_modulo(values[lane], self.moduli.prime[lane] - 2, self.moduli.prime[lane])
            inverse[lane] = inverse[lane] * self.radix_squared[lane] % self.moduli.prime[lane]
        for k in range(result.length):
            for lane in range(self.lanes):
                values[k * self.lanes + lane] = self.shrink(values[k * self.lanes + lane] * inverse[lane], lane)

    cdef int collect(self, const uint32_t* slots, Polynomial* result) except -1 nogil:
        cdef size_t k
        cdef int lane
        cdef uint64_t* total
        self.make_room(result)
        for k in range(result.length):
            total = self.sums + <size_t> slots[k] * self.lanes
            for lane in range(self.lanes):
                (<uint32_t*> result.coefficients)[k * self.lanes + lane] = self.shrink(total[lane], lane)
                total[lane] = 0
        self.make_monic(result)
        return 0

    cdef int merge(self, const Polynomial* source, const Merge* plan, Polynomial* result) except -1 nogil:
        self.make_room(result)
        if self.lanes == 1:
            self.merge_lanes(source, plan, result, 1)
        else:
            self.merge_lanes(source, plan, result, LANES)
        return 0

    cdef inline void merge_lanes(self, const Polynomial* source, const Merge* plan, Polynomial* result,
                                 size_t lanes) noexcept nogil:
        cdef const uint32_t* values = <uint32_t*> source.coefficients
        cdef uint32_t* target = <uint32_t*> result.coefficients
        cdef size_t k, lane
        cdef uint64_t value
        for k in range(result.length):
            if plan[k].moved >= 0:
                for lane in range(lanes):
                    target[lane] = values[plan[k].moved * lanes + lane]
            if plan[k].derived >= 0:
                for lane in range(lanes):
                    value = target[lane] + <uint64_t> <uint32_t> plan[k].factor * values[plan[k].derived * lanes + lane]
                    target[lane] = self.shrink(<uint64_t> self.shrink(value, lane) * self.radix_squared[lane], lane)
            target += lanes

    cdef int read(self, list values, Polynomial* result) except -1:
        cdef size_t k
        cdef int lane
        cdef uint64_t residue
        self.make_room(result)
        cdef list primes = [self.moduli.prime[lane] for lane in range(self.lanes)]
        for k in range(result.length):
            for lane in range(self.lanes):
                residue = values[k] % primes[lane]
                (<uint32_t*> result.coefficients)[k * self.lanes + lane] = self.shrink(
                    residue * self.radix_squared[lane], lane)
        self.make_monic(result)
        return 0

    cdef object write(self, const Polynomial* polynomial):
        """The residues as bytes: 32-bit words, term by term and lane by lane."""
        cdef vector[uint32_t] residues
        cdef size_t k
        cdef int lane
        residues.resize(<size_t> polynomial.length * self.lanes)
        for k in range(polynomial.length):
            for lane in range(self.lanes):
                residues[k * self.lanes + lane] = self.shrink(
                    (<uint32_t*> polynomial.coefficients)[k * self.lanes + lane], lane)
        return (<char*> residues.data())[:4 * residues.size()]
