/* The facts that every form of the report shows. */
#ifndef MTV_REPORT_REPORT_H
#define MTV_REPORT_REPORT_H

#include "data/dataset.h"
#include "model/model.h"

enum verdict { VERDICT_UNTESTED, VERDICT_CONFIRMED, VERDICT_UNCONFIRMED };

/* One itemset of the summary. Whatever is unknown is NAN. */
struct entry {
    uint32_t rank; /* from 1 */
    struct itemset itemset;
    double frequency; /* observed */
    double expected;  /* the frequency predicted just before the itemset was added */
    double gain;      /* bits by which the score then fell */
    double adjusted;  /* the p-value of its holdout test */
    enum verdict verdict;
};

struct report {
    const struct model *model;
    const struct dataset *dataset; /* numbered by the model's items; NULL without DATA */
    const char *title;             /* NULL if there is none */
    uint64_t rows;                 /* of the dataset, or else of the model; 0 if unknown */
    bool is_other_data;            /* the dataset's counts are not those that the model was fitted to */
    double background_score;       /* bits; NAN if the model's rows are unknown */
    double score;
    struct entry *entries; /* owned */
    uint32_t entry_count;
    bool is_tested;
};

/* Counts the itemsets in `dataset`, unless it is NULL. The arguments must outlive the report. */
struct report report_of(const struct model *model, const struct dataset *dataset, const char *title);
void report_free(struct report *report);

/* The share of the background's score that the summary saves; negative if the summary does not pay. */
double report_explained(const struct report *report);

/* The largest gain of an itemset, or 0. */
double report_best_gain(const struct report *report);

/* The rows that a frequency stands for; NAN if the rows are unknown. */
double report_rows_at(const struct report *report, double frequency);

/* Observed over expected: infinite if none were expected, NAN if unknown. */
double entry_ratio(const struct entry *entry);

#endif
