#include "mtv-pval/likelihood.h"

#include "base/memory.h"
#include "base/threads.h"
#include "data/counter.h"
#include "data/itemset_table.h"
#include "model/add_constraints.h"
#include "model/addition.h"

#include <math.h>

#define LARGEST_PLAIN_NATS 600.0 /* beyond it, erfc is near the end of a double's range */

static bool breaks_attribute(const struct items *items, struct row row, uint32_t mark, uint32_t *marks)
{
    for (uint32_t i = 0; i < row.size; i++) {
        const uint32_t attribute = items_attribute(items, row.items[i]);
        if (attribute == NO_ATTRIBUTE)
            continue;
        if (marks[attribute] == mark)
            return true;
        marks[attribute] = mark;
    }
    return false;
}

void keep_to_model(struct dataset *holdout, const struct model *model)
{
    const uint32_t item_count = items_count(model->items);
    const bool has_attributes = (model->background & BACKGROUND_ATTRIBUTES) != 0;
    uint32_t *marks = allocate(items_attribute_count(model->items), sizeof *marks);
    struct dataset kept = {items_copy(model->items), 0,
                           allocate((size_t)holdout->row_count + 1, sizeof(size_t)), holdout->cells,
                           .supports = allocate(item_count, sizeof(uint32_t))};
    for (uint32_t r = 0; r < holdout->row_count; r++) {
        const struct row row = dataset_row(holdout, r);
        if (has_attributes && breaks_attribute(model->items, row, r + 1, marks))
            continue;
        size_t end = kept.starts[kept.row_count];
        for (uint32_t i = 0; i < row.size && row.items[i] < item_count; i++) {
            kept.supports[row.items[i]]++;
            kept.cells[end++] = row.items[i];
        }
        kept.starts[++kept.row_count] = end;
    }
    free(marks);
    items_free(holdout->items);
    free(holdout->starts);
    free(holdout->supports);
    *holdout = kept;
}

struct study {
    const struct dataset *holdout;
    struct counter *counter;
    struct model *refitted;
    struct itemset_table own; /* the summary's itemsets, if each is tested against those before it */
    const struct itemset *itemsets;
    struct outcome *outcomes;
};

/* The constraint with its held-out frequency; NAN for a rule whose left side no row has. */
static struct constraint recounted(const struct study *study, struct constraint constraint)
{
    const struct itemset both = itemset_union(constraint.itemset, constraint.consequent);
    const uint32_t whole = constraint_is_rule(&constraint)
                               ? counter_support(study->counter, constraint.itemset, 0)
                               : study->holdout->row_count;
    constraint.frequency = whole > 0 ? (double)counter_support(study->counter, both, 0) / whole : NAN;
    free(both.literals);
    return constraint;
}

/* Fits the model's background, and the first `summary_count` of its itemsets, to the holdout. */
static bool refit(struct study *study, const struct model *model, uint32_t summary_count, struct error *error)
{
    struct margins margins = margins_of(study->holdout);
    study->refitted = model_new(model->items, &margins, model->background, model->size_bins, error);
    margins_free(&margins);
    if (study->refitted == NULL)
        return false;
    struct constraint *constraints =
        allocate((size_t)model->known_count + summary_count, sizeof *constraints);
    uint32_t known_count = 0;
    for (uint32_t i = 0; i < model->known_count; i++) {
        constraints[known_count] = recounted(study, model->known[i]);
        known_count += isnan(constraints[known_count].frequency) == 0;
    }
    for (uint32_t i = 0; i < summary_count; i++)
        constraints[known_count + i] = recounted(study, model->summary[i]);
    uint32_t *order = model_item_order(model);
    const bool is_fitted =
        model_add_list(study->refitted, constraints, known_count + summary_count, known_count, order, error);
    free(order);
    free(constraints);
    return is_fitted;
}

/* Under the null, twice the nats that one more parameter saves follow chi-squared with one degree of freedom.
 */
static double log_p_of(double nats)
{
    return nats < LARGEST_PLAIN_NATS ? log(erfc(sqrt(nats)))
                                     : log1p(-0.5 / nats) - nats - log(M_PI * nats) / 2;
}

/* The nats that an itemset's weight saves while all others stay: a lower bound on what a fit saves. */
static double saving_alone(uint32_t support, uint32_t rows, double log_estimate)
{
    const double misses = rows - support;
    const double nats = (support > 0 ? support * (log((double)support / rows) - log_estimate) : 0) +
                        (misses > 0 ? misses * (log(misses / rows) - log(-expm1(log_estimate))) : 0);
    return isfinite(nats) ? fmax(nats, 0)
                          : 0; /* a fit to these rows rules none of them out, but for rounding */
}

/* Sets `expected` and `gain` as if the constraint came after all others. */
static void try_last(const struct model *model, struct constraint *constraint)
{
    struct addition *addition = addition_new(model, constraint, WIDTH_LIMIT);
    constraint->expected = addition->constraint.expected;
    if (!addition_is_too_wide(addition) && addition_fit(addition, 0) == FIT_CONVERGED)
        constraint->gain = addition_gain(addition, model);
    addition_free(addition);
}

static void test_itemset(void *context, size_t index, uint32_t thread)
{
    const struct study *study = context;
    const struct model *model = study->refitted;
    const struct itemset itemset = study->itemsets[index];
    const uint32_t rows = study->holdout->row_count;
    const uint32_t support = counter_support(study->counter, itemset, thread);
    struct constraint line = {.itemset = itemset, .frequency = (double)support / rows, .gain = NAN};
    const size_t place = itemset_table_find(&study->own, itemset);
    if (place != SIZE_MAX)
        line = model->summary[place];
    else
        try_last(model, &line);
    const double fitted = (line.gain + model_itemset_cost(model, itemset.size)) * M_LN2;
    const double log_p = log_p_of(fmax(fitted, saving_alone(support, rows, log(line.expected))));
    study->outcomes[index] = (struct outcome){support, log(line.expected), log_p, log_p};
}

struct outcome *likelihood_test(const struct model *model, enum against against,
                                const struct dataset *holdout, const struct itemset *itemsets, size_t count,
                                struct error *error)
{
    struct study study = {.holdout = holdout, .counter = counter_new(holdout), .itemsets = itemsets};
    for (uint32_t i = 0; against == AGAINST_PREVIOUS && i < model->summary_count; i++)
        itemset_table_add(&study.own, model->summary[i].itemset);
    if (refit(&study, model, against == AGAINST_BACKGROUND ? 0 : model->summary_count, error)) {
        study.outcomes = allocate(count, sizeof *study.outcomes);
        parallel_for(count, test_itemset, &study);
    } else {
        error_prepend(error, "on the held-out rows, ");
    }
    itemset_table_free(&study.own);
    model_free(study.refitted);
    counter_free(study.counter);
    return study.outcomes;
}
