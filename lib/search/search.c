#include "search/search.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/addition.h"
#include "search/exact.h"
#include "search/greedy.h"

#include <math.h>

static bool has_grown(const struct model *model, uint64_t first_count, uint64_t steps)
{
    return model->summary_count >= first_count && model->summary_count - first_count >= steps;
}

/* The whole fit of a candidate; its group is NULL if it cannot be added. */
static struct addition *fit_candidate(const struct model *model, struct constraint constraint)
{
    struct addition *addition = addition_new(model, &constraint, WIDTH_LIMIT);
    if (addition->group != NULL && addition_fit(addition, 0) != FIT_CONVERGED) {
        group_free(addition->group);
        addition->group = NULL;
    }
    return addition;
}

/* One round of the paper's Algorithm MTV. False if the best itemset does not lower the score. */
static bool step_as_paper(struct model *model, struct exact_search *search)
{
    struct podium *podium = exact_search_run(search, 1);
    uint32_t count = 0;
    const struct placing *best = podium_result(podium, &count);
    bool added = false;
    if (count > 0 && halt_requested() == HALT_NONE) {
        struct addition *addition = fit_candidate(model, candidate_constraint(model, best->candidate));
        added = addition->group != NULL && addition_gain(addition, model) > 0;
        if (added)
            addition_commit(addition, model, false);
        addition_free(addition);
    }
    podium_free(podium);
    return added;
}

static enum stop stop_reason(const struct model *model, uint64_t first_count, uint64_t steps)
{
    if (has_grown(model, first_count, steps))
        return STOP_STEPS;
    if (halt_requested() == HALT_NONE)
        return STOP_CONVERGED;
    return halt_requested() == HALT_TIME_LIMIT ? STOP_TIME_LIMIT : STOP_INTERRUPTED;
}

bool search_grow(struct model *model, const struct space *space, const struct search_options *options,
                 struct error *error)
{
    const uint64_t first_count = model->summary_count;
    struct exact_search *exact = options->paper ? exact_search_new(model, space) : NULL;
    struct greedy *greedy = options->paper ? NULL : greedy_new(model, space, options);
    while (!has_grown(model, first_count, options->steps) && halt_requested() == HALT_NONE) {
        if (!(exact != NULL ? step_as_paper(model, exact) : greedy_step(greedy)))
            break;
        if (greedy != NULL && has_grown(model, first_count, options->steps))
            greedy_prune(greedy);
        if (options->on_step != NULL)
            options->on_step(model);
    }
    model->stop = stop_reason(model, first_count, options->steps);
    if (exact != NULL)
        exact_search_free(exact);
    else
        greedy_free(greedy);
    return model_polish(model, error);
}

static struct suggestion *suggest_as_paper(const struct model *model, const struct space *space,
                                           uint32_t most, uint32_t *count)
{
    struct exact_search *exact = exact_search_new(model, space);
    struct podium *podium = exact_search_run(exact, most);
    const struct placing *placings = podium_result(podium, count);
    struct suggestion *suggestions = allocate(*count, sizeof *suggestions);
    for (uint32_t i = 0; i < *count; i++)
        suggestions[i] =
            suggestion_of(model, placings[i].candidate, placings[i].value - model_itemset_cost(model, 0));
    podium_free(podium);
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
    struct addition *addition = fit_candidate(job->model, *constraint);
    constraint->expected = addition->constraint.expected;
    constraint->gain = addition->group != NULL ? addition_gain(addition, job->model) : NAN;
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
    struct weighing job = {model, NULL};
    if (options->paper) {
        job.suggestions = suggest_as_paper(model, space, most, count);
    } else {
        struct greedy *greedy = greedy_new(model, space, options);
        job.suggestions = greedy_suggest(greedy, most, count);
        greedy_free(greedy);
    }
    parallel_for(*count, weigh_suggestion, &job);
    if (!options->paper)
        qsort(job.suggestions, *count, sizeof *job.suggestions, compare_gains);
    return job.suggestions;
}
