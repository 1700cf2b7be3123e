/* The counts of a data set that background knowledge is made of. */
#ifndef MTV_DATA_MARGINS_H
#define MTV_DATA_MARGINS_H

#include "data/dataset.h"

struct margins {
    uint64_t rows;       /* 0 if unknown, as for a list of frequencies alone */
    double *frequencies; /* the paper's column margins, by item; NAN where unknown */
    uint64_t *sizes;     /* its row margins: sizes[n] rows have n items; NULL if unknown */
    uint32_t size_count; /* the longest row's size, plus one */
};

struct margins margins_of(const struct dataset *dataset);
void margins_free(struct margins *margins);

#endif
