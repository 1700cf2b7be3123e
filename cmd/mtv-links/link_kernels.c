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

static double shared_bits(struct bitmaps first, struct bitmaps second, size_t word_count,
                          const double *n_log_n)
{
    uint64_t columns[MOST_GROUPS] = {0};
    uint64_t rows = 0;
    double bits = 0;
    for (uint32_t i = 0; i < first.size; i++) {
        const uint64_t *one = first.words + i * word_count;
        uint64_t line = 0;
        double line_bits = 0;
        for (uint32_t j = 0; j < second.size; j++) {
            const uint64_t *other = second.words + j * word_count;
            uint64_t both = (uint64_t)__builtin_popcountll(one[0] & other[0]);
            for (size_t word = 1; word < word_count; word++)
                both += (uint64_t)__builtin_popcountll(one[word] & other[word]);
            line += both;
            columns[j] += both;
            line_bits += n_log_n[both];
        }
        rows += line;
        bits += line_bits - n_log_n[line];
    }
    for (uint32_t j = 0; j < second.size; j++)
        bits -= n_log_n[columns[j]];
    return bits + n_log_n[rows];
}

const struct link_kernels SIMD_NAME(link_kernels) = {bound_splits, shared_bits};
