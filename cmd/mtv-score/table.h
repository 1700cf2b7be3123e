/* How unusual a row of a table is. All rows have about one size, so their bits can be compared, with two
 * corrections for numbers: one near the edge of its range might as well be in the next range, and one far
 * beyond the usual ones costs more than its range does. And a rare value costs less where many rows have one.
 */
#ifndef MTV_SCORE_TABLE_H
#define MTV_SCORE_TABLE_H

#include "model/query/rows.h"

struct interval {
    double low, high;
};

struct table {
    const struct items *items;
    struct row_model *rows;
    struct variables columns;
    struct interval *ranges; /* by item; NAN unless it is a range of numbers, or one number */
    struct interval *usual;  /* by attribute: what lies between its lowest range and its highest, or NAN */
    double *spared;     /* by item: bits of its rarity that do not count, since it is one of many as rare */
    double mean, scale; /* of the bits of the model's own rows */
    double unseen_bits; /* of an item that the model lacks */
};

/* NULL unless attributes hold most of the ones in the model's data. Both arguments must outlive it. */
struct table *table_new(const struct model *model, struct row_model *rows);
void table_free(struct table *table);

/* How many times the usual interval's width the number lies above it, or as a negative number below it. */
double table_distance(const struct table *table, uint32_t attribute, double number);

/* The bits that far numbers add. `numbers` are by attribute, and NAN where unknown. */
double table_far_bits(const struct table *table, const double *numbers);

/* The sum of `spared` over a row, whose items must be the model's. */
double table_spared_bits(const struct table *table, struct row row);

/* Moves the numbers of a row to neighbouring ranges while that saves bits, the best move first, and returns
 * what is left of `bits`, with the cost of the moves. All `size` items must be the model's. */
double table_smooth(const struct table *table, uint32_t *items, uint32_t size, const double *numbers,
                    double bits);

/* About minus the logarithm of the share of the model's rows that take more bits. It rises with them. */
double table_surprise(const struct table *table, double bits);

#endif
