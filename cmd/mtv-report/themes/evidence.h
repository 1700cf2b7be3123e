/* The frequencies that themes rest on: counted in the data if there is any, or else the model's estimates. */
#ifndef MTV_REPORT_THEMES_EVIDENCE_H
#define MTV_REPORT_THEMES_EVIDENCE_H

#include "data/counter.h"
#include "model/query/estimate.h"

struct evidence {
    const struct model *model;
    struct model *background; /* the model without its summary */
    uint32_t item_count;      /* the model's; other items of the data are not looked at */
    struct margins margins;   /* of the dataset, or else the model's, with an estimate for every item */
    struct counter *counter;  /* NULL without a dataset */
    struct estimator *estimator;
};

/* `dataset` is numbered by the model's items, or NULL. Both must outlive the evidence. It takes over
 * `background`. */
struct evidence evidence_of(const struct model *model, struct model *background,
                            const struct dataset *dataset);
void evidence_free(struct evidence *evidence);

double evidence_literal(const struct evidence *evidence, uint32_t literal);
double evidence_frequency(const struct evidence *evidence, struct itemset itemset);

/* The logarithm of the frequency that the background alone predicts. */
double evidence_log_chance(const struct evidence *evidence, struct itemset itemset);

/* The frequency of the rows that match both. */
double evidence_joint(const struct evidence *evidence, struct itemset a, struct itemset b);

/* Writes p(y | itemset) to given[y] for every item y, and returns p(itemset). If that is 0, so are all. */
double evidence_given(const struct evidence *evidence, struct itemset itemset, double *given);

/* The bits that `rows` rows save if a frequency is known to be `observed`, and not `expected`. */
double divergence_bits(double rows, double observed, double expected);

/* Whether so many bits are more than picking the best of all sets of `size` items would give by chance. */
bool evidence_suffices(const struct evidence *evidence, double bits, uint32_t size);

#endif
