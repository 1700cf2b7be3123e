/* Numbers from text, read whole and within bounds. */
#ifndef MTV_BASE_NUMBER_H
#define MTV_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Decimal digits alone. False on anything else, or on overflow. */
bool parse_count(const char *text, uint64_t *count);

/* A finite decimal number, with optional sign and exponent. */
bool parse_real(const char *text, double *real);

/* A number of rows as -s takes it: a count ("100"), a fraction ("0.01") or a percentage ("1%"). */
struct share {
    uint64_t numerator;
    uint64_t denominator; /* 0 for a count */
};

/* False unless the text has one of the three forms, and a fraction is at most 1. */
bool parse_share(const char *text, struct share *share);

/* The rows that `share` stands for, rounded up without floating point: 7% of 100 is 7. */
uint64_t share_of(struct share share, uint64_t rows);

#endif
