#include "rules/beam.h"

#include "base/halt.h"
#include "base/lanes.h"
#include "base/memory.h"
#include "base/threads.h"
#include "model/fit/matrix_kernels.h"

#include <math.h>
#include <string.h>

enum {
    /* Two items can matter together and not at all alone, so the beam starts with as many single items as
     * this much work extends, for each place of its width. The unit is the addition of one lane of sums. */
    PAIR_WORK = 250000,
    WIDE_PASS =
        4000000,  /* a pass over all examples that takes more work narrows the beam, down to a quarter */
    PATIENCE = 2, /* sizes in a row that may fail to improve on the best itemset */
    LISTED_AT_ONCE = 256,
};

/* One thread's. */
struct scratch {
    double *sums; /* a tally per item, zero between calls; then two more */
    uint32_t *literals;
};

struct beam {
    const struct merits *merits;
    const struct prices *prices;
    const struct rule_space *space;
    uint64_t least_support; /* at least 1 */
    size_t width;
    struct scratch *scratches;

    const struct rule_candidate *parents; /* of the current job */
    size_t most_found;                    /* by one of its tasks */
    struct rule_candidates *found;        /* by task */
};

static void cut_to(struct rule_candidates *candidates, size_t count)
{
    while (candidates->count > count)
        free(candidates->at[--candidates->count].itemset.literals);
}

void rule_candidates_free(struct rule_candidates *candidates)
{
    cut_to(candidates, 0);
    free(candidates->at);
    *candidates = (struct rule_candidates){0};
}

static void push_copy(struct rule_candidates *candidates, struct rule_candidate candidate)
{
    candidate.itemset = itemset_copy(candidate.itemset);
    RESERVE(candidates->at, candidates->capacity, candidates->count + 1);
    candidates->at[candidates->count++] = candidate;
}

static int best_first(const void *a, const void *b)
{
    const struct rule_candidate *left = a;
    const struct rule_candidate *right = b;
    if (left->merit != right->merit)
        return left->merit > right->merit ? -1 : 1;
    return itemset_compare(left->itemset, right->itemset);
}

static int compare_rows(const struct rule_candidate *left, const struct rule_candidate *right)
{
    if (left->support != right->support)
        return left->support < right->support ? -1 : 1;
    return (left->fingerprint > right->fingerprint) - (left->fingerprint < right->fingerprint);
}

static int by_rows(const void *a, const void *b)
{
    const int order = compare_rows(a, b);
    return order != 0 ? order : best_first(a, b);
}

/* Leaves at most `most`, best first, and of those with the same rows only the cheapest. */
static void keep_best(struct rule_candidates *candidates, size_t most)
{
    if (candidates->count == 0)
        return;
    struct rule_candidate *at = candidates->at;
    qsort(at, candidates->count, sizeof *at, by_rows);
    size_t kept = 1;
    for (size_t i = 1; i < candidates->count; i++) {
        if (compare_rows(&at[kept - 1], &at[i]) != 0)
            at[kept++] = at[i];
        else
            free(at[i].itemset.literals);
    }
    candidates->count = kept;
    qsort(at, kept, sizeof *at, best_first);
    cut_to(candidates, most);
}

/* What one task has found, and the merit below which more is of no use. */
struct finds {
    struct rule_candidates *candidates;
    double least_merit;
};

/* -INFINITY for an itemset that cannot be a rule. */
static double merit_of(const struct beam *beam, struct itemset itemset, uint64_t support, const double *tally)
{
    const struct merits *merits = beam->merits;
    if (support < beam->least_support)
        return -INFINITY;
    const double cost = price_of(beam->prices, itemset, support);
    if (tally[TALLY_LOSS] / M_LN2 <= cost)
        return -INFINITY; /* not even certainty about all its rows would pay for it */
    /* The other rows gain too, once the base weights follow; ranges would else crowd out rules of many rows.
     * That guess is too high past half of the rows, and for more than two values. */
    const struct examples *examples = merits->examples;
    const bool counts_others = examples->scale_count > 0 && examples->value_count == 2;
    const double share = counts_others ? (double)support / (double)examples->rows : 0;
    return rating_of(beam->prices, itemset, merits_saving(merits, tally) / (1 - MIN(share, 0.5)) - cost);
}

/* The candidate borrows the itemset. */
static struct rule_candidate judge(const struct beam *beam, struct itemset itemset, const double *tally)
{
    const uint64_t support = tally_support(beam->merits, tally);
    return (struct rule_candidate){itemset, support, tally[TALLY_FINGERPRINT],
                                   merit_of(beam, itemset, support, tally)};
}

static void offer(const struct beam *beam, struct finds *finds, struct rule_candidate candidate)
{
    if (candidate.merit < finds->least_merit || isinf(candidate.merit))
        return;
    push_copy(finds->candidates, candidate);
    if (finds->candidates->count / 2 < beam->most_found)
        return;
    keep_best(finds->candidates, beam->most_found);
    if (finds->candidates->count == beam->most_found)
        finds->least_merit = finds->candidates->at[beam->most_found - 1].merit;
}

/* Of the ranges that open in one direction, only the best is offered: its neighbours would fill the beam.
 * `sums` have the tallies of single values, and `whole` that of the parent, followed by room for one more. */
static void offer_range(const struct beam *beam, struct finds *finds, struct itemset parent,
                        const struct scale *scale, bool is_below, struct scratch scratch)
{
    const size_t stride = beam->merits->stride;
    double *whole = scratch.sums + items_count(beam->merits->examples->distinct->items) * stride;
    double *sum = memset(whole + stride, 0, stride * sizeof *sum);
    struct rule_candidate best = {.merit = -INFINITY};
    uint32_t best_literal = 0;
    for (uint32_t step = 0; step + 1 < scale->count; step++) {
        const uint32_t value = is_below ? step : scale->count - 1 - step;
        const uint32_t literal =
            literal_present(scale->first + (is_below ? scale->count + value + 1 : value));
        const double *tally = scratch.sums + (scale->first + value) * stride;
        SIMD_PICK(matrix_kernels)->add_scaled(sum, tally, 1, stride);
        if (sum[TALLY_FINGERPRINT] == whole[TALLY_FINGERPRINT])
            break;
        const struct rule_candidate candidate =
            judge(beam, itemset_with(parent, literal, scratch.literals), sum);
        if (candidate.merit > best.merit) {
            best = candidate;
            best_literal = literal;
        }
    }
    best.itemset = itemset_with(parent, best_literal, scratch.literals); /* later steps overwrote it */
    offer(beam, finds, best);
}

/* Offers the parent with each item that tells its rows apart. */
static void extend(void *context, size_t index, uint32_t thread)
{
    const struct beam *beam = context;
    if (halt_requested() != HALT_NONE)
        return;
    const struct merits *merits = beam->merits;
    const struct dataset *data = merits->examples->distinct;
    const struct scratch scratch = beam->scratches[thread];
    const struct itemset parent = beam->parents[index].itemset;
    const struct indices cover = examples_cover(merits->examples, parent, thread);
    const uint32_t item_count = items_count(data->items);
    double *whole = scratch.sums + item_count * merits->stride;
    double *without = whole + merits->stride;
    tally_of_cover(merits, cover, whole);
    SIMD_PICK(softmax_kernels)->scatter(data, cover, merits->tallies, merits->stride, scratch.sums);

    struct finds finds = {&beam->found[index], -INFINITY};
    for (uint32_t i = 0; i < merits->examples->scale_count; i++) {
        const struct scale *scale = &merits->examples->scales[i];
        offer_range(beam, &finds, parent, scale, false, scratch);
        offer_range(beam, &finds, parent, scale, true, scratch);
        memset(scratch.sums + scale->first * merits->stride, 0,
               scale->count * merits->stride * sizeof(double));
    }
    for (uint32_t item = 0; item < merits->examples->first_range; item++) {
        double *with = scratch.sums + item * merits->stride;
        if (with[TALLY_FINGERPRINT] == 0)
            continue;
        if (with[TALLY_FINGERPRINT] < whole[TALLY_FINGERPRINT]) {
            offer(beam, &finds,
                  judge(beam, itemset_with(parent, literal_present(item), scratch.literals), with));
            for (size_t i = 0; beam->space->absent && i < merits->stride; i++)
                without[i] = whole[i] - with[i];
            if (beam->space->absent)
                offer(beam, &finds,
                      judge(beam, itemset_with(parent, literal_absent(item), scratch.literals), without));
        }
        memset(with, 0, merits->stride * sizeof *with);
    }
}

static void offer_itself(const struct beam *beam, struct finds *finds, struct itemset itemset,
                         uint32_t thread)
{
    const struct merits *merits = beam->merits;
    double *tally =
        beam->scratches[thread].sums + items_count(merits->examples->distinct->items) * merits->stride;
    tally_of_cover(merits, examples_cover(merits->examples, itemset, thread), tally);
    offer(beam, finds, judge(beam, itemset, tally));
}

static void judge_listed(void *context, size_t part, uint32_t thread)
{
    const struct beam *beam = context;
    const struct itemset_table *listed = beam->space->listed;
    struct finds finds = {&beam->found[part], -INFINITY};
    const size_t end = MIN((part + 1) * LISTED_AT_ONCE, listed->count);
    for (size_t i = part * LISTED_AT_ONCE; i < end && halt_requested() == HALT_NONE; i++) {
        const struct itemset itemset = itemset_table_get(listed, i);
        if (itemset.size <= beam->space->max_size)
            offer_itself(beam, &finds, itemset, thread);
    }
}

/* Offers the first parent without one of its items, and with any other in that one's place. */
static void vary(void *context, size_t index, uint32_t thread)
{
    const struct beam *beam = context;
    struct finds finds = {&beam->found[index], -INFINITY};
    offer_itself(beam, &finds, beam->parents[index].itemset, thread);
    extend(context, index, thread);
}

static void append_copies(struct rule_candidates *to, const struct rule_candidates *from, size_t most)
{
    for (size_t i = 0; i < MIN(from->count, most); i++)
        push_copy(to, from->at[i]);
}

/* The best `most` of what the tasks find. */
static struct rule_candidates collect(struct beam *beam, parallel_task *task,
                                      const struct rule_candidate *parents, size_t count, size_t most)
{
    beam->parents = parents;
    beam->most_found = most;
    beam->found = allocate(count, sizeof *beam->found);
    parallel_for(count, task, beam);
    struct rule_candidates all = {0};
    for (size_t i = 0; i < count; i++) {
        append_copies(&all, &beam->found[i], SIZE_MAX);
        rule_candidates_free(&beam->found[i]);
    }
    free(beam->found);
    keep_best(&all, most);
    return all;
}

static size_t affordable_singles(const struct beam *beam, const struct rule_candidates *singles)
{
    const struct examples *examples = beam->merits->examples;
    const struct dataset *data = examples->distinct;
    const double lanes = (double)beam->merits->stride / LANES;
    const double work_per_row = lanes * (double)data->starts[data->row_count] / (double)examples->rows;
    double work = 0;
    size_t count = 0;
    while (count < singles->count && (count < beam->width || work < PAIR_WORK * (double)beam->width))
        work += work_per_row * (double)singles->at[count++].support + items_count(data->items);
    return count;
}

/* Adds the best of `more` to `best`. True if one of them is the new first. */
static bool improves(struct rule_candidates *best, const struct rule_candidates *more, size_t width)
{
    const double before = best->count > 0 ? best->at[0].merit : -INFINITY;
    append_copies(best, more, width);
    keep_best(best, width);
    return best->count > 0 && best->at[0].merit > before;
}

static struct rule_candidates grow_itemsets(struct beam *beam)
{
    const struct rule_candidate empty = {0};
    struct rule_candidates best = {0};
    struct rule_candidates level = collect(beam, extend, &empty, 1, SIZE_MAX);
    cut_to(&level, affordable_singles(beam, &level));
    for (uint32_t size = 1, failures = 0;; size++) {
        failures = improves(&best, &level, beam->width) ? 0 : failures + 1;
        if (failures == PATIENCE || size == beam->space->max_size)
            break;
        const struct rule_candidates next = collect(beam, extend, level.at, level.count, beam->width);
        rule_candidates_free(&level);
        level = next;
    }
    rule_candidates_free(&level);
    return best;
}

/* An item that led the way to the best itemset may be of no use in it, or not the best in its place. */
static bool vary_best(struct beam *beam, struct rule_candidates *best)
{
    if (best->count == 0 || best->at[0].itemset.size < 2)
        return false;
    const struct itemset whole = best->at[0].itemset;
    struct rule_candidates parts = {0};
    for (uint32_t left_out = 0; left_out < whole.size; left_out++) {
        push_copy(&parts, best->at[0]);
        struct itemset *part = &parts.at[left_out].itemset;
        memmove(part->literals + left_out, part->literals + left_out + 1,
                (--part->size - left_out) * sizeof(uint32_t));
    }
    struct rule_candidates varied = collect(beam, vary, parts.at, parts.count, beam->width);
    const bool is_better = improves(best, &varied, beam->width);
    rule_candidates_free(&varied);
    rule_candidates_free(&parts);
    return is_better;
}

struct rule_candidates beam_search(const struct merits *merits, const struct prices *prices,
                                   const struct rule_space *space, size_t width)
{
    const struct dataset *data = merits->examples->distinct;
    const uint64_t pass = (uint64_t)data->starts[data->row_count] * (merits->stride / LANES);
    width = MAX(width / (size_t)MIN(pass / WIDE_PASS + 1, 4), 1);
    const size_t item_count = items_count(data->items);
    const size_t sum_count = (item_count + 2) * merits->stride;
    const uint64_t min_support = share_of(space->min_support, merits->examples->rows);
    struct beam beam = {.merits = merits,
                        .prices = prices,
                        .space = space,
                        .least_support = MAX(min_support, 1),
                        .width = width,
                        .scratches = allocate(threads_count(), sizeof(struct scratch))};
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        beam.scratches[thread] = (struct scratch){allocate_aligned(sum_count, sizeof(double)),
                                                  allocate(item_count + 1, sizeof(uint32_t))};
        memset(beam.scratches[thread].sums, 0, sum_count * sizeof(double));
    }
    struct rule_candidates best =
        space->listed != NULL
            ? collect(&beam, judge_listed, NULL, space->listed->count / LISTED_AT_ONCE + 1, width)
            : grow_itemsets(&beam);
    while (space->listed == NULL && vary_best(&beam, &best))
        continue;
    for (uint32_t thread = 0; thread < threads_count(); thread++) {
        free(beam.scratches[thread].sums);
        free(beam.scratches[thread].literals);
    }
    free(beam.scratches);
    return best;
}
