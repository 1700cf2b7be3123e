#include "search/expand.h"

#include "base/halt.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/distribution.h"
#include "model/estimate.h"

#include <math.h>

#define EXPECTED_ENOUGH 0.99 /* an item that is this likely already is left out of a closure */

enum { NANOSECONDS_PER_MERIT = 8, WORK_WORTH_THREADS = 20000 };

struct desk {
    _Alignas(CACHE_LINE) struct estimator *estimator;
    struct bench bench;
    bool *is_taken; /* by variable: the parent has it */
    uint32_t *best; /* entries of the bench */
    bool *is_kept;  /* by entry */
};

struct expander {
    const struct model *model;
    const struct space *space;
    struct desk **desks; /* by thread */
    uint64_t batch_work; /* of one batch of the last level */
};

struct job {
    struct expander *expander;
    const struct lead *parents;
    size_t first, end;
    uint32_t keep;
    struct brood *broods; /* by batch */
};

void leads_push(struct leads *leads, struct lead lead)
{
    RESERVE(leads->at, leads->capacity, leads->count + 1);
    leads->at[leads->count++] = lead;
}

void leads_clear(struct leads *leads)
{
    for (size_t i = 0; i < leads->count; i++)
        free(leads->at[i].candidate.itemset.literals);
    free(leads->at);
    *leads = (struct leads){0};
}

void brood_free(struct brood *brood)
{
    free(brood->children);
    leads_clear(&brood->closures);
}

struct expander *expander_new(const struct model *model, const struct space *space)
{
    struct expander *expander = allocate(1, sizeof *expander);
    *expander = (struct expander){model, space, allocate(threads_count(), sizeof(struct desk *)), 0};
    return expander;
}

void expander_free(struct expander *expander)
{
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        struct desk *desk = expander->desks[thread];
        if (desk == NULL)
            continue;
        estimator_free(desk->estimator);
        bench_free(&desk->bench);
        free(desk->is_taken);
        free(desk->best);
        free(desk->is_kept);
        free(desk);
    }
    free(expander->desks);
    free(expander);
}

static struct desk *desk_of(struct expander *expander, uint32_t thread)
{
    if (expander->desks[thread] == NULL) {
        const size_t literal_count = 2 * (size_t)items_count(expander->model->items) + 1;
        expander->desks[thread] = allocate_aligned(1, sizeof(struct desk));
        *expander->desks[thread] =
            (struct desk){estimator_new(), bench_new(literal_count), allocate(literal_count, sizeof(bool)),
                          allocate(literal_count, sizeof(uint32_t)), allocate(literal_count, sizeof(bool))};
    }
    return expander->desks[thread];
}

static void mark_variables(struct desk *desk, const uint32_t *variable_of, struct itemset itemset,
                           bool is_taken)
{
    for (uint32_t i = 0; i < itemset.size; i++)
        desk->is_taken[variable_of[literal_item(itemset.literals[i])]] = is_taken;
}

/* Puts the parent's extensions that are frequent in the data on the bench. Returns the counted nanoseconds.
 */
static uint64_t put_counted(const struct expander *expander, const struct lead *parent,
                            const struct conditionals *conditionals, size_t lane, uint32_t thread)
{
    const struct model *model = expander->model;
    const struct space *space = expander->space;
    const uint32_t *variable_of = model->distribution->background.variables.of_item;
    struct desk *desk = expander->desks[thread];
    const uint32_t least = space->absent ? 0 : (uint32_t)MIN(space->min_support, UINT32_MAX);
    const struct extensions counted =
        counter_extend(space->counter, parent->candidate.itemset, NULL, 0, least, thread);

    /* Without a row in common, an extension tells nothing unless it was expected in some. */
    const double least_conditional = 1 / (exp(conditionals->logs[lane]) * (double)model->margins.rows);
    mark_variables(desk, variable_of, parent->candidate.itemset, true);
    for (uint32_t i = 0; i < counted.count; i++) {
        const uint32_t item = counted.items[i];
        const double conditional = conditional_of(conditionals, lane, item);
        if (desk->is_taken[variable_of[item]] ||
            (counted.supports[i] == 0 && conditional < least_conditional))
            continue;
        if (counted.supports[i] >= space->min_support)
            bench_put(&desk->bench, model, conditionals->marginals, literal_present(item),
                      counted.supports[i], conditional);
        if (space->absent && counted.support - counted.supports[i] >= space->min_support)
            bench_put(&desk->bench, model, conditionals->marginals, literal_absent(item),
                      counted.support - counted.supports[i], conditional);
    }
    mark_variables(desk, variable_of, parent->candidate.itemset, false);
    return counted.work + counted.count;
}

static void put_listed(struct bench *bench, const struct model *model, const struct node *node,
                       const struct conditionals *conditionals, size_t lane)
{
    for (const struct node *child = node->children; child < node->children + node->child_count; child++)
        bench_put(bench, model, conditionals->marginals, child->literal, child->support,
                  conditional_of(conditionals, lane, literal_item(child->literal)));
}

/* Flags the `keep` entries with the highest merits. */
static void keep_best(struct desk *desk, const double *merits, uint32_t keep)
{
    uint32_t *best = desk->best;
    uint32_t count = 0;
    double least = -INFINITY;
    for (uint32_t entry = 0; entry < desk->bench.count; entry++) {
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
        desk->is_kept[best[place]] = true;
}

static void collect_children(const struct job *job, size_t index, struct desk *desk, struct brood *brood)
{
    const struct lead *parent = &job->parents[index];
    const struct bench *bench = &desk->bench;
    const bool keeps_all = job->keep >= bench->count;
    for (enum ranking ranking = 0; !keeps_all && ranking < RANKINGS; ranking++)
        keep_best(desk, bench->table.merits[ranking], job->keep);
    for (uint32_t entry = 0; entry < bench->count; entry++) {
        const struct node *node = parent->node != NULL ? &parent->node->children[entry] : NULL;
        if (!keeps_all && !desk->is_kept[entry] && (node == NULL || node->child_count == 0))
            continue;
        desk->is_kept[entry] = false;
        RESERVE(brood->children, brood->capacity, brood->count + 1);
        struct child *child = &brood->children[brood->count++];
        *child =
            (struct child){{.candidate = {{NULL, parent->candidate.itemset.size + 1}, bench->supports[entry]},
                            .last = bench->literals[entry],
                            .parent_support = lead_support(parent),
                            .node = node,
                            .discount = 1},
                           index};
        bench_award(bench, job->expander->model, entry, &child->lead);
    }
}

/* One literal at a time, a beam would take too many levels to reach a block of many items. */
static void collect_closure(const struct job *job, const struct lead *parent, struct desk *desk,
                            struct brood *brood)
{
    const struct bench *bench = &desk->bench;
    const struct candidate start = parent->candidate;
    struct itemset shared = {desk->best, 0};
    for (uint32_t entry = 0;
         entry < bench->count && start.itemset.size + shared.size < job->expander->space->max_size; entry++) {
        if (bench->supports[entry] == start.support && bench->table.conditionals[entry] < EXPECTED_ENOUGH &&
            !literal_is_absent(bench->literals[entry]))
            shared.literals[shared.size++] = bench->literals[entry];
    }
    if (shared.size > 1 && start.support > 0) {
        leads_push(&brood->closures,
                   (struct lead){.candidate = {itemset_union(start.itemset, shared), start.support},
                                 .last = shared.literals[0],
                                 .parent_support = start.support,
                                 .discount = 1});
    }
}

static void expand_batch(void *context, size_t batch, uint32_t thread)
{
    const struct job *job = context;
    const struct model *model = job->expander->model;
    const size_t first = job->first + batch * LANES;
    const size_t count = MIN(job->end - first, LANES);
    struct desk *desk = desk_of(job->expander, thread);
    struct brood brood = {0};
    struct itemset itemsets[LANES];
    for (size_t lane = 0; lane < count; lane++)
        itemsets[lane] = job->parents[first + lane].candidate.itemset;
    const struct conditionals conditionals = estimate_conditionals(desk->estimator, model, itemsets, count);

    for (size_t lane = 0; lane < count && halt_requested() == HALT_NONE; lane++) {
        const struct lead *parent = &job->parents[first + lane];
        bench_begin(&desk->bench, model, lead_support(parent), conditionals.logs[lane]);
        if (parent->node != NULL)
            put_listed(&desk->bench, model, parent->node, &conditionals, lane);
        else
            brood.work += put_counted(job->expander, parent, &conditionals, lane, thread);
        bench_judge(&desk->bench);
        collect_children(job, first + lane, desk, &brood);
        if (parent->node == NULL && job->end - job->first > 0 && first + lane == 0)
            collect_closure(job, parent, desk, &brood);
        brood.work += (uint64_t)desk->bench.count * NANOSECONDS_PER_MERIT + 500;
    }
    brood.work += estimator_take_work(desk->estimator);
    job->broods[batch] = brood;
}

void expand_leads(struct expander *expander, const struct lead *parents, size_t first, size_t end,
                  uint32_t keep, struct brood *brood)
{
    const size_t batches = padded(end - first) / LANES;
    struct job job = {expander, parents, first, end, keep, allocate(batches, sizeof *job.broods)};
    parallel_for_if(expander->batch_work * batches > WORK_WORTH_THREADS, batches, expand_batch, &job);
    for (struct brood *part = job.broods; part < job.broods + batches; part++) {
        RESERVE(brood->children, brood->capacity, brood->count + part->count);
        for (size_t i = 0; i < part->count; i++)
            brood->children[brood->count++] = part->children[i];
        while (part->closures.count > 0)
            leads_push(&brood->closures, part->closures.at[--part->closures.count]);
        brood->work += part->work;
        expander->batch_work = MAX(part > job.broods ? expander->batch_work : 0, part->work);
        brood_free(part);
    }
    free(job.broods);
}

enum { LEADS_PER_PASS = LANES / 2 }; /* each needs its own estimate and its parent's */

struct rejudging {
    struct expander *expander;
    struct lead *const *leads;
    size_t count;
    uint64_t *works; /* by batch */
};

static struct itemset without_last(const struct lead *lead)
{
    struct itemset parent = itemset_copy(lead->candidate.itemset);
    parent.size = 0;
    for (uint32_t i = 0; i < lead->candidate.itemset.size; i++) {
        if (lead->candidate.itemset.literals[i] != lead->last)
            parent.literals[parent.size++] = lead->candidate.itemset.literals[i];
    }
    return parent;
}

static void rejudge_batch(void *context, size_t batch, uint32_t thread)
{
    const struct rejudging *job = context;
    const struct model *model = job->expander->model;
    struct desk *desk = desk_of(job->expander, thread);
    struct lead *const *leads = job->leads + batch * LEADS_PER_PASS;
    const size_t count = MIN(job->count - batch * LEADS_PER_PASS, LEADS_PER_PASS);
    struct itemset itemsets[LANES] = {0};
    double logs[LANES];
    for (size_t i = 0; i < count; i++) {
        itemsets[2 * i] = without_last(leads[i]);
        itemsets[2 * i + 1] = leads[i]->candidate.itemset;
    }
    estimate_logs(desk->estimator, model, itemsets, 2 * count, logs);
    for (size_t i = 0; i < count; i++) {
        const double chance = isfinite(logs[2 * i]) ? exp(logs[2 * i + 1] - logs[2 * i]) : 0;
        bench_begin(&desk->bench, model, leads[i]->parent_support, logs[2 * i]);
        bench_put(&desk->bench, model, model->distribution->marginals, leads[i]->last,
                  leads[i]->candidate.support, literal_is_absent(leads[i]->last) ? 1 - chance : chance);
        bench_judge(&desk->bench);
        bench_award(&desk->bench, model, 0, leads[i]);
        free(itemsets[2 * i].literals);
    }
    job->works[batch] = estimator_take_work(desk->estimator) + 1000;
}

uint64_t rejudge_leads(struct expander *expander, struct lead *const *leads, size_t count)
{
    const size_t batches = (count + LEADS_PER_PASS - 1) / LEADS_PER_PASS;
    struct rejudging job = {expander, leads, count, allocate(batches, sizeof *job.works)};
    parallel_for_if(expander->batch_work * batches > 4 * (uint64_t)WORK_WORTH_THREADS, batches, rejudge_batch,
                    &job);
    uint64_t work = 0;
    for (size_t batch = 0; batch < batches; batch++)
        work += job.works[batch];
    free(job.works);
    return work;
}
