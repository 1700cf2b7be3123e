#include "mtv-links/link_kernels.h"

#include "base/memory.h"

#include <math.h>

/* At least o ln(o / e) - o + e, and close to it unless o and e differ by a factor of two or more. */
static inline double bound_cell(double observed, double expected)
{
    const double least = MAX(expected, LEAST_EXPECTED);
    const double excess = observed - least;
    const double sum = 2 * observed + least;
    return excess * excess * sum / (least * MAX(6 * observed, sum));
}

static void bound_splits(struct strip observed, struct strip expected, size_t part_count,
                         double *restrict bounds)
{
    for (size_t part = 0; part < part_count; part++) {
        const struct quarters o = quarters_of(observed, part, part_count);
        const struct quarters e = quarters_of(expected, part, part_count);
        bounds[part] = M_LOG2E * (bound_cell(o.rows[0], e.rows[0]) + bound_cell(o.rows[1], e.rows[1]) +
                                  bound_cell(o.rows[2], e.rows[2]) + bound_cell(o.rows[3], e.rows[3]));
    }
}

static inline double shared_bits(const uint64_t *first, const uint64_t *second, size_t groups,
                                 size_t word_count, const double *n_log_n)
{
    uint64_t columns[MOST_GROUPS] = {0};
    uint64_t rows = 0;
    double bits = 0;
    for (size_t i = 0; i < groups; i++) {
        uint64_t line = 0;
        double line_bits = 0;
        for (size_t j = 0; j < groups; j++) {
            uint64_t both = 0;
            for (size_t word = 0; word < word_count; word++)
                both += (uint64_t)__builtin_popcountll(first[i * word_count + word] &
                                                       second[j * word_count + word]);
            line += both;
            columns[j] += both;
            line_bits += n_log_n[both];
        }
        rows += line;
        bits += line_bits - n_log_n[line];
    }
    for (size_t j = 0; j < groups; j++)
        bits -= n_log_n[columns[j]];
    return bits + n_log_n[rows];
}

static void share_bits(const struct bitmaps *bitmaps, size_t first, double *restrict bits)
{
    const size_t span = bitmaps->groups * bitmaps->word_count;
    const uint64_t *one = bitmaps->words + first * span;
    for (size_t second = first + 1; second < bitmaps->count; second++) {
        const uint64_t *other = bitmaps->words + second * span;
        /* With constants, the loops for the widest and shortest tables are unrolled. */
        bits[second] = span == LEAST_GROUPS
                           ? shared_bits(one, other, LEAST_GROUPS, 1, bitmaps->n_log_n)
                           : shared_bits(one, other, bitmaps->groups, bitmaps->word_count, bitmaps->n_log_n);
    }
}

const struct link_kernels SIMD_NAME(link_kernels) = {bound_splits, share_bits};
