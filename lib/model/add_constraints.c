#include "model/add_constraints.h"

#include "base/memory.h"
#include "base/threads.h"
#include "model/addition.h"
#include "model/group.h"
#include "model/order/order_search.h"
#include "model/replay.h"

#include <math.h>

enum { MOST_BLAMED = 6 };

static bool refuse_for_memory(const struct model *model, const struct constraint *constraint,
                              struct error *error)
{
    error_set(error, "with ");
    constraint_describe(constraint, model->items, error);
    error_append(error,
                 " the model would need more than the limit of %.0f MB of memory, in every order of its "
                 "items that was tried; %slet mtv-step -c choose from the list, within its --width",
                 MEMORY_LIMIT / (1 << 20),
                 (model->background & BACKGROUND_SIZES) != 0 ? "tell fewer sizes apart with --size-bins, or "
                                                             : "");
    return false;
}

static void describe_feature(const struct model *model, const struct part *part, uint32_t feature,
                             struct error *error)
{
    const struct trellis *trellis = &part->trellis;
    const uint32_t member = feature - trellis_first_constraint(trellis);
    if (feature < trellis_first_constraint(trellis)) {
        const struct level *level = trellis->levels;
        while (level[1].first_value <= feature)
            level++;
        uint32_t value = 1;
        while (feature > level->first_value && level_feature(level, value) != feature)
            value++;
        error_append(error, "'%s'",
                     items_name(model->items, variable_item(&model->distribution->background.variables,
                                                            level->variable, value)));
    } else if (member < part->members.count) {
        constraint_describe(&model->known[part->members.at[member]], model->items, error);
    } else {
        error_append(error, "the row sizes");
    }
}

/* The weights of the features that contradict each other run off. Takes over the failure's weights. */
static bool blame(const struct model *model, const struct part *part, const struct constraint *culprit,
                  struct replay_failure failure, struct error *error)
{
    error_set(error, "%s: no distribution was found that also has ", fit_failure_name(failure.status));
    constraint_describe(culprit, model->items, error);
    error_append(error, " at %.10g", culprit->frequency);
    const double *before = failure.weights;
    double *distances = failure.weights;
    for (uint32_t feature = 0; feature < part->trellis.feature_count; feature++) {
        const bool is_broken =
            part->targets[feature] == 0 && before[feature] == WEIGHT_NEVER && part->chain.means[feature] > 0;
        distances[feature] = is_broken ? INFINITY : fabs(part->chain.weights[feature] - before[feature]);
    }
    distances[part_member_feature(part, failure.member)] = 0;
    double least = 1e-3;
    for (int blamed = 0; blamed < MOST_BLAMED; blamed++) {
        uint32_t worst = 0;
        for (uint32_t feature = 0; feature < part->trellis.feature_count; feature++)
            worst = distances[feature] > distances[worst] ? feature : worst;
        if (distances[worst] < least)
            break;
        error_append(error, blamed == 0 ? "; it conflicts with " : ", ");
        describe_feature(model, part, worst, error);
        least = MAX(least, distances[worst] / 4);
        distances[worst] = 0;
    }
    free(distances);
    return false;
}

static bool fit_or_blame(const struct model *model, struct addition *addition, struct error *error)
{
    const struct part *part = addition->part;
    double *before = duplicate(part->chain.weights, part->trellis.feature_count, sizeof *before);
    const struct replay_failure failure = {addition_fit(addition, 0), part->members.count - 1, before};
    if (fit_has_failed(failure.status))
        return blame(model, part, &addition->constraint, failure, error);
    free(before);
    return true;
}

bool model_add_summary(struct model *model, struct constraint constraint, struct error *error)
{
    struct addition *addition = addition_new(model, &constraint, WIDTH_LIMIT);
    const bool added = addition_is_too_wide(addition) ? refuse_for_memory(model, &constraint, error)
                                                      : fit_or_blame(model, addition, error);
    if (added)
        addition_commit(addition, model);
    addition_free(addition);
    return added;
}

static bool assemble_by_rank(struct model *model, struct error *error)
{
    const struct indices order = indices_below(model->distribution->background.variables.count);
    indices_sort_by(order, model->ranks);
    const bool assembled = model_assemble(model, order, error);
    free(order.at);
    return assembled;
}

struct replays {
    const struct model *model;
    struct parts parts;
    struct replay_failure *failures;
    double *known_savings;
};

static void replay_part(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct replays *job = context;
    job->failures[index] = part_replay(job->parts.at[index], job->model, &job->known_savings[index]);
}

/* Of the constraints that could not be met, blames the first. */
static bool check_replays(const struct replays *job, struct error *error)
{
    uint32_t first = UINT32_MAX;
    for (uint32_t i = 0; i < job->parts.count; i++) {
        const struct replay_failure failure = job->failures[i];
        if (failure.weights == NULL || job->parts.at[i]->members.at[failure.member] > first) {
            free(failure.weights);
            continue;
        }
        first = job->parts.at[i]->members.at[failure.member];
        blame(job->model, job->parts.at[i], &job->model->known[first], failure, error);
    }
    return first == UINT32_MAX;
}

/* Each part is built once, in the order of the model's ranks, and fitted by itself. */
static bool add_by_rank(struct model *model, const struct constraint *constraints, uint32_t count,
                        uint32_t known_count, struct error *error)
{
    for (uint32_t i = 0; i < count; i++) {
        struct constraint constraint = constraints[i];
        constraint.weight = 0;
        model_append(model, &constraint, i < known_count);
    }
    if (!assemble_by_rank(model, error))
        return false;
    const struct parts parts = distribution_parts(model->distribution);
    struct replays job = {model, parts, allocate(parts.count, sizeof *job.failures),
                          allocate(parts.count, sizeof(double))};
    parallel_for(parts.count, replay_part, &job);
    const bool is_fitted = check_replays(&job, error);
    if (is_fitted)
        groups_publish(model->distribution, parts);
    for (uint32_t i = 0; i < parts.count; i++)
        model->background_bits -= model_bits_of(model, job.known_savings[i]);
    free(job.known_savings);
    free(job.failures);
    free(parts.at);
    return is_fitted;
}

/* Takes over `order`. */
static void keep_to(struct model *model, struct indices order)
{
    model->ranks = reallocate(model->ranks, order.count, sizeof *model->ranks);
    for (uint32_t rank = 0; rank < order.count; rank++)
        model->ranks[order.at[rank]] = rank;
    free(order.at);
}

/* Sets the model's ranks to a narrow order for the constraints. */
static bool choose_order(struct model *model, const struct constraint *constraints, uint32_t count,
                         const uint32_t *item_order, struct error *error)
{
    const struct background *background = &model->distribution->background;
    const struct indices order = item_order != NULL ? model_variable_order(model, item_order)
                                                    : indices_below(background->variables.count);
    uint32_t culprit = 0;
    if (!search_order(background, constraints, count, order, &culprit)) {
        free(order.at);
        return refuse_for_memory(model, &constraints[culprit], error);
    }
    keep_to(model, order);
    return true;
}

static void forget_ranks(struct model *model)
{
    free(model->ranks);
    model->ranks = NULL;
}

bool model_add_list(struct model *model, const struct constraint *constraints, uint32_t count,
                    uint32_t known_count, const uint32_t *item_order, struct error *error)
{
    const bool added = count == 0 || (choose_order(model, constraints, count, item_order, error) &&
                                      add_by_rank(model, constraints, count, known_count, error));
    forget_ranks(model);
    return added;
}

bool model_assemble_anyhow(struct model *model, struct error *error)
{
    const bool assembled =
        choose_order(model, model->known, model->known_count + model->summary_count, NULL, error) &&
        assemble_by_rank(model, error);
    forget_ranks(model);
    return assembled;
}

/* A new model with the first `count` constraints of `model`, which keeps to its order. */
static struct model *refitted(const struct model *model, uint32_t count, struct error *error)
{
    struct model *copy = model_new(model->items, &model->margins, model->background, model->size_bins, error);
    if (copy == NULL)
        return NULL;
    copy->score = model->score;
    keep_to(copy, distribution_order(model->distribution));
    if (count == 0 || add_by_rank(copy, model->known, count, model->known_count, error))
        return copy;
    model_free(copy);
    return NULL;
}

struct model *model_without_summary(const struct model *model, struct error *error)
{
    return refitted(model, model->known_count, error);
}

bool model_recount_gains(struct model *model, struct error *error)
{
    struct model *copy = refitted(model, model->known_count + model->summary_count, error);
    for (uint32_t i = 0; copy != NULL && i < model->summary_count; i++) {
        model->summary[i].expected = copy->summary[i].expected;
        model->summary[i].gain = copy->summary[i].gain;
    }
    model_free(copy);
    return copy != NULL;
}
