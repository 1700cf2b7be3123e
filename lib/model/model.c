#include "model/model.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/group.h"

#include <math.h>

const char *const score_names[] = {"mdl", "bic", NULL};

struct model *model_unfitted(const struct items *items, const struct margins *margins, unsigned background,
                             uint32_t size_bins, struct error *error)
{
    if ((background & BACKGROUND_SIZES) != 0 && (margins->sizes == NULL || margins->rows == 0)) {
        error_set(error, "the background 'sizes' needs the sizes of rows; give the data with -d");
        return NULL;
    }
    struct background features;
    if (!background_init(&features, items, margins, background, size_bins, error)) {
        background_free(&features);
        return NULL;
    }
    struct model *model = allocate(1, sizeof *model);
    model->items = items_copy(items);
    model->margins = margins_copy(margins, items_count(items));
    model->background = background;
    model->size_bins = size_bins;
    model->distribution = distribution_new(features, items_count(items));
    model_refresh(model);
    return model;
}

struct model *model_new(const struct items *items, const struct margins *margins, unsigned background,
                        uint32_t size_bins, struct error *error)
{
    struct model *model = model_unfitted(items, margins, background, size_bins, error);
    if (model == NULL)
        return NULL;
    const struct indices order = indices_below(model->distribution->background.variables.count);
    const bool fitted = model_assemble(model, order, error) && model_polish(model, error);
    free(order.at);
    if (!fitted) {
        model_free(model);
        return NULL;
    }
    model->background_bits = model_bits(model);
    return model;
}

void model_free(struct model *model)
{
    if (model == NULL)
        return;
    distribution_free(model->distribution);
    items_free(model->items);
    margins_free(&model->margins);
    free(model->ranks);
    free(model);
}

void model_refresh(struct model *model)
{
    model->known = model->distribution->constraints;
    model->summary = model->known + model->known_count;
    model->summary_count = model->distribution->constraint_count - model->known_count;
}

void model_append(struct model *model, const struct constraint *constraint, bool is_known)
{
    distribution_append(model->distribution, constraint);
    model->known_count += is_known;
    model_refresh(model);
}

struct indices model_variable_order(const struct model *model, const uint32_t *item_order)
{
    const struct variables *variables = &model->distribution->background.variables;
    struct indices order = {allocate(variables->count, sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < items_count(model->items); i++) {
        if (variables->value_of_item[item_order[i]] == 1)
            indices_push(&order, variables->of_item[item_order[i]]);
    }
    return order;
}

bool model_assemble(struct model *model, struct indices order, struct error *error)
{
    struct distribution *distribution = model->distribution;
    const struct parts old = distribution_parts(distribution);
    const struct indices members = indices_below(distribution->constraint_count);
    const bool fits = groups_assemble(distribution, old, order, members);
    free(old.at);
    free(members.at);
    if (fits)
        return true;
    return FAIL(
        error, "the model would need more than the limit of %.0f MB of memory; %s", MEMORY_LIMIT / (1 << 20),
        (model->background & BACKGROUND_SIZES) != 0 ? "tell fewer sizes apart with --size-bins"
                                                    : "let mtv-fit find a better order for its items");
}

struct polishing {
    struct parts parts;
    enum fit_status *statuses;
    double *savings; /* of entropy */
};

static void polish_part(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct polishing *job = context;
    struct part *part = job->parts.at[index];
    const double before = part->entropy;
    job->statuses[index] = part_fit(part, 0).status;
    job->savings[index] = before - part->entropy;
}

/* What a part's last fit left undone belongs to the constraint that it was for. */
static void credit(struct model *model, const struct part *part, double saving)
{
    const struct indices members = part->members;
    if (members.count > 0 && members.at[members.count - 1] >= model->known_count)
        model->known[members.at[members.count - 1]].gain += model_bits_of(model, saving);
    else
        model->background_bits -= model_bits_of(model, saving);
}

bool model_polish(struct model *model, struct error *error)
{
    const struct parts all = distribution_parts(model->distribution);
    struct polishing job = {
        {all.at, 0}, allocate(all.count, sizeof *job.statuses), allocate(all.count, sizeof(double))};
    for (uint32_t i = 0; i < all.count; i++) {
        if (!all.at[i]->is_precise)
            job.parts.at[job.parts.count++] = all.at[i];
    }
    parallel_for(job.parts.count, polish_part, &job);
    if (job.parts.count > 0)
        groups_publish(model->distribution, job.parts);
    bool is_fitted = true;
    for (uint32_t i = 0; is_fitted && i < job.parts.count; i++) {
        const uint32_t item = variable_item(&model->distribution->background.variables,
                                            job.parts.at[i]->trellis.levels[0].variable, 1);
        credit(model, job.parts.at[i], job.savings[i]);
        if (fit_has_failed(job.statuses[i]))
            is_fitted = FAIL(error, "%s in the group of '%s'", fit_failure_name(job.statuses[i]),
                             items_name(model->items, item));
    }
    free(job.savings);
    free(job.statuses);
    free(all.at);
    return is_fitted;
}

bool model_is_polished(const struct model *model)
{
    const struct parts parts = distribution_parts(model->distribution);
    bool is_polished = true;
    for (uint32_t i = 0; i < parts.count; i++)
        is_polished = is_polished && parts.at[i]->is_precise;
    free(parts.at);
    return is_polished;
}

double model_bits_of(const struct model *model, double nats)
{
    return model->margins.rows > 0 ? nats * (double)model->margins.rows / M_LN2 : NAN;
}

double model_bits(const struct model *model)
{
    return model_bits_of(model, fmax(distribution_entropy(model->distribution), 0));
}

/* The paper's l1 + l2 * |X| for MDL, and log |D| / 2 for BIC. */
static double itemset_cost(const struct model *model, enum score_kind score, uint32_t size)
{
    const double row_bits = log2((double)model->margins.rows);
    if (score == SCORE_BIC)
        return row_bits / 2;
    const double items = items_count(model->items);
    return row_bits + items * log2(1 + 1 / items) + 1 + size * log2(items);
}

double model_itemset_cost(const struct model *model, uint32_t size)
{
    return itemset_cost(model, model->score, size);
}

void model_set_score(struct model *model, enum score_kind score)
{
    for (struct constraint *line = model->summary; line < model->summary + model->summary_count; line++)
        line->gain += itemset_cost(model, model->score, line->itemset.size) -
                      itemset_cost(model, score, line->itemset.size);
    model->score = score;
}

static double empty_summary_cost(enum score_kind score)
{
    return score == SCORE_MDL ? 1 : 0;
}

double model_score(const struct model *model, enum score_kind score)
{
    double bits = model_bits(model) + empty_summary_cost(score);
    for (uint32_t i = 0; i < model->summary_count; i++)
        bits += itemset_cost(model, score, model->summary[i].itemset.size);
    return bits;
}

double model_background_score(const struct model *model, enum score_kind score)
{
    return model->background_bits + empty_summary_cost(score);
}

uint32_t *model_item_order(const struct model *model)
{
    const struct variables *variables = &model->distribution->background.variables;
    const struct indices order = distribution_order(model->distribution);
    struct indices items = {allocate(items_count(model->items), sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < order.count; i++) {
        for (uint32_t value = 1; value < variable_arity(variables, order.at[i]); value++)
            indices_push(&items, variable_item(variables, order.at[i], value));
    }
    free(order.at);
    return items.at;
}

enum stop stop_by_halt(enum stop otherwise)
{
    const enum halt halt = halt_requested();
    return halt == HALT_NONE ? otherwise : halt == HALT_TIME_LIMIT ? STOP_TIME_LIMIT : STOP_INTERRUPTED;
}

const char *stop_name(enum stop stop)
{
    static const char *const names[] = {NULL, "converged", "steps", "time-limit", "interrupted"};
    return names[stop];
}
