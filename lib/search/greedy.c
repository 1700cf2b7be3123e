#include "search/greedy.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "search/beam.h"
#include "search/prune.h"
#include "search/trials.h"
#include "tune.h"
#include <stdio.h>

#define LEAST_VALUE 1e-3 /* bits; a smaller gain may be an error of the fits */

struct greedy {
    struct model *model;
    struct search_options options;
    struct beam beam;
    struct pool pool;
    struct trials trials;
    struct pruner pruner;
    double slack;

    /* Exploring and pruning are due when the steps since have done work in proportion to theirs. */
    uint64_t explore_due, prune_due;
    bool has_explored;  /* to the end, since the last step was chosen */
    double explored_value; /* of the first step after that */ uint64_t w_back;
    uint64_t w_explore, w_prune, w_accept, n_explore, n_trials, n_drop, n_steps, n_prune;
};

struct greedy *greedy_new(struct model *model, const struct space *space,
                          const struct search_options *options)
{
    struct greedy *greedy = allocate(1, sizeof *greedy);
    greedy->model = model;
    greedy->options = *options;
    greedy->beam = beam_new(model, space, options->width);
    greedy->pruner = pruner_new(model);
    greedy->slack = TUNE(SLACK, 0.05) / model_bits_of(model, 1);
    greedy->trials = (struct trials){.model = model,
                                     .expander = greedy->beam.expander,
                                     .pool = &greedy->pool,
                                     .width_limit = options->width,
                                     .slack = TUNE(TSLACK, 2) / model_bits_of(model, 1)};
    return greedy;
}

void greedy_free(struct greedy *greedy)
{
    tma_("WORK",(double)greedy_work(greedy)/1e6);if (getenv("STATS") && greedy->n_steps>5) {
        uint32_t st = 0, lv = 0;
        for (uint32_t i = 0; i < greedy->model->distribution->group_count; i++)
            if (greedy->model->distribution->groups[i]->states > st) {
                st = greedy->model->distribution->groups[i]->states;
                lv = greedy->model->distribution->groups[i]->trellis.level_count;
            }
        fprintf(stderr,
                "steps %lu explores %lu (%lu+%lu ms) trials %lu (%lu ms) accept %lu ms prunes %lu drops %lu (%lu "
                "ms) states %u/%u\n",
                greedy->n_steps, greedy->n_explore, greedy->w_explore / 1000000,greedy->w_back / 1000000, greedy->n_trials,
                (greedy->trials.work - greedy->w_accept) / 1000000, greedy->w_accept / 1000000,
                greedy->n_prune, greedy->n_drop, greedy->w_prune / 1000000, st, lv);
    }
    beam_free(&greedy->beam);
    pool_free(&greedy->pool);
    pruner_free(&greedy->pruner);
    free(greedy);
}

void greedy_forget(struct greedy *greedy)
{
    beam_forget(&greedy->beam);
    pool_free(&greedy->pool);
    pruner_free(&greedy->pruner);
    greedy->pool = (struct pool){0};
    greedy->pruner = pruner_new(greedy->model);
    greedy->prune_due = greedy->trials.work;
    greedy->has_explored = false;
}

static void explore(struct greedy *greedy, uint32_t effort)
{
    uint64_t work; TM("EXPLORE",work = beam_explore(&greedy->beam, effort, &greedy->pool));
    greedy->explore_due = greedy->trials.work + (uint64_t)((double)work * TUNE(EXPLORE0, 1));
    greedy->has_explored = true;
    greedy->w_explore += work;
    greedy->n_explore++;
}

static bool prune(struct greedy *greedy, bool is_thorough)
{
    uint64_t work = 0;
    uint32_t dropped; TM("prune",dropped=
        greedy->options.prune ? prune_summary(&greedy->pruner, greedy->model, is_thorough, greedy->slack, &work) : 0);
    greedy->prune_due = greedy->trials.work + (uint64_t)((double)work * TUNE(PRUNE, 16));
    if (dropped > 0)
        pool_pardon(&greedy->pool);
    greedy->w_prune += work;
    greedy->n_drop += dropped;
    greedy->n_prune++;
    return dropped > 0;
}

void greedy_prune(struct greedy *greedy)
{
    prune(greedy, true);
}

static uint32_t trials_per_source(const struct greedy *greedy)
{
    return (greedy->options.effort + 1) / 2;
}

/* Runs trials until one is worth something, or `patience` of them were not. */
static void try_until_found(struct greedy *greedy, uint32_t patience, struct trial *best)
{
    for (uint32_t tried = 0; tried < patience && halt_requested() == HALT_NONE;) {
        uint32_t count; TM("TRIALS",count = trials_run(&greedy->trials, trials_per_source(greedy), best));
        greedy->n_trials += count;
        if (count == 0 || best->addition != NULL)
            break;
        tried += count;
    }
}

static struct trial find_best(struct greedy *greedy)
{
    const uint32_t effort = greedy->options.effort;
    const uint32_t patience = effort * (uint32_t)TUNE(PATIENCE, 4);
    struct trial best = {.value = LEAST_VALUE};
    try_until_found(greedy, patience, &best);
    if (best.addition == NULL || best.value < greedy->explored_value * TUNE(STALE, 0.4)) {
        explore(greedy, effort);
        try_until_found(greedy, patience, &best);
    }
    if (best.addition == NULL) {
        explore(greedy, effort * (uint32_t)TUNE(ESC, 4));
        try_until_found(greedy, patience * (uint32_t)TUNE(ESC, 4), &best);
    }
    if (greedy->has_explored)
        greedy->explored_value = best.value;
    greedy->has_explored = false;
    return best;
}

struct acceptance {
    struct greedy *greedy;
    struct addition *addition;
    enum fit_status status;
};

/* Fitting one group is hard to share out, so the beam goes on meanwhile, with the model as it still is. */
static void fit_or_explore(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    struct acceptance *job = context;
    struct greedy *greedy = job->greedy;
    if (index == 0) {
        addition_tidy(job->addition, greedy->model);
        job->status = addition_fit(job->addition, greedy->slack);
        return;
    }
    while (greedy->explore_due <= greedy->trials.work && halt_requested() == HALT_NONE) {
        const uint64_t work = beam_advance(&greedy->beam, greedy->options.effort, &greedy->pool);
        greedy->explore_due += (uint64_t)((double)work * TUNE(EXPLORE, 2)) + 1;
        greedy->w_back += work;
        greedy->has_explored = greedy->beam.level.count == 0;
        if (greedy->has_explored)
            break;
    }
}

/* Fits the whole group of a trial, and makes it part of the model unless that fails. */
static void accept(struct greedy *greedy, struct trial trial)
{
    struct addition *addition = trial.addition;
    const uint64_t before = addition->work;
    struct acceptance job = {greedy, addition, FIT_UNFINISHED};
    greedy->pool.prospects[trial.prospect].verdict = TAKEN;
    TM("ACCEPT",parallel_for(greedy->explore_due <= greedy->trials.work ? 2 : 1, fit_or_explore, &job));
    if (job.status == FIT_CONVERGED)
        addition_commit(addition, greedy->model, false);
    greedy->trials.work += addition->work - before;
    greedy->w_accept += addition->work - before;
    greedy->n_steps++;
    addition_free(addition);
}

uint64_t greedy_work(const struct greedy *greedy)
{
    return greedy->trials.work + greedy->w_explore + greedy->w_back + greedy->w_prune;
}

bool greedy_step(struct greedy *greedy)
{
    if (greedy->trials.work > greedy->prune_due)
        prune(greedy, false);
    const struct trial best = find_best(greedy);
    if (halt_requested() != HALT_NONE) {
        addition_free(best.addition);
        return false;
    }
    if (best.addition == NULL)
        return prune(greedy, true);
    accept(greedy, best);
    return true;
}

static int compare_outlooks(const void *a, const void *b)
{
    const struct prospect *left = *(const struct prospect *const *)a;
    const struct prospect *right = *(const struct prospect *const *)b;
    if (prospect_outlook(left) != prospect_outlook(right))
        return prospect_outlook(left) > prospect_outlook(right) ? -1 : 1;
    return (left > right) - (left < right);
}

struct suggestion *greedy_suggest(struct greedy *greedy, uint32_t most, uint32_t *count)
{
    const uint32_t effort = greedy->options.effort + MIN(most / 2, MOST_EFFORT);
    explore(greedy, effort);
    for (uint64_t tried = 0;
         tried < 3 * (uint64_t)most + 4 * (uint64_t)effort && halt_requested() == HALT_NONE;) {
        struct trial best = {.value = -INFINITY};
        const uint32_t fitted = trials_run(&greedy->trials, trials_per_source(greedy), &best);
        addition_free(best.addition);
        if (fitted == 0)
            break;
        tried += fitted;
    }

    const struct pool *pool = &greedy->pool;
    const struct prospect **tried = allocate(pool->table.count, sizeof(const struct prospect *));
    size_t tried_count = 0;
    for (size_t number = 0; number < pool->table.count; number++) {
        if (pool->prospects[number].verdict == TRIED)
            tried[tried_count++] = &pool->prospects[number];
    }
    qsort(tried, tried_count, sizeof(const struct prospect *), compare_outlooks);
    *count = (uint32_t)MIN(tried_count, most);
    struct suggestion *suggestions = allocate(*count, sizeof *suggestions);
    for (uint32_t i = 0; i < *count; i++)
        suggestions[i] = suggestion_of(greedy->model, tried[i]->lead.candidate, prospect_outlook(tried[i]));
    free(tried);
    return suggestions;
}
