// GMP's routines, found at run time in the library that gmpy2 has loaded, so that no gmp.h is needed.
// Every result goes into memory that we own: GMP's allocator, which Sage hooks, is not safe on threads.
#pragma once
#include <cstdint>
#include <cstring>
#include <dlfcn.h>
#include <utility>
#include <vector>

typedef uint64_t Limb;
typedef unsigned __int128 Wide;
struct Mpz { int allocated, size; Limb* limbs; };

static struct {
    Limb (*addmul_1)(Limb*, const Limb*, long, Limb);
    Limb (*submul_1)(Limb*, const Limb*, long, Limb);
    Limb (*mul_1)(Limb*, const Limb*, long, Limb);
    Limb (*add_n)(Limb*, const Limb*, const Limb*, long);
    Limb (*sub_n)(Limb*, const Limb*, const Limb*, long);
    Limb (*mul)(Limb*, const Limb*, long, const Limb*, long);
    void (*gcd)(Mpz*, const Mpz*, const Mpz*);
    void (*divexact)(Mpz*, const Mpz*, const Mpz*);
    void (*tdiv_qr)(Mpz*, Mpz*, const Mpz*, const Mpz*);
} gmp;

template <class Function> static bool find_symbol(void* library, const char* name, Function& function) {
    return (function = (Function)dlsym(library, name)) != nullptr;
}

static bool load_gmp(const char* path) {
    void* library = dlopen(path, RTLD_NOW);
    const int* bits = library ? (const int*)dlsym(library, "__gmp_bits_per_limb") : nullptr;
    return bits && *bits == 64 && find_symbol(library, "__gmpn_addmul_1", gmp.addmul_1)
        && find_symbol(library, "__gmpn_submul_1", gmp.submul_1) && find_symbol(library, "__gmpn_mul_1", gmp.mul_1)
        && find_symbol(library, "__gmpn_add_n", gmp.add_n) && find_symbol(library, "__gmpn_sub_n", gmp.sub_n)
        && find_symbol(library, "__gmpn_mul", gmp.mul) && find_symbol(library, "__gmpz_gcd", gmp.gcd)
        && find_symbol(library, "__gmpz_divexact", gmp.divexact) && find_symbol(library, "__gmpz_tdiv_qr", gmp.tdiv_qr);
}

static inline int significant(const Limb* limbs, int size) {
    while (size > 0 && limbs[size - 1] == 0) size--;
    return size;
}

static inline void negate(Limb* limbs, int size) {
    int k = 0;
    while (k < size && limbs[k] == 0) k++;
    if (k < size) limbs[k] = -limbs[k];
    for (k++; k < size; k++) limbs[k] = ~limbs[k];
}

// A signed integer whose buffer is grown before GMP writes to it.
struct Number {
    std::vector<Limb> buffer;
    int size = 0;
    bool negative = false;

    Limb* limbs() { return buffer.data(); }
    Limb* room(int count) {
        if ((int)buffer.size() < count + 2) buffer.resize(2 * count + 2);
        return buffer.data();
    }
    Mpz view() { return {(int)buffer.size(), size, buffer.data()}; }
    bool is_unit() const { return size == 1 && buffer[0] == 1; }
    long bits() const { return size ? 64L * size - __builtin_clzll(buffer[size - 1]) : 0; }
    void swap(Number& other) { std::swap(*this, other); }

    void set(const Limb* source, int count, bool is_negative) {
        memcpy(room(count), source, 8 * (size_t)count);
        size = significant(source, count);
        negative = is_negative;
    }
    void set_from_twos_complement(const Limb* source, int count) {
        memcpy(room(count), source, 8 * (size_t)count);
        negative = source[count - 1] >> 63;
        if (negative) negate(limbs(), count);
        size = significant(limbs(), count);
    }
    void set_product(Number& a, Number& b) {
        room(a.size + b.size);
        size = 0;
        negative = a.negative != b.negative;
        if (!a.size || !b.size) return;
        if (a.size >= b.size) gmp.mul(limbs(), a.limbs(), a.size, b.limbs(), b.size);
        else gmp.mul(limbs(), b.limbs(), b.size, a.limbs(), a.size);
        size = significant(limbs(), a.size + b.size);
    }
    void set_gcd(Number& a, Number& b) {
        room(a.size + b.size);
        Mpz result = view(), x = a.view(), y = b.view();
        gmp.gcd(&result, &x, &y);
        size = result.size;
        negative = false;
    }
    void set_exact_quotient(Number& a, Number& b) {
        room(a.size);
        Mpz result = view(), x = a.view(), y = b.view();
        gmp.divexact(&result, &x, &y);
        size = result.size;
        negative = a.negative != b.negative;
    }
    // The remainder is that of the absolute values.
    void set_quotient(Number& a, Number& b, Number& remainder) {
        room(a.size);
        remainder.room(a.size + b.size);
        Mpz result = view(), rest = remainder.view(), x = a.view(), y = b.view();
        gmp.tdiv_qr(&result, &rest, &x, &y);
        size = result.size;
        negative = a.negative != b.negative;
        remainder.size = rest.size;
        remainder.negative = false;
    }
};

static inline void carry_up(Limb* sum, const Limb* end, Limb carry) {
    for (; carry && sum < end; sum++) carry = __builtin_add_overflow(*sum, carry, sum);
}

static inline void borrow_up(Limb* sum, const Limb* end, Limb borrow) {
    for (; borrow && sum < end; sum++) borrow = __builtin_sub_overflow(*sum, borrow, sum);
}

// sum += a*b, or -= , in two's complement of `width` limbs. Needs a_size + b_size <= width, and that much scratch.
static inline void add_product(Limb* sum, int width, const Limb* a, int a_size, const Limb* b, int b_size,
                               bool subtract, Limb* scratch) {
    if (a_size < b_size) { std::swap(a, b); std::swap(a_size, b_size); }
    const Limb* end = sum + width;
    if (a_size == 1 && b_size == 1) {
        Wide product = (Wide)a[0] * b[0], low = (Wide)sum[1] << 64 | sum[0];
        bool over = subtract ? __builtin_sub_overflow(low, product, &low) : __builtin_add_overflow(low, product, &low);
        sum[0] = low;
        sum[1] = low >> 64;
        // Signs are hard to predict, so the carry goes up as a signed word, with no branch.
        __int128 carry = subtract ? -(int)over : over;
        for (sum += 2; sum < end; sum++, carry >>= 64) *sum = carry += *sum;
    } else if (b_size > 2) {
        gmp.mul(scratch, a, a_size, b, b_size);
        int size = a_size + b_size;
        if (subtract) borrow_up(sum + size, end, gmp.sub_n(sum, sum, scratch, size));
        else carry_up(sum + size, end, gmp.add_n(sum, sum, scratch, size));
    } else if (subtract) {
        for (int k = 0; k < b_size; k++) borrow_up(sum + k + a_size, end, gmp.submul_1(sum + k, a, a_size, b[k]));
    } else {
        for (int k = 0; k < b_size; k++) carry_up(sum + k + a_size, end, gmp.addmul_1(sum + k, a, a_size, b[k]));
    }
}

// sum *= factor in two's complement of `width` limbs; the product must fit. Needs 2*width limbs of scratch.
static inline void scale_in_place(Limb* sum, int width, const Limb* factor, int size, Limb* scratch) {
    if (size == 1) {
        gmp.mul_1(sum, sum, width, factor[0]);
    } else {
        gmp.mul(scratch, sum, width, factor, size);
        memcpy(sum, scratch, 8 * (size_t)width);
    }
}
