/* Eight computations side by side: the unit of work of the numerical kernels. */
#ifndef MTV_BASE_LANES_H
#define MTV_BASE_LANES_H

#include <stddef.h>

enum { LANES = 8 };

struct lanes {
    double at[LANES];
};

/* Kernels work on whole lanes, so their arrays are this long. */
static inline size_t padded(size_t count)
{
    return (count + LANES - 1) / LANES * LANES;
}

static inline struct lanes lanes_of(double value)
{
    return (struct lanes){{value, value, value, value, value, value, value, value}};
}

#endif
