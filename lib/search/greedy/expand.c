#include "search/greedy/expand.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/query/estimate.h"
#include "model/query/structure.h"
#include "search/greedy/extension_cache.h"
#include "search/greedy/tuning.h"

#include <math.h>
#include <stdatomic.h>

struct workspace {
    _Alignas(CACHE_LINE) struct estimator *estimator;
    struct merit_batch batch;
    bool *is_taken;   /* by variable: the parent has it */
    uint32_t *best;   /* entries of the batch */
    bool *is_kept;    /* by entry */
    float *surprises; /* by counted item */
};

struct expander {
    const struct model *model;
    const struct space *space;
    struct workspace **workspaces; /* by thread */
    struct extension_cache cache;
    uint64_t batch_work; /* of one batch of the last level */
};

/* The parents of one level whose best extensions must be found anew. */
struct job {
    struct expander *expander;
    const struct candidate *parents;
    const size_t *numbers; /* by parent: its entry */
    struct indices stale;  /* parents */
    uint32_t keep;
    struct candidates *closures; /* gets that of the first parent; or NULL */
    atomic_uint_least64_t work;
};

void candidates_push(struct candidates *candidates, struct candidate candidate)
{
    RESERVE(candidates->at, candidates->capacity, candidates->count + 1);
    candidates->at[candidates->count++] = candidate;
}

void candidates_copy(struct candidates *candidates, struct candidate candidate)
{
    candidate.counted.itemset = itemset_copy(candidate.counted.itemset);
    candidates_push(candidates, candidate);
}

void candidates_clear(struct candidates *candidates)
{
    for (size_t i = 0; i < candidates->count; i++)
        free(candidates->at[i].counted.itemset.literals);
    free(candidates->at);
    *candidates = (struct candidates){0};
}

struct candidate candidate_of_child(struct child child, uint32_t *space)
{
    const struct extension *extension = child.extension;
    return (struct candidate){
        .counted = {itemset_with(child.parent->counted.itemset, extension->literal, space),
                    extension->support},
        .last = extension->literal,
        .parent_support = candidate_support(child.parent),
        .node = child.parent->node != NULL ? &child.parent->node->children[extension->entry] : NULL,
        .merits = {extension->merits[BY_SURPRISE], extension->merits[BY_ASSOCIATION]},
        .judged_at = extension->judged_at,
        .discount = 1};
}

void children_free(struct children *children)
{
    free(children->at);
    candidates_clear(&children->closures);
}

struct expander *expander_new(const struct model *model, const struct space *space)
{
    struct expander *expander = allocate(1, sizeof *expander);
    *expander = (struct expander){
        .model = model, .space = space, .workspaces = allocate(threads_count(), sizeof(struct workspace *))};
    return expander;
}

void expander_free(struct expander *expander)
{
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        struct workspace *workspace = expander->workspaces[thread];
        if (workspace == NULL)
            continue;
        estimator_free(workspace->estimator);
        merit_batch_free(&workspace->batch);
        free(workspace->is_taken);
        free(workspace->best);
        free(workspace->is_kept);
        free(workspace->surprises);
        free(workspace);
    }
    extension_cache_free(&expander->cache);
    free(expander->workspaces);
    free(expander);
}

void expander_age(struct expander *expander)
{
    extension_cache_age(&expander->cache);
}

static struct workspace *workspace_of(struct expander *expander, uint32_t thread)
{
    if (expander->workspaces[thread] == NULL) {
        const size_t literal_count = 2 * (size_t)items_count(expander->model->items) + 1;
        expander->workspaces[thread] = allocate_aligned(1, sizeof(struct workspace));
        *expander->workspaces[thread] = (struct workspace){estimator_new(),
                                                           merit_batch_new(literal_count),
                                                           allocate(literal_count, sizeof(bool)),
                                                           allocate(literal_count, sizeof(uint32_t)),
                                                           allocate(literal_count, sizeof(bool)),
                                                           allocate(literal_count, sizeof(float))};
    }
    return expander->workspaces[thread];
}

static void mark_variables(struct workspace *workspace, const uint32_t *variable_of, struct itemset itemset,
                           bool is_taken)
{
    for (uint32_t i = 0; i < itemset.size; i++)
        workspace->is_taken[variable_of[literal_item(itemset.literals[i])]] = is_taken;
}

/* Lists in workspace->best the places in `counted` of the items whose supports are furthest from what the
 * model expects. The loops have no branches: none could be predicted. */
static uint32_t screen(const struct job *job, struct workspace *workspace, struct extensions counted,
                       const struct conditionals *conditionals, size_t lane)
{
    const uint32_t fewest = job->expander->space->absent || job->expander->space->min_support == 0 ? 0 : 2;
    uint32_t *places = workspace->best, *supports = workspace->batch.literals;
    float *surprises = workspace->surprises;
    uint32_t count = 0;
    for (uint32_t i = 0; i < counted.count; i++) {
        places[count] = i;
        supports[count] = counted.supports[i];
        count += counted.supports[i] >= fewest; /* what one row has is no pattern */
    }
    for (uint32_t i = 0; i < count; i++)
        surprises[i] = (float)conditional_of(conditionals, lane, counted.items[places[i]]);
    SIMD_PICK(merit_kernels)->screen(surprises, supports, (float)counted.support, count);
    float bar = (float)(DULL_SHARE * model_item_cost(job->expander->model) * M_LN2);
    do {
        const uint32_t before = count;
        count = 0;
        for (uint32_t i = 0; i < before; i++) {
            const float surprise = surprises[count] = surprises[i];
            places[count] = places[i];
            count += surprise > bar;
        }
        bar = bar * 1.25F + 1;
    } while (count > NOTABLE_PER_KEPT * job->keep);
    return count;
}

/* Counts the itemset's extensions, and remembers those worth judging. Returns the counted nanoseconds. */
static uint64_t find_notable(const struct job *job, struct itemset itemset, struct cache_entry *cached,
                             const struct conditionals *conditionals, size_t lane, uint32_t thread)
{
    const struct space *space = job->expander->space;
    struct workspace *workspace = job->expander->workspaces[thread];
    const uint32_t least = space->absent ? 0 : (uint32_t)MIN(space->min_support, UINT32_MAX);
    const struct extensions counted = counter_extend(space->counter, itemset, NULL, 0, least, thread);
    const bool screens = job->keep < UINT32_MAX && counted.count > MOST_UNSCREENED &&
                         counted.support <= job->expander->model->margins.rows / 2;
    cached->notable_count = screens ? screen(job, workspace, counted, conditionals, lane) : counted.count;
    cached->notable = reallocate(cached->notable, cached->notable_count, sizeof *cached->notable);
    cached->uses_left = screens ? USES_PER_COUNT : UINT32_MAX;
    for (uint32_t i = 0; i < cached->notable_count; i++) {
        const uint32_t place = screens ? workspace->best[i] : i;
        cached->notable[i] = (struct notable){counted.items[place], counted.supports[place]};
    }
    return counted.work + counted.count;
}

static void put_notable(const struct expander *expander, struct workspace *workspace,
                        struct counted_itemset parent, const struct cache_entry *cached,
                        const struct conditionals *conditionals, size_t lane)
{
    const struct model *model = expander->model;
    const struct space *space = expander->space;
    const uint32_t *variable_of = model_variables(model);

    /* Without a row in common, an extension tells nothing unless it was expected in some. */
    const double least_conditional = 1 / (exp(conditionals->logs[lane]) * (double)model->margins.rows);
    mark_variables(workspace, variable_of, parent.itemset, true);
    for (uint32_t i = 0; i < cached->notable_count; i++) {
        const uint32_t item = cached->notable[i].item, support = cached->notable[i].support;
        const double conditional = conditional_of(conditionals, lane, item);
        if (workspace->is_taken[variable_of[item]] ||
            (space->is_left_out != NULL && space->is_left_out[item]) ||
            (support == 0 && conditional < least_conditional))
            continue;
        if (support >= space->min_support)
            merit_batch_put(&workspace->batch, model, conditionals->marginals, literal_present(item), support,
                            conditional);
        if (space->absent && parent.support - support >= space->min_support)
            merit_batch_put(&workspace->batch, model, conditionals->marginals, literal_absent(item),
                            parent.support - support, conditional);
    }
    mark_variables(workspace, variable_of, parent.itemset, false);
}

static void put_listed(struct merit_batch *batch, const struct model *model, const struct node *node,
                       const struct conditionals *conditionals, size_t lane)
{
    for (const struct node *child = node->children; child < node->children + node->child_count; child++)
        merit_batch_put(batch, model, conditionals->marginals, child->literal, child->support,
                        conditional_of(conditionals, lane, literal_item(child->literal)));
}

/* Flags the `keep` entries with the highest merits. */
static void keep_best(struct workspace *workspace, const double *merits, uint32_t keep)
{
    uint32_t *best = workspace->best;
    uint32_t count = 0;
    double least = -INFINITY;
    for (uint32_t entry = 0; entry < workspace->batch.count; entry++) {
        if (!(merits[entry] > least))
            continue;
        count += count < keep;
        uint32_t place = count - 1;
        for (; place > 0 && merits[best[place - 1]] < merits[entry]; place--)
            best[place] = best[place - 1];
        best[place] = entry;
        least = count == keep ? merits[best[keep - 1]] : least;
    }
    for (uint32_t place = 0; place < count; place++)
        workspace->is_kept[best[place]] = true;
}

static void choose_best(const struct job *job, const struct candidate *parent, struct workspace *workspace,
                        struct cache_entry *cached)
{
    const struct merit_batch *batch = &workspace->batch;
    const bool keeps_all = job->keep >= batch->count;
    for (enum ranking ranking = 0; !keeps_all && ranking < RANKINGS; ranking++)
        keep_best(workspace, batch->table.merits[ranking], job->keep);
    struct indices kept = {workspace->best, 0};
    for (uint32_t entry = 0; entry < batch->count; entry++) {
        if (keeps_all || workspace->is_kept[entry] ||
            (parent->node != NULL && parent->node->children[entry].child_count > 0))
            indices_push(&kept, entry);
    }
    cached->best = reallocate(cached->best, kept.count, sizeof *cached->best);
    cached->best_count = kept.count;
    for (uint32_t i = 0; i < kept.count; i++) {
        const uint32_t entry = kept.at[i];
        workspace->is_kept[entry] = false;
        cached->best[i] =
            (struct extension){batch->literals[entry], entry, batch->supports[entry], {0}, cached->judged_at};
        merit_batch_get(batch, job->expander->model, entry, cached->best[i].merits);
    }
}

/* One literal at a time, a beam would take too many levels to reach a block of many items. */
static void collect_closure(const struct job *job, const struct candidate *parent,
                            struct workspace *workspace)
{
    const struct merit_batch *batch = &workspace->batch;
    const struct counted_itemset start = parent->counted;
    struct itemset shared = {workspace->best, 0};
    for (uint32_t entry = 0;
         entry < batch->count && start.itemset.size + shared.size < job->expander->space->max_size; entry++) {
        if (batch->supports[entry] == start.support && batch->table.conditionals[entry] < EXPECTED_ENOUGH &&
            !literal_is_absent(batch->literals[entry]))
            shared.literals[shared.size++] = batch->literals[entry];
    }
    if (shared.size > 1 && start.support > 0) {
        shared.size = sort_unique(shared.literals, shared.size);
        candidates_push(job->closures,
                        (struct candidate){.counted = {itemset_union(start.itemset, shared), start.support},
                                           .last = shared.literals[0],
                                           .parent_support = start.support,
                                           .discount = 1});
    }
}

static void expand_batch(void *context, size_t batch, uint32_t thread)
{
    struct job *job = context;
    const struct expander *expander = job->expander;
    const uint32_t *stale = job->stale.at + batch * LANES;
    const size_t count = MIN(job->stale.count - batch * LANES, LANES);
    struct workspace *workspace = workspace_of(job->expander, thread);
    struct itemset itemsets[LANES];
    for (size_t lane = 0; lane < count; lane++)
        itemsets[lane] = job->parents[stale[lane]].counted.itemset;
    const struct conditionals conditionals =
        estimate_conditionals(workspace->estimator, expander->model, itemsets, count);

    uint64_t work = estimator_take_work(workspace->estimator);
    for (size_t lane = 0; lane < count && halt_requested() == HALT_NONE; lane++) {
        const struct candidate *parent = &job->parents[stale[lane]];
        struct cache_entry *cached = &expander->cache.young.entries[job->numbers[stale[lane]]];
        merit_batch_begin(&workspace->batch, expander->model, candidate_support(parent),
                          conditionals.logs[lane]);
        if (parent->node != NULL) {
            put_listed(&workspace->batch, expander->model, parent->node, &conditionals, lane);
        } else {
            if (cached->uses_left == 0)
                work += find_notable(job, itemsets[lane], cached, &conditionals, lane, thread);
            cached->uses_left--;
            put_notable(expander, workspace, parent->counted, cached, &conditionals, lane);
        }
        merit_batch_judge(&workspace->batch);
        choose_best(job, parent, workspace, cached);
        if (stale[lane] == 0 && job->closures != NULL)
            collect_closure(job, parent, workspace);
        work += (uint64_t)workspace->batch.count * NANOSECONDS_PER_MERIT + NANOSECONDS_PER_PARENT;
    }
    job->work += work;
}

/* Unless items are background, any change moves estimates that all merits depend on. If they are,
 * only a change near the parent or near one of its best extensions matters. */
static bool is_current(const struct model *model, const struct cache_entry *cached, struct itemset itemset)
{
    if (cached->judged_at == model_version(model))
        return true;
    if ((model->background & BACKGROUND_ITEMS) == 0 || model_has_moved(model, itemset, cached->judged_at))
        return false;
    for (struct extension *best = cached->best; best < cached->best + cached->best_count; best++) {
        if (model_has_moved(model, (struct itemset){&best->literal, 1}, cached->judged_at))
            return false;
    }
    return true;
}

/* Recalls the parents' entries, and lists those that are stale. */
static void recall_parents(struct job *job, uint32_t count, size_t *numbers)
{
    const struct model *model = job->expander->model;
    struct extension_cache *cache = &job->expander->cache;
    uint32_t *keys = allocate(count, sizeof *keys);
    for (uint32_t i = 0; i < count; i++) {
        const struct itemset itemset = job->parents[i].counted.itemset;
        numbers[i] = extension_cache_recall(cache, itemset);
        struct cache_entry *cached = &cache->young.entries[numbers[i]];
        if (cached->keep == job->keep && is_current(model, cached, itemset) &&
            (i > 0 || job->closures == NULL))
            continue;
        cached->uses_left = cached->keep == job->keep ? cached->uses_left : 0;
        cached->keep = job->keep;
        cached->judged_at = model_version(model);
        keys[i] = model_batch_key(model, itemset);
        indices_push(&job->stale, i);
    }
    indices_sort_by(job->stale, keys);
    free(keys);
}

static void append_children(const struct candidate *parent, const struct cache_entry *cached,
                            struct children *children)
{
    RESERVE(children->at, children->capacity, children->count + cached->best_count);
    for (uint32_t i = 0; i < cached->best_count; i++)
        children->at[children->count++] = (struct child){parent, &cached->best[i]};
    children->work += (uint64_t)cached->best_count * NANOSECONDS_PER_CHILD + NANOSECONDS_PER_CHILD_LIST;
}

void expand_candidates(struct expander *expander, const struct candidate *parents, uint32_t count,
                       uint32_t keep, struct children *children)
{
    size_t *numbers = allocate(count, sizeof *numbers);
    struct job job = {
        .expander = expander,
        .parents = parents,
        .numbers = numbers,
        .stale.at = allocate(count, sizeof(uint32_t)),
        .keep = keep,
        .closures = children->count == 0 && expander->space->counter != NULL ? &children->closures : NULL};
    recall_parents(&job, count, numbers);
    const size_t batches = padded(job.stale.count) / LANES;
    parallel_for_if(expander->batch_work * batches > WORK_WORTH_THREADS, batches, expand_batch, &job);
    expander->batch_work = batches > 0 ? job.work / batches : expander->batch_work;
    children->work += job.work;
    for (uint32_t i = 0; i < count; i++)
        append_children(&parents[i], &expander->cache.young.entries[numbers[i]], children);
    free(job.stale.at);
    free(numbers);
}

enum { CANDIDATES_PER_PASS = LANES / 2 }; /* each needs its own estimate and its parent's */

struct rejudging {
    struct expander *expander;
    struct candidate *const *candidates;
    size_t count;
    atomic_uint_least64_t work;
};

static void rejudge_batch(void *context, size_t batch, uint32_t thread)
{
    struct rejudging *job = context;
    const struct model *model = job->expander->model;
    struct workspace *workspace = workspace_of(job->expander, thread);
    struct candidate *const *candidates = job->candidates + batch * CANDIDATES_PER_PASS;
    const size_t count = MIN(job->count - batch * CANDIDATES_PER_PASS, CANDIDATES_PER_PASS);
    struct itemset itemsets[LANES] = {0};
    double logs[LANES];
    for (size_t i = 0; i < count; i++) {
        itemsets[2 * i + 1] = candidates[i]->counted.itemset;
        itemsets[2 * i] = itemset_difference(itemsets[2 * i + 1], (struct itemset){&candidates[i]->last, 1});
    }
    estimate_logs(workspace->estimator, model, itemsets, 2 * count, logs);
    for (size_t i = 0; i < count; i++) {
        const double chance = isfinite(logs[2 * i]) ? exp(logs[2 * i + 1] - logs[2 * i]) : 0;
        merit_batch_begin(&workspace->batch, model, candidates[i]->parent_support, logs[2 * i]);
        merit_batch_put(&workspace->batch, model, model_marginals(model), candidates[i]->last,
                        candidates[i]->counted.support,
                        literal_is_absent(candidates[i]->last) ? 1 - chance : chance);
        merit_batch_judge(&workspace->batch);
        merit_batch_get(&workspace->batch, model, 0, candidates[i]->merits);
        candidates[i]->judged_at = model_version(model);
        free(itemsets[2 * i].literals);
    }
    job->work += estimator_take_work(workspace->estimator) + NANOSECONDS_PER_REJUDGING;
}

uint64_t rejudge_candidates(struct expander *expander, struct candidate *const *candidates, size_t count)
{
    const size_t batches = (count + CANDIDATES_PER_PASS - 1) / CANDIDATES_PER_PASS;
    struct rejudging job = {expander, candidates, count, 0};
    parallel_for_if(expander->batch_work * batches > 4 * (uint64_t)WORK_WORTH_THREADS, batches, rejudge_batch,
                    &job);
    return job.work;
}
