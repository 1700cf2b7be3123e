/* Counting a pair of variables, and what the counts would be if the two were not linked. */
#ifndef MTV_LINKS_TABULATE_H
#define MTV_LINKS_TABULATE_H

#include "mtv-links/study.h"

/* Variables that may explain a pair. NO_VARIABLE fills the places that are not used, from the end. */
struct given {
    uint32_t variables[2];
};

#define NOTHING_GIVEN ((struct given){{NO_VARIABLE, NO_VARIABLE}})

/* Counts the rows that have a value of both `ends`. The expected rows are those of two variables that are
 * independent within each stratum z of the given ones: the sum of n(a, z) n(b, z) / n(z). Returns the work
 * done, in rows and cells. */
uint64_t tabulate(const struct study *study, const uint32_t *ends, struct given given,
                  struct cross_table *table);

#endif
