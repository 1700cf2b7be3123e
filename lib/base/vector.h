/* Vectors of doubles for *_kernels.c files, as wide as the variant's registers.
 *
 * Every operation here works on each element alone, so all variants give the same bits. Kernels keep it so
 * by summing across elements only in the fixed order of `struct lanes`. */
#ifndef MTV_BASE_VECTOR_H
#define MTV_BASE_VECTOR_H

#include "base/lanes.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

#if FLT_EVAL_METHOD == 2
#error "doubles must be rounded as doubles; on 32-bit x86, compile with -msse2 -mfpmath=sse"
#endif

#if defined __AVX512F__
enum { VECTOR_SIZE = 8 };
#elif defined __AVX2__
enum { VECTOR_SIZE = 4 };
#else
enum { VECTOR_SIZE = 2 };
#endif

enum { LANE_VECTORS = LANES / VECTOR_SIZE };

typedef double vector __attribute__((vector_size(VECTOR_SIZE * sizeof(double))));
typedef uint64_t vector_bits __attribute__((vector_size(sizeof(vector))));

static inline vector vector_load(const double *from)
{
    vector loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

static inline void vector_store(double *to, vector stored)
{
    memcpy(to, &stored, sizeof stored);
}

static inline vector vector_of(double value)
{
    return value - (vector){0};
}

/* `mask` is a comparison of vectors, cast to vector_bits. */
static inline vector vector_select(vector_bits mask, vector if_true, vector if_false)
{
    return (vector)((mask & (vector_bits)if_true) | (~mask & (vector_bits)if_false));
}

static inline vector vector_max(vector a, vector b)
{
    return vector_select((vector_bits)(a > b), a, b);
}

/* e^x for x <= 0, to the last digit or two; exactly 0 below e^-700. */
static inline vector vector_exp(vector x)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const vector shifted = x * 1.4426950408889634 + rounder;
    const vector twos = shifted - rounder;
    const vector r = x - twos * 0x1.62e42fee00000p-1 - twos * 0x1.a39ef35793c76p-33; /* ln 2, in two parts */

    /* Taylor's series on |r| <= ln 2 / 2, in three parts that the processor can overlap. */
    const vector r2 = r * r;
    const vector r4 = r2 * r2;
    const vector low = r + r2 * (1.0 / 2 + r * (1.0 / 6));
    const vector middle = 1.0 / 24 + r * (1.0 / 120) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const vector high = 1.0 / 40320 + r * (1.0 / 362880) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800)) +
                        r4 * (1.0 / 479001600);
    const vector series = 1.0 + (low + r4 * (middle + r4 * high));
    return (vector)(((vector_bits)series + ((vector_bits)shifted << 52)) & (vector_bits)(x > -700.0));
}

/* The natural logarithm of a positive, normal x. */
static inline vector vector_log(vector x)
{
    /* x = 2^twos * m, with m between the roots of 1/2 and of 2. */
    const uint64_t one = 0x3ff0000000000000U;
    const uint64_t root_of_half = 0x3fe6a09e667f3bcdU;
    const vector_bits exponent = ((vector_bits)x + (one - root_of_half)) >> 52;
    const vector twos = (vector)(exponent | 0x4330000000000000U) - (0x1p52 + 1023);
    const vector m = (vector)((vector_bits)x + one - (exponent << 52));

    /* ln m = 2 artanh z, by its series. */
    const vector z = (m - 1.0) / (m + 1.0);
    const vector z2 = z * z;
    const vector z4 = z2 * z2;
    const vector z8 = z4 * z4;
    const vector low = 2.0 / 3 + z2 * (2.0 / 5) + z4 * (2.0 / 7 + z2 * (2.0 / 9));
    const vector high = 2.0 / 11 + z2 * (2.0 / 13) + z4 * (2.0 / 15 + z2 * (2.0 / 17)) + z8 * (2.0 / 19);
    return twos * 0.6931471805599453 + z * (2.0 + z2 * (low + z8 * high));
}

/* The lanes of `struct lanes`, in registers. */
struct pack {
    vector parts[LANE_VECTORS];
};

static inline struct pack pack_load(const double *from)
{
    struct pack pack;
    for (size_t i = 0; i < LANE_VECTORS; i++)
        pack.parts[i] = vector_load(from + i * VECTOR_SIZE);
    return pack;
}

static inline void pack_store(double *to, struct pack pack)
{
    for (size_t i = 0; i < LANE_VECTORS; i++)
        vector_store(to + i * VECTOR_SIZE, pack.parts[i]);
}

static inline struct pack pack_add(struct pack a, struct pack b)
{
    for (size_t i = 0; i < LANE_VECTORS; i++)
        a.parts[i] += b.parts[i];
    return a;
}

static inline struct pack pack_multiply(struct pack a, struct pack b)
{
    for (size_t i = 0; i < LANE_VECTORS; i++)
        a.parts[i] *= b.parts[i];
    return a;
}

static inline struct pack pack_scale(struct pack pack, double factor)
{
    for (size_t i = 0; i < LANE_VECTORS; i++)
        pack.parts[i] *= factor;
    return pack;
}

static inline void pack_accumulate(double *sum, struct pack pack)
{
    pack_store(sum, pack_add(pack_load(sum), pack));
}

static inline double pack_total(struct pack pack)
{
    double at[LANES];
    pack_store(at, pack);
    return ((at[0] + at[4]) + (at[2] + at[6])) + ((at[1] + at[5]) + (at[3] + at[7]));
}

/* Of two arrays that are padded to whole lanes. */
static inline double vector_dot(const double *a, const double *b, size_t size)
{
    struct pack sum = {0};
    for (size_t i = 0; i < size; i += LANES)
        sum = pack_add(sum, pack_multiply(pack_load(a + i), pack_load(b + i)));
    return pack_total(sum);
}

#endif
