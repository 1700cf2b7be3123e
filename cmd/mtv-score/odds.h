/* What a model expects of each variable, given all the rest of a row. That needs no pass over the model: only
 * the itemsets count that the rest of the row leaves open. Row sizes are left out. */
#ifndef MTV_SCORE_ODDS_H
#define MTV_SCORE_ODDS_H

#include "base/indices.h"
#include "model/model.h"

struct odds {
    const struct variables *variables;
    const double *marginals; /* by item */
    double *plain_weights;   /* by value: logs, where no itemset is open */

    /* Of the last row: */
    struct row row;
    uint32_t *values;       /* by variable; the first, if the row has several */
    double *weights;        /* by value */
    struct indices touched; /* the variables of its items, and those whose weights are not the plain ones */

    struct weighed_itemset *terms;
    uint32_t *term_starts,
        *term_numbers; /* by variable: its terms; past the last, those that an empty row opens */
    uint32_t term_count;
    uint64_t row_number, *touched_at; /* by variable */
};

/* The model must outlive it. */
struct odds odds_new(const struct model *model);
void odds_free(struct odds *odds);

/* Takes the next row, which has only items of the model, and must stay until the next. */
void odds_take_row(struct odds *odds, struct row row);
void odds_touch(struct odds *odds, uint32_t variable);

/* The item that the variable would very likely have in place of its value, or NO_ITEM. */
uint32_t odds_suggestion(const struct odds *odds, uint32_t variable);

/* Why a variable's value is unlikely, as an itemset that the row matches: the value, with the model's itemset
 * that speaks most against it. free(result.literals). */
struct itemset odds_explain(const struct odds *odds, uint32_t variable);

#endif
