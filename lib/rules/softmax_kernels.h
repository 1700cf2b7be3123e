/* The inner loops of fitting rules and of looking for them. A row of `stride` numbers is whole lanes. */
#ifndef MTV_RULES_SOFTMAX_KERNELS_H
#define MTV_RULES_SOFTMAX_KERNELS_H

#include "base/indices.h"
#include "base/simd.h"
#include "data/dataset.h"

/* The rows that match the same rules. Cells form a tree, and are stored in preorder: a child holds the rows
 * that its parent lost to a later rule, so the path from the root names all the rules of a cell. */
struct cell {
    uint32_t feature; /* the last of them, counted from 1; 0 at the root, for the base weights */
    uint32_t depth;
    uint32_t rows;
    uint32_t rows_below; /* its own among them */
};

enum { PATH_ROWS = 2 };

struct cell_pass {
    const struct cell *cells;
    size_t cell_count, stride;
    const double *factors; /* a row per feature: e to each value's weight, and 0 in the padding */
    double *sums;          /* a row per feature: Σ p over its rows is added to it */
    bool wants_variances;  /* or else Σ p (1 - p) */
    double *probabilities; /* a row per cell, to be filled; or NULL */
    double *path;          /* scratch: PATH_ROWS rows for each feature, and for one more */
    uint32_t *features;    /* scratch: a number for each feature */
};

struct softmax_kernels {
    /* Returns the sum over all rows of log Z, where Z sums the product of a row's factors over the values. */
    double (*pass)(const struct cell_pass *pass);

    /* Adds the listed rows of `terms` to the rows of `sums` that the items of the same rows of `data` name.
     */
    void (*scatter)(const struct dataset *data, struct indices rows, const double *terms, size_t stride,
                    double *sums);

    /* Writes the sum of the listed rows of `terms`. */
    void (*gather)(struct indices rows, const double *terms, size_t stride, double *sum);
};

SIMD_DECLARE(softmax_kernels);

#endif
