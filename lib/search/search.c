#include "search/search.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/addition.h"
#include "search/exact/exact.h"
#include "search/greedy/greedy.h"

#include <math.h>

/* Fits an addition in full, and returns its gain; NAN if it cannot be added. */
static double fitted_gain(struct addition *addition, const struct model *model)
{
    const bool fits = !addition_is_too_wide(addition) && addition_fit(addition, 0) == FIT_CONVERGED;
    return fits ? addition_gain(addition, model) : NAN;
}

/* One round of the paper's Algorithm MTV. False if the best itemset does not lower the score. */
static bool step_as_paper(struct model *model, struct exact_search *search)
{
    struct top_k *top = exact_search_run(search, 1);
    uint32_t count = 0;
    const struct top_entry *best = top_k_result(top, &count);
    bool added = false;
    if (count > 0 && halt_requested() == HALT_NONE) {
        const struct constraint constraint = counted_constraint(model, best->counted);
        struct addition *addition = addition_new(model, &constraint, WIDTH_LIMIT);
        added = fitted_gain(addition, model) > 0;
        if (added)
            addition_commit(addition, model);
        addition_free(addition);
    }
    top_k_free(top);
    return added;
}

static void grow_as_paper(struct model *model, const struct space *space,
                          const struct search_options *options, uint64_t goal)
{
    struct exact_search *exact = exact_search_new(model, space);
    while (wants_more(model, goal) && step_as_paper(model, exact)) {
        if (options->on_step != NULL)
            options->on_step(model);
    }
    exact_search_free(exact);
}

static enum stop stop_reason(const struct model *model, uint64_t goal)
{
    return model->summary_count >= goal ? STOP_STEPS : stop_by_halt(STOP_CONVERGED);
}

bool search_grow(struct model *model, const struct space *space, const struct search_options *options,
                 struct error *error)
{
    const uint64_t goal = model->summary_count + MIN(options->steps, UINT32_MAX);
    bool is_fitted = true;
    model->too_wide = 0;
    if (options->paper)
        grow_as_paper(model, space, options, goal);
    else
        is_fitted = greedy_grow(model, space, options, goal, error);
    model->stop = stop_reason(model, goal);
    return is_fitted && model_polish(model, error);
}

static struct suggestion *suggest_as_paper(const struct model *model, const struct space *space,
                                           uint32_t most, uint32_t *count)
{
    struct exact_search *exact = exact_search_new(model, space);
    struct top_k *top = exact_search_run(exact, most);
    const struct top_entry *entries = top_k_result(top, count);
    struct suggestion *suggestions = allocate(*count, sizeof *suggestions);
    for (uint32_t i = 0; i < *count; i++)
        suggestions[i] =
            suggestion_of(model, entries[i].counted, entries[i].value - model_itemset_cost(model, 0));
    top_k_free(top);
    exact_search_free(exact);
    return suggestions;
}

struct weighing {
    const struct model *model;
    struct suggestion *suggestions;
};

static void weigh_suggestion(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct weighing *job = context;
    struct constraint *constraint = &job->suggestions[index].constraint;
    struct addition *addition = addition_new(job->model, constraint, WIDTH_LIMIT);
    constraint->expected = addition->constraint.expected;
    constraint->gain = fitted_gain(addition, job->model);
    addition_free(addition);
}

static int compare_gains(const void *a, const void *b)
{
    const struct constraint *left = &((const struct suggestion *)a)->constraint;
    const struct constraint *right = &((const struct suggestion *)b)->constraint;
    const double left_gain = fmax(left->gain, -INFINITY); /* NAN goes last */
    const double right_gain = fmax(right->gain, -INFINITY);
    if (left_gain != right_gain)
        return left_gain > right_gain ? -1 : 1;
    return itemset_compare(left->itemset, right->itemset);
}

struct suggestion *search_suggest(struct model *model, const struct space *space,
                                  const struct search_options *options, uint32_t most, uint32_t *count)
{
    struct weighing job = {model, options->paper ? suggest_as_paper(model, space, most, count)
                                                 : greedy_suggest(model, space, options, most, count)};
    parallel_for(*count, weigh_suggestion, &job);
    if (!options->paper)
        qsort(job.suggestions, *count, sizeof *job.suggestions, compare_gains);
    return job.suggestions;
}
