/* The inner loops of the search for links. */
#ifndef MTV_LINKS_LINK_KERNELS_H
#define MTV_LINKS_LINK_KERNELS_H

#include "base/simd.h"

#include <stddef.h>
#include <stdint.h>

#define LEAST_EXPECTED 1e-9 /* rows; less is what rounding leaves of none */

enum { LEAST_GROUPS = 3, MOST_GROUPS = 12 };

/* A run of lines of a cross-table. By part of the columns, and then for all columns: the rows in the lines
 * before the run, in those up to its end, and in all lines. */
struct strip {
    const double *before, *through, *all;
};

/* In the run and the part; in the run alone; in the part alone; in neither. */
struct quarters {
    double rows[4];
};

static inline struct quarters quarters_of(struct strip strip, size_t part, size_t part_count)
{
    const double both = strip.through[part] - strip.before[part];
    const double run = strip.through[part_count] - strip.before[part_count];
    return (struct quarters){
        {both, run - both, strip.all[part] - both, (strip.all[part_count] - run) - (strip.all[part] - both)}};
}

/* Variables with few values each, as a bit for each value and row. */
struct bitmaps {
    uint64_t *words; /* value g of variable v starts at words[(v * groups + g) * word_count] */
    size_t count, groups, word_count;
    double *n_log_n; /* [n] is n log2 n, for every number of rows */
};

struct link_kernels {
    /* bounds[p] is at least the bits that the split by the run and part p saves. */
    void (*bound_splits)(struct strip observed, struct strip expected, size_t part_count, double *bounds);

    /* bits[v] is the mutual information of `first` and each later variable v, times their rows. */
    void (*share_bits)(const struct bitmaps *bitmaps, size_t first, double *bits);
};

SIMD_DECLARE(link_kernels);

#endif
