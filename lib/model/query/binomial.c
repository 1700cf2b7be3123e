#include "model/query/binomial.h"

#include "base/logs.h"

#include <float.h>
#include <math.h>

/* Supports whose probabilities differ by less than this share count as equally likely, so that the rounding
 * of an estimate does not split a tie. */
#define TIE 1e-7

enum { STIRLING_LEAST = 32 }; /* from here on, three terms of the series give a double's digits */

struct binomial {
    uint32_t rows;
    double log_hit, log_miss;
};

/* The distribution of the misses. */
static struct binomial mirrored(struct binomial binomial)
{
    return (struct binomial){binomial.rows, binomial.log_miss, binomial.log_hit};
}

/* lgamma would do, but it sets a global, and tests run in threads. */
static long double log_factorial(uint32_t count)
{
    if (count < STIRLING_LEAST) {
        long double product = 1;
        for (uint32_t factor = 2; factor <= count; factor++)
            product *= factor;
        return logl(product);
    }
    const long double n = count, square = n * n;
    const long double series = (1 - (1 - 2 / (7 * square)) / (30 * square)) / (12 * n);
    return (n + 0.5L) * logl(n) - n + log(2 * M_PI) / 2 + series;
}

static double log_mass(struct binomial binomial, uint32_t hits)
{
    const uint32_t misses = binomial.rows - hits;
    return (double)(log_factorial(binomial.rows) - log_factorial(hits) - log_factorial(misses) +
                    (long double)hits * binomial.log_hit + (long double)misses * binomial.log_miss);
}

/* The chance of `hits` or more, for hits at or above the mean, where the terms only fall. */
static double log_upper_tail(struct binomial binomial, uint32_t hits)
{
    const double odds = exp(binomial.log_hit - binomial.log_miss);
    double term = 1, sum = 1;
    for (uint32_t more = hits; more < binomial.rows && term > DBL_EPSILON * sum; more++) {
        term *= odds * (binomial.rows - more) / (more + 1.0);
        sum += term;
    }
    return log_mass(binomial, hits) + log(sum);
}

/* How many counts, from 0 up, lie below the mean and are no likelier than `hits`: the paper's f' + 1. */
static uint32_t lower_tail_length(struct binomial binomial, uint32_t hits)
{
    const double limit = log_mass(binomial, hits) + TIE;
    uint32_t low = 0, high = (uint32_t)fmin(floor(binomial.rows * exp(binomial.log_hit)) + 1, hits);
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (log_mass(binomial, middle) <= limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double binomial_log_p(uint32_t support, uint32_t rows, double log_estimate)
{
    if (log_estimate == -INFINITY || log_estimate >= 0)
        return support == (log_estimate < 0 ? 0 : rows) ? 0 : -INFINITY;

    struct binomial binomial = {rows, log_estimate, log(-expm1(log_estimate))};
    uint32_t hits = support;
    if (support == 0 || support < rows * exp(log_estimate)) {
        binomial = mirrored(binomial);
        hits = rows - support;
    }
    const double upper = log_upper_tail(binomial, hits);
    const uint32_t length = lower_tail_length(binomial, hits);
    const double lower = length > 0 ? log_upper_tail(mirrored(binomial), rows - (length - 1)) : -INFINITY;
    return fmin(log_add(upper, lower), 0);
}
