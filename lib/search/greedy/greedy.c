#include "search/greedy/greedy.h"

#include "base/halt.h"
#include "base/memory.h"
#include "model/add_constraints.h"
#include "search/greedy/beam.h"
#include "search/greedy/prune.h"
#include "search/greedy/tuning.h"
#include "search/greedy/winners.h"

/* What decides when to explore. */
struct looks {
    uint32_t effort;       /* rises for the last ones */
    uint32_t count;        /* of whole explorations */
    uint32_t yield;        /* itemsets that came or went since the last */
    uint64_t patience_end; /* trials that fail go on until their work is this */
    bool is_fresh;         /* one has ended since the last step was chosen */
    double value;          /* of the first step after that */
};

struct greedy {
    struct model *model;
    struct search_options options;
    struct beam beam;
    struct pool pool;
    struct trials trials; /* their work is the clock for what is due */
    struct pruner pruner;
    struct looks looks;

    uint32_t dropped;    /* in all */
    uint32_t last_added; /* by the step before */
    uint64_t explore_due, prune_due;
    uint64_t other_work; /* of exploring and pruning */
};

static struct greedy *greedy_new(struct model *model, const struct space *space,
                                 const struct search_options *options)
{
    struct greedy *greedy = allocate(1, sizeof *greedy);
    greedy->model = model;
    greedy->options = *options;
    greedy->looks.effort = options->effort;
    greedy->beam = beam_new(model, space, options->width);
    greedy->pruner = pruner_new(model);
    greedy->trials = (struct trials){.model = model,
                                     .expander = greedy->beam.expander,
                                     .pool = &greedy->pool,
                                     .width_limit = options->width,
                                     .slack = model_nats_of(model, TRIAL_SLACK)};
    return greedy;
}

static void greedy_free(struct greedy *greedy)
{
    beam_free(&greedy->beam);
    pool_free(&greedy->pool);
    pruner_free(&greedy->pruner);
    free(greedy->trials.gaining);
    free(greedy);
}

/* Makes the next step the same as the first step of a new search would be. */
static void forget(struct greedy *greedy)
{
    beam_forget(&greedy->beam);
    pool_free(&greedy->pool);
    pruner_free(&greedy->pruner);
    greedy->pool = (struct pool){0};
    greedy->pruner = pruner_new(greedy->model);
    greedy->prune_due = greedy->trials.work;
    greedy->looks = (struct looks){.effort = greedy->options.effort};
}

static uint64_t greedy_work(const struct greedy *greedy)
{
    return greedy->trials.work + greedy->other_work;
}

static void explore(struct greedy *greedy)
{
    const uint64_t work = beam_explore(&greedy->beam, greedy->looks.effort, &greedy->pool);
    greedy->other_work += work;
    greedy->explore_due = greedy->trials.work + work;
    greedy->trials.too_wide = 0;
    greedy->looks.count++;
    greedy->looks.yield = 0;
    greedy->looks.patience_end = greedy->trials.work + work / PATIENCE_DIVISOR;
    greedy->looks.is_fresh = true;
}

static bool is_exploring_due(const struct greedy *greedy)
{
    return greedy->explore_due <= greedy->trials.work && halt_requested() == HALT_NONE;
}

/* Explores for as many levels as are due, but begins no second exploration. */
static void explore_further(void *context)
{
    struct greedy *greedy = context;
    while (is_exploring_due(greedy) && !greedy->looks.is_fresh) {
        const uint64_t work = beam_advance(&greedy->beam, greedy->looks.effort, &greedy->pool);
        greedy->other_work += work;
        greedy->explore_due += work * EXPLORING_PAUSE;
        greedy->looks.is_fresh = greedy->beam.level.count == 0;
    }
}

static bool prune(struct greedy *greedy, bool is_thorough)
{
    if (!greedy->options.prune)
        return false;
    uint64_t work = 0;
    const uint32_t dropped = prune_summary(&greedy->pruner, greedy->model, is_thorough,
                                           model_nats_of(greedy->model, STEP_SLACK), &work);
    greedy->other_work += work;
    greedy->prune_due = greedy->trials.work + work * PRUNING_PAUSE;
    greedy->dropped += dropped;
    greedy->looks.yield += dropped;
    if (dropped > 0)
        pool_reopen(&greedy->pool);
    return dropped > 0;
}

static uint32_t trials_per_source(const struct greedy *greedy)
{
    const uint32_t divisor = greedy->model->summary_count > LONG_SUMMARY ? 4 : 2;
    return (greedy->options.effort + divisor - 1) / divisor;
}

static double best_value(const struct greedy *greedy)
{
    return greedy->trials.gaining_count > 0 ? greedy->trials.gaining[0].value : LEAST_VALUE;
}

/* Runs trials until one is worth something, or too many were not. The more a step can take, or the longer it
 * has looked in vain, the more are run at once. */
static void try_until_found(struct greedy *greedy)
{
    struct trials *trials = &greedy->trials;
    uint32_t extra = MAX(greedy->last_added, 1) - 1;
    for (uint32_t tried = 0; halt_requested() == HALT_NONE;) {
        const uint32_t count = trials_run(trials, trials_per_source(greedy) + extra, best_value(greedy));
        tried += count;
        const bool has_tried_many = tried >= greedy->looks.effort * PATIENCE_PER_EFFORT;
        if (count == 0 || trials->gaining_count > 0 ||
            (has_tried_many && trials->work >= greedy->looks.patience_end))
            break;
        extra += has_tried_many && extra < MOST_EXTRA_IN_VAIN;
    }
}

/* Leaves no gaining trial only if a look with the most effort that the run affords has yielded next to
 * nothing. */
static void find_gaining(struct greedy *greedy)
{
    struct looks *looks = &greedy->looks;
    const uint32_t last_effort = greedy->options.effort * LAST_LOOK_FACTOR;
    const uint64_t last_look_limit =
        (uint64_t)LAST_LOOK_WORK * greedy->options.effort / (1 + greedy->beam.is_wide);
    const double cost = model_itemset_cost(greedy->model, 2);
    try_until_found(greedy);
    if (greedy->trials.gaining_count > 0 && best_value(greedy) + cost < (looks->value + cost) * STALE_SHARE) {
        explore(greedy);
        try_until_found(greedy);
    }
    while (greedy->trials.gaining_count == 0 && halt_requested() == HALT_NONE) {
        const bool was_in_vain =
            looks->count > 0 && looks->yield <= greedy->model->summary_count / ITEMSETS_PER_YIELD;
        if (was_in_vain && (looks->effort == last_effort || greedy_work(greedy) > last_look_limit))
            break;
        if (was_in_vain) {
            looks->effort = last_effort;
            pool_reopen(&greedy->pool);
        }
        explore(greedy);
        try_until_found(greedy);
    }
    looks->value = looks->is_fresh ? best_value(greedy) : looks->value;
    looks->is_fresh = false;
}

/* Lowers the score, by dropping itemsets or by adding some, but not beyond a summary that is `goal` long.
 * False if it finds no way, or is to halt. */
static bool take_step(struct greedy *greedy, uint64_t goal)
{
    if (greedy->trials.work > greedy->prune_due)
        prune(greedy, false);
    find_gaining(greedy);
    const bool has_found = greedy->trials.gaining_count > 0;
    if (has_found && halt_requested() == HALT_NONE) {
        greedy->last_added = winners_add(&greedy->trials, greedy->model, goal,
                                         is_exploring_due(greedy) ? explore_further : NULL, greedy);
        greedy->looks.yield += greedy->last_added;
    }
    trials_clear(&greedy->trials);
    return halt_requested() == HALT_NONE && (has_found || prune(greedy, true));
}

bool greedy_grow(struct model *model, const struct space *space, const struct search_options *options,
                 uint64_t goal, struct error *error)
{
    struct greedy *greedy = greedy_new(model, space, options);
    for (uint32_t step = 0; model_polish(model, error) && wants_more(model, goal); step++) {
        const bool is_fresh = step < FRESH_STEPS && greedy_work(greedy) < FRESH_WORK;
        const uint64_t next = is_fresh ? (uint64_t)model->summary_count + 1 : goal;
        while (wants_more(model, next) && take_step(greedy, next)) {
            if (model->summary_count >= next)
                prune(greedy, true);
            if (options->on_step != NULL)
                options->on_step(model);
        }
        if (model->summary_count < next)
            break;
        forget(greedy);
    }
    if (wants_more(model, goal))
        model->too_wide = greedy->beam.too_wide + greedy->trials.too_wide;
    const bool has_dropped = greedy->dropped > 0; /* the gains then refer to lines that are gone */
    greedy_free(greedy);
    return !has_dropped || (model_polish(model, error) && model_recount_gains(model, error));
}

struct suggestion *greedy_suggest(struct model *model, const struct space *space,
                                  const struct search_options *options, uint32_t most, uint32_t *count)
{
    struct greedy *greedy = greedy_new(model, space, options);
    const uint32_t effort = greedy->looks.effort += MIN(most / 2, MOST_EFFORT);
    explore(greedy);
    for (uint64_t tried = 0;
         tried < TRIALS_PER_SUGGESTION * (uint64_t)most + PATIENCE_PER_EFFORT * (uint64_t)effort &&
         halt_requested() == HALT_NONE;) {
        const uint32_t fitted = trials_run(&greedy->trials, trials_per_source(greedy), -INFINITY);
        trials_discard(&greedy->trials);
        if (fitted == 0)
            break;
        tried += fitted;
    }

    const struct pool_entry *entries = greedy->pool.entries;
    struct heap tried = {0};
    for (uint32_t number = 0; number < greedy->pool.table.count; number++) {
        if (entries[number].verdict == TRIED)
            heap_push(&tried, (struct ranked){entry_expected_gain(&entries[number]), number, 0});
    }
    *count = (uint32_t)MIN(tried.count, most);
    struct suggestion *suggestions = allocate(*count, sizeof *suggestions);
    for (uint32_t i = 0; i < *count; i++) {
        const struct ranked best = heap_pop(&tried);
        suggestions[i] = suggestion_of(greedy->model, entries[best.index].candidate.counted, best.priority);
    }
    free(tried.at);
    greedy_free(greedy);
    return suggestions;
}
