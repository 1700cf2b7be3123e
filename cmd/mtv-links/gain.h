/* The bits that are saved by telling how a cross-table differs from the expected one. */
#ifndef MTV_LINKS_GAIN_H
#define MTV_LINKS_GAIN_H

#include <stdbool.h>
#include <stdint.h>

enum { MOST_LINES = 64, MOST_PARTS = 2 * MOST_LINES, MOST_SPLITS = 24 };

#define ONE_SPLIT 1e-9 /* as `enough`: any split that pays saves more */

/* The values of one variable, which are the lines or the columns of a cross-table. */
struct axis {
    uint32_t size;
    bool is_ordered;
    bool has_rest; /* the last value stands for all rare ones, and is never singled out */
};

struct cross_table {
    struct axis axes[2];
    double observed[MOST_LINES * MOST_LINES]; /* rows, at [first * axes[1].size + second] */
    double expected[MOST_LINES * MOST_LINES];
};

/* Some values of each axis against the others: a table of 2 x 2. */
struct split {
    bool chosen[2][MOST_LINES];
};

/* Takes the split that saves most, net of the bits that name it and of its one parameter, and scales
 * `expected` to agree with it. Repeats that while a split pays, and until `enough` bits are saved. Returns
 * the sum. `first`, unless NULL, gets the first split if any pays. */
double table_gain(struct cross_table *table, double enough, struct split *first);

/* How much of the split's departure from independence the expected table leaves unexplained: 1 for all, 0 for
 * none, and less if it turns the split around. */
double split_unexplained(const struct cross_table *table, const struct split *split);

/* The bits that one cell adds to the divergence of the observed table from the expected one. */
double cell_bits(double observed, double expected);

#endif
