// Montgomery arithmetic modulo LANES primes below 2^31 at once, for the vector unit found at run time.
#pragma once
#include <cstdint>
#include <cstring>
#if defined(__x86_64__)
#pragma GCC diagnostic push  // GCC 12 warns about its own AVX-512 header
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

enum { LANES = 16 };

struct Moduli {
    uint64_t square[LANES];
    uint32_t prime[LANES];
    uint32_t negated_inverse[LANES];  // -1/p modulo 2^32
};

// value / 2^32 modulo p, for value < p * 2^32
static inline uint32_t montgomery(uint64_t value, uint32_t prime, uint32_t negated_inverse) {
    uint32_t result = (value + (uint64_t)((uint32_t)value * negated_inverse) * prime) >> 32;
    return result >= prime ? result - prime : result;
}

// sums[slots[k]] -= factor * row[k] in every lane, keeping each sum in [0, p^2)
typedef void (*SubtractRow)(uint64_t* sums, const uint32_t* slots, const uint32_t* row, uint32_t length,
                            const uint32_t* factor, const Moduli* moduli);

// Compilers turn this one into NEON on aarch64, where every machine has it.
static void subtract_portable(uint64_t* __restrict sums, const uint32_t* slots, const uint32_t* __restrict row,
                              uint32_t length, const uint32_t* __restrict factor, const Moduli* __restrict moduli) {
    for (uint32_t k = 0; k < length; k++, row += LANES) {
        uint64_t* sum = sums + (size_t)slots[k] * LANES;
        for (int lane = 0; lane < LANES; lane++) {
            int64_t value = sum[lane] - (uint64_t)factor[lane] * row[lane];
            sum[lane] = value + ((value >> 63) & moduli->square[lane]);
        }
    }
}

#if defined(__x86_64__)
__attribute__((target("avx2")))
static void subtract_avx2(uint64_t* sums, const uint32_t* slots, const uint32_t* row, uint32_t length,
                          const uint32_t* factor, const Moduli* moduli) {
    __m256i factors[LANES / 4], squares[LANES / 4];
    for (int part = 0; part < LANES / 4; part++) {
        factors[part] = _mm256_cvtepu32_epi64(_mm_loadu_si128((const __m128i*)factor + part));
        squares[part] = _mm256_loadu_si256((const __m256i*)moduli->square + part);
    }
    for (uint32_t k = 0; k < length; k++, row += LANES) {
        __m256i* sum = (__m256i*)(sums + (size_t)slots[k] * LANES);
        for (int part = 0; part < LANES / 4; part++) {
            __m256i entry = _mm256_cvtepu32_epi64(_mm_loadu_si128((const __m128i*)row + part));
            __m256i value = _mm256_sub_epi64(_mm256_loadu_si256(sum + part), _mm256_mul_epu32(entry, factors[part]));
            __m256i negative = _mm256_cmpgt_epi64(_mm256_setzero_si256(), value);
            _mm256_storeu_si256(sum + part, _mm256_add_epi64(value, _mm256_and_si256(negative, squares[part])));
        }
    }
}

__attribute__((target("avx512f")))
static void subtract_avx512(uint64_t* sums, const uint32_t* slots, const uint32_t* row, uint32_t length,
                            const uint32_t* factor, const Moduli* moduli) {
    __m512i factors[LANES / 8], squares[LANES / 8];
    for (int part = 0; part < LANES / 8; part++) {
        factors[part] = _mm512_cvtepu32_epi64(_mm256_loadu_si256((const __m256i*)factor + part));
        squares[part] = _mm512_loadu_si512(moduli->square + 8 * part);
    }
    for (uint32_t k = 0; k < length; k++, row += LANES) {
        uint64_t* sum = sums + (size_t)slots[k] * LANES;
        for (int part = 0; part < LANES / 8; part++) {
            __m512i entry = _mm512_cvtepu32_epi64(_mm256_loadu_si256((const __m256i*)row + part));
            __m512i value = _mm512_sub_epi64(_mm512_loadu_si512(sum + 8 * part), _mm512_mul_epu32(entry, factors[part]));
            _mm512_storeu_si512(sum + 8 * part, _mm512_min_epu64(value, _mm512_add_epi64(value, squares[part])));
        }
    }
}
#endif

// The routine for this instruction set, or null if the machine lacks it.
static inline SubtractRow subtract_for(const char* instructions) {
#if defined(__x86_64__)
    if (!strcmp(instructions, "avx512") && __builtin_cpu_supports("avx512f")) return subtract_avx512;
    if (!strcmp(instructions, "avx2") && __builtin_cpu_supports("avx2")) return subtract_avx2;
#endif
    return strcmp(instructions, "portable") ? nullptr : subtract_portable;
}
