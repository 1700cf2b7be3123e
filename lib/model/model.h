/* A maximum entropy model: background knowledge, a summary, and the distribution that they define. */
#ifndef MTV_MODEL_MODEL_H
#define MTV_MODEL_MODEL_H

#include "base/indices.h"
#include "model/constraint.h"
#include "model/trellis.h"

enum score_kind { SCORE_MDL, SCORE_BIC };
enum stop { STOP_NONE, STOP_CONVERGED, STOP_STEPS, STOP_TIME_LIMIT, STOP_INTERRUPTED };

extern const char *const score_names[]; /* by score_kind, and then NULL */

struct model {
    struct items *items;
    struct margins margins; /* margins.rows is 0 if unknown; the scores are then NAN */
    unsigned background;    /* enum background_kind, joined by | */
    uint32_t size_bins;     /* as given to model_new */
    enum score_kind score;  /* the score that gains refer to */
    enum stop stop;
    uint64_t too_wide; /* itemsets of the search's last look that would have paid, but did not fit */

    /* The distribution's constraints, in two runs: */
    struct constraint *known; /* background too */
    uint32_t known_count;
    struct constraint *summary; /* in the order chosen */
    uint32_t summary_count;

    double background_bits; /* -log2 likelihood under the background alone */
    struct distribution *distribution;
    uint32_t *ranks; /* by variable: its place in the order that added constraints keep to; or NULL */
};

/* The fitted model of the background alone. It copies `items` and `margins`. With BACKGROUND_SIZES, at most
 * `size_bins` ranges of sizes are told apart; 0 means every size. */
struct model *model_new(const struct items *items, const struct margins *margins, unsigned background,
                        uint32_t size_bins, struct error *error);

/* The same, not yet fitted, for a caller that has the weights: it sets those of distribution->background,
 * calls model_append for each constraint, and then model_assemble. */
struct model *model_unfitted(const struct items *items, const struct margins *margins, unsigned background,
                             uint32_t size_bins, struct error *error);
void model_append(struct model *model, const struct constraint *constraint, bool is_known);

/* Builds the parts anew from the weights that there are. `order` lists every variable once. */
bool model_assemble(struct model *model, struct indices order, struct error *error);

void model_free(struct model *model);

/* Updates `known` and `summary` after the distribution's constraints have changed. */
void model_refresh(struct model *model);

/* Fits to full precision every part that is not, or as far as it gets before a halt is overdue. */
bool model_polish(struct model *model, struct error *error);

/* False if some part is not fitted to full precision. */
bool model_is_polished(const struct model *model);

/* -log2 likelihood of the data, and that plus the cost of the summary. */
double model_bits(const struct model *model);
double model_score(const struct model *model, enum score_kind score);
double model_background_score(const struct model *model, enum score_kind score);

/* The bits that a fall in entropy saves on all rows, and the reverse. */
double model_bits_of(const struct model *model, double nats);

static inline double model_nats_of(const struct model *model, double bits)
{
    return bits / model_bits_of(model, 1);
}

/* What the model's score charges for an itemset of `size` items. */
double model_itemset_cost(const struct model *model, uint32_t size);

/* The part of that which each item costs. */
static inline double model_item_cost(const struct model *model)
{
    return model_itemset_cost(model, 1) - model_itemset_cost(model, 0);
}

/* Changes the score that gains refer to, and converts those that the summary has. */
void model_set_score(struct model *model, enum score_kind score);

/* Every item once, in the order in which the model visits them; the caller frees it. */
uint32_t *model_item_order(const struct model *model);

/* The variables of such a list of items. free(result.at). */
struct indices model_variable_order(const struct model *model, const uint32_t *item_order);

/* Why a search ended: for the halt that was asked for, or without one `otherwise`. */
enum stop stop_by_halt(enum stop otherwise);

/* "converged", "steps", "time-limit", "interrupted", or NULL for STOP_NONE. */
const char *stop_name(enum stop stop);

#endif
