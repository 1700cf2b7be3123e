/* Numbers that are known by their natural logarithms. */
#ifndef MTV_BASE_LOGS_H
#define MTV_BASE_LOGS_H

#include <math.h>

/* The logarithm of their sum. One of them may be minus infinity. */
static inline double log_add(double a, double b)
{
    return fmax(a, b) + log1p(exp(-fabs(a - b)));
}

#endif
