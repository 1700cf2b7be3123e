/* A maximum entropy model: background knowledge, a summary, and the distribution that they define. */
#ifndef MTV_MODEL_MODEL_H
#define MTV_MODEL_MODEL_H

#include "base/error.h"
#include "data/items.h"
#include "data/itemset.h"
#include "data/margins.h"

enum background_kind { BACKGROUND_ITEMS = 1, BACKGROUND_SIZES = 2, BACKGROUND_ATTRIBUTES = 4 };
enum score_kind { SCORE_MDL, SCORE_BIC };
enum stop { STOP_NONE, STOP_CONVERGED, STOP_STEPS, STOP_TIME_LIMIT, STOP_INTERRUPTED };

/* An itemset with its frequency, or a rule with its confidence. */
struct constraint {
    struct itemset itemset;    /* of a rule, the left side */
    struct itemset consequent; /* the right side of a rule; otherwise empty */
    double frequency;          /* of a rule, the confidence */
    double expected;           /* the estimate just before it was added; NAN if unknown */
    double gain;               /* bits by which the score then fell; NAN if unknown */
};

struct model {
    struct items *items;
    struct margins margins; /* margins.rows is 0 if unknown; the scores are then NAN */
    unsigned background;    /* enum background_kind, joined by | */
    enum score_kind score;  /* the score that gains refer to */
    enum stop stop;

    struct constraint *known; /* background too */
    uint32_t known_count;
    struct constraint *summary; /* in the order chosen */
    uint32_t summary_count;

    double background_bits; /* -log2 likelihood under the background alone */
};

/* The fitted model of the background alone. It copies `items` and `margins`. With BACKGROUND_SIZES, at most
 * `size_bins` ranges of sizes are told apart; 0 means every size. */
struct model *model_new(const struct items *items, const struct margins *margins, unsigned background,
                        uint32_t size_bins, struct error *error);

/* A new model with the background and known constraints of `model`, and an empty summary. */
struct model *model_without_summary(const struct model *model, struct error *error);

void model_free(struct model *model);

/* Add a copy of a constraint and refit. model_add_summary fills in `expected` and `gain`. They fail, and
 * leave the model as it was, if frequencies contradict each other or the model would not fit in memory. */
bool model_add_known(struct model *model, struct constraint constraint, struct error *error);
bool model_add_summary(struct model *model, struct constraint constraint, struct error *error);

/* -log2 likelihood of the data, and that plus the cost of the summary. */
double model_bits(const struct model *model);
double model_score(const struct model *model, enum score_kind score);

/* Every item once, in the order in which the model visits them; the caller frees it. */
uint32_t *model_item_order(const struct model *model);

/* "converged", "steps", "time-limit", "interrupted", or NULL for STOP_NONE. */
const char *stop_name(enum stop stop);

#endif
