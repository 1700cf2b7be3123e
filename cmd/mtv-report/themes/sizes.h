/* What item frequencies and row sizes together predict: a Rasch model, in which an item's odds in a row are
 * its own odds times a factor that the row's size decides. */
#ifndef MTV_REPORT_THEMES_SIZES_H
#define MTV_REPORT_THEMES_SIZES_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* True if sizes vary more or less than independent items would make them, and the summary's itemsets are not
 * why. Among few items, a row is large because it has a pattern, and its size would explain any. The evidence
 * has sizes, and the entries their `rarest_first`. */
bool sizes_vary_by_themselves(const struct report *report, const struct evidence *evidence);

struct size_model;

/* `margins` has sizes and all frequencies. The model is in the pool. */
struct size_model *size_model_new(const struct items *items, const struct margins *margins);

struct size_effect {
    double log_lift;  /* how much more frequent the sizes make an itemset than independent items would */
    double certainty; /* a binomial's variance over that of its support, 1 or more: large rows leave less to
                         luck */
    double mean_size; /* of the rows that it then matches */
};

struct size_effect size_model_effect(const struct size_model *sizes, struct itemset itemset);

/* The item's frequency in rows of that size. */
double size_model_chance(const struct size_model *sizes, uint32_t item, double size);

#endif
