#include "search/greedy/beam.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/threads.h"
#include "search/greedy/tuning.h"

#include <math.h>

/* What the steps of one exploration share. */
struct exploration {
    struct beam *beam;
    struct pool *pool;
    uint32_t effort;
    size_t size; /* candidates per level */
    uint64_t work;
};

/* The candidates per level, unless very many roots widen the beam. */
static size_t least_size(const struct exploration *run)
{
    return (size_t)run->effort * CANDIDATES_PER_EFFORT *
           (run->beam->space->counter != NULL ? 1 : LIST_BEAM_FACTOR);
}

struct beam beam_new(const struct model *model, const struct space *space, uint32_t width_limit)
{
    return (struct beam){
        .model = model, .space = space, .expander = expander_new(model, space), .width_limit = width_limit};
}

void beam_free(struct beam *beam)
{
    beam_forget(beam);
    expander_free(beam->expander);
}

void beam_forget(struct beam *beam)
{
    candidates_clear(&beam->roots);
    candidates_clear(&beam->level);
    beam->next_root = beam->next_seed = 0;
    beam->is_wide = false;
}

static void offer(const struct exploration *run, const struct candidate *candidate)
{
    if (candidate_support(candidate) != UNKNOWN_SUPPORT)
        pool_offer(run->pool, run->beam->model, candidate);
}

/* What one row has is no pattern. */
static bool can_grow(const struct exploration *run, const struct candidate *candidate)
{
    return candidate->counted.itemset.size < run->beam->space->max_size &&
           (candidate->node != NULL ? candidate->node->child_count > 0 : candidate->counted.support > 1);
}

/* Copies the best of a shortlist to `next`. */
static void promote(const struct exploration *run, const struct shortlist *list, enum ranking ranking,
                    struct itemset_table *taken, struct candidates *next)
{
    const size_t end = run->size * (ranking + 1) / RANKINGS;
    const size_t sure_end = next->count + least_size(run);
    const double bar = -PROMISING_LOSS * model_item_cost(run->beam->model);
    for (size_t place = 0; place < list->order.count && next->count < end; place++) {
        const struct candidate *candidate = &list->candidates.at[list->order.at[place].index];
        if (next->count >= sure_end && list->order.at[place].priority < bar)
            break;
        if (candidate->discount > 0 && can_grow(run, candidate) &&
            itemset_table_add(taken, candidate->counted.itemset) == next->count)
            candidates_copy(next, *candidate);
    }
}

/* Offers the best of the last level's shortlists to the pool, and tells it of all that are too wide. */
static void offer_shortlists(const struct exploration *run)
{
    for (struct shortlist *list = run->beam->lists; list < run->beam->lists + RANKINGS; list++) {
        for (size_t place = 0, untried = 0; place < list->order.count; place++) {
            const struct candidate *candidate = &list->candidates.at[list->order.at[place].index];
            if (untried < run->size || candidate->discount == 0)
                offer(run, candidate);
            untried += candidate->discount > 0 && candidate->is_untried;
        }
        shortlist_free(list);
        *list = (struct shortlist){0};
    }
}

static struct shortlist_rules rules_of(const struct exploration *run)
{
    return (struct shortlist_rules){run->beam->model, run->pool, run->beam->width_limit, run->size};
}

/* Judges candidates that are no child of anything, and offers them. */
static void offer_whole(struct exploration *run, struct candidate *candidates, size_t count)
{
    const struct shortlist_rules rules = rules_of(run);
    for (struct candidate *candidate = candidates; candidate < candidates + count; candidate++) {
        run->work += rejudge_candidates(run->beam->expander, &candidate, 1);
        run->work += shortlist_discount(&rules, candidate, 1);
        offer(run, candidate);
    }
}

struct choice {
    struct shortlist_rules rules;
    const struct children *children;
    struct shortlist *lists;
};

static void select_by_ranking(void *context, size_t ranking, uint32_t thread)
{
    (void)thread;
    struct choice *choice = context;
    choice->lists[ranking] = shortlist_select(&choice->rules, choice->children, (enum ranking)ranking);
}

/* Turns children into the next level, and frees them. Returns the highest gain estimate by surprise. */
static double choose_level(struct exploration *run, struct children *children, struct candidates *next)
{
    struct choice choice = {.rules = rules_of(run), .children = children, .lists = run->beam->lists};
    offer_shortlists(run);
    parallel_for_if(children->work > WORK_WORTH_THREADS, RANKINGS, select_by_ranking, &choice);
    struct itemset_table taken = {0};
    for (enum ranking ranking = 0; ranking < RANKINGS; ranking++) {
        promote(run, &choice.lists[ranking], ranking, &taken, next);
        run->work += choice.lists[ranking].work;
    }
    run->beam->too_wide += choice.lists[BY_SURPRISE].too_wide;
    itemset_table_free(&taken);
    offer_whole(run, children->closures.at, children->closures.count);
    run->work += children->work;
    children_free(children);
    return choice.lists[BY_SURPRISE].best_estimate;
}

struct expansion {
    struct exploration *run;
    struct children children;
};

/* The pool takes in one level while the next is found, which does not read it. */
static void expand_or_offer(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    struct expansion *job = context;
    const struct beam *beam = job->run->beam;
    if (index == 0)
        expand_candidates(beam->expander, beam->level.at, (uint32_t)beam->level.count, beam->keep,
                          &job->children);
    else
        offer_shortlists(job->run);
}

/* Goes one level down, and ends the exploration unless the best gain estimate keeps rising. */
static void follow(struct exploration *run)
{
    struct beam *beam = run->beam;
    struct expansion job = {.run = run};
    struct candidates next = {0};
    parallel_for(beam->lists[0].order.count > 0 ? 2 : 1, expand_or_offer, &job);
    const double estimate = choose_level(run, &job.children, &next);
    candidates_clear(&beam->level);
    beam->level = next;
    beam->level_work += run->work;
    beam->idle_levels = estimate > beam->best_estimate ? 0 : beam->idle_levels + 1;
    beam->best_estimate = MAX(beam->best_estimate, estimate);
    const uint32_t most_idle = beam->is_wide ? 1 : MOST_IDLE_LEVELS;
    if (beam->level_work >= (uint64_t)WORK_PER_EFFORT * run->effort ||
        (beam->idle_levels >= most_idle && beam->space->counter != NULL))
        candidates_clear(&beam->level);
}

static struct candidate candidate_of_base(const struct space *space)
{
    const struct node *root = space->counter == NULL ? &space->tree->root : NULL;
    const uint64_t support = root != NULL ? root->support : counter_support(space->counter, space->base, 0);
    return (struct candidate){.counted = {itemset_copy(space->base), support},
                              .last = space->base.size > 0 ? space->base.literals[0] : 0,
                              .parent_support = UNKNOWN_SUPPORT,
                              .node = root,
                              .discount = 1};
}

static int compare_roots(const void *a, const void *b)
{
    const struct candidate *left = a;
    const struct candidate *right = b;
    if (left->counted.support != right->counted.support)
        return left->counted.support > right->counted.support ? -1 : 1;
    return (left->last > right->last) - (left->last < right->last);
}

/* Judges the base with each literal, and makes those the roots if there are none yet. */
static void start_from_base(struct exploration *run, const struct candidate *base)
{
    struct beam *beam = run->beam;
    const bool has_roots = beam->roots.count > 0;
    if (has_roots && base->counted.itemset.size == 0 && (beam->model->background & BACKGROUND_ITEMS) != 0)
        return;
    struct children children = {0};
    expand_candidates(beam->expander, base, 1, UINT32_MAX, &children);
    uint32_t *space = allocate((size_t)base->counted.itemset.size + 1, sizeof *space);
    for (size_t i = 0; !has_roots && i < children.count; i++) {
        const struct candidate root = candidate_of_child(children.at[i], space);
        if (can_grow(run, &root))
            candidates_copy(&beam->roots, root);
    }
    free(space);
    if (!has_roots && beam->roots.count > 0)
        qsort(beam->roots.at, beam->roots.count, sizeof *beam->roots.at, compare_roots);
    struct candidates unused = {0};
    choose_level(run, &children, &unused);
    candidates_clear(&unused);
}

static struct candidates expand_roots(struct exploration *run)
{
    struct beam *beam = run->beam;
    struct children children = {0};
    size_t done = 0;
    while (done < beam->roots.count && children.work < (uint64_t)WORK_PER_EFFORT * run->effort &&
           halt_requested() == HALT_NONE) {
        const size_t count =
            MIN(MIN(ROOTS_AT_ONCE, beam->roots.count - done), beam->roots.count - beam->next_root);
        expand_candidates(beam->expander, beam->roots.at + beam->next_root, (uint32_t)count, beam->keep,
                          &children);
        beam->next_root = (beam->next_root + count) % beam->roots.count;
        done += count;
    }
    run->size = MAX(run->size, padded(done * run->effort / ROOTS_PER_CANDIDATE));
    beam->is_wide = run->size >= 2 * least_size(run);
    struct candidates level = {0};
    choose_level(run, &children, &level);
    return level;
}

/* Takes over `seed`. */
static void add_seed(const struct exploration *run, struct itemset seed, struct candidates *seeds)
{
    const struct space *space = run->beam->space;
    const struct candidate candidate = {.counted = {seed, counter_support(space->counter, seed, 0)},
                                        .discount = 1};
    bool is_allowed = seed.size > 1 && can_grow(run, &candidate) && itemset_includes(seed, space->base);
    for (uint32_t i = 0; i < seed.size; i++)
        is_allowed = is_allowed && (space->absent || !literal_is_absent(seed.literals[i]) ||
                                    itemset_has(space->base, seed.literals[i]));
    if (is_allowed)
        candidates_push(seeds, candidate);
    else
        free(seed.literals);
}

/* What is new about the data is often near what the summary has: its itemsets with a literal more, or with
 * one swapped. The newest are seeds every time, and the others take turns. */
static void add_seeds(struct exploration *run, struct candidates *level)
{
    struct beam *beam = run->beam;
    const struct model *model = beam->model;
    const size_t places = MAX(least_size(run), run->size / WIDENING_PER_SEED);
    const uint32_t count = (uint32_t)MIN(places, model->summary_count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t number = i < count / SEEDS_PER_NEWEST ? model->summary_count - 1 - i
                                                             : beam->next_seed++ % model->summary_count;
        const struct itemset itemset = model->summary[number].itemset;
        const struct itemset swapped = {&itemset.literals[scramble(beam->next_seed + i) % itemset.size], 1};
        add_seed(run, itemset_copy(itemset), level);
        add_seed(run, itemset_difference(itemset, swapped), level);
    }
}

static void begin(struct exploration *run)
{
    struct beam *beam = run->beam;
    const struct space *space = beam->space;
    expander_age(beam->expander);
    beam->too_wide = 0;
    run->size = least_size(run);
    beam->keep = beam->is_wide ? beam->keep : CHILDREN_PER_EFFORT * run->effort;
    struct candidates level = {0};
    candidates_push(&level, candidate_of_base(space));
    if (space->base.size > 0 && space->base.size <= space->max_size &&
        level.at[0].counted.support >= space->min_support)
        offer_whole(run, level.at, 1);
    if (can_grow(run, &level.at[0]))
        start_from_base(run, &level.at[0]);
    candidates_clear(&level);
    level = expand_roots(run);
    if (space->counter != NULL && beam->roots.count > 0)
        add_seeds(run, &level);
    beam->level = level;
    beam->size = run->size;
    beam->level_work = 0;
    beam->idle_levels = 0;
    beam->best_estimate = -INFINITY;
}

static uint64_t advance(struct exploration *run)
{
    run->work = 0;
    if (run->beam->level.count == 0)
        begin(run);
    else
        follow(run);
    return run->work;
}

static void hand_over(const struct exploration *run)
{
    offer_shortlists(run);
    if (run->beam->level.count == 0)
        pool_thin(run->pool);
}

uint64_t beam_advance(struct beam *beam, uint32_t effort, struct pool *pool)
{
    struct exploration run = {beam, pool, effort, beam->size, 0};
    const uint64_t work = advance(&run);
    hand_over(&run);
    return work;
}

uint64_t beam_explore(struct beam *beam, uint32_t effort, struct pool *pool)
{
    struct exploration run = {beam, pool, effort, beam->size, 0};
    candidates_clear(&beam->level);
    uint64_t work = 0;
    do
        work += advance(&run);
    while (beam->level.count > 0 && halt_requested() == HALT_NONE);
    hand_over(&run);
    return work;
}
