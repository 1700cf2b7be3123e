#include "search/greedy/shortlist.h"

#include "base/heap.h"
#include "base/memory.h"
#include "model/merge/width_estimate.h"
#include "search/greedy/tuning.h"

uint64_t shortlist_discount(const struct shortlist_rules *rules, struct candidate *candidates, size_t count)
{
    struct itemset itemsets[WIDTH_BATCH] = {0};
    struct width_estimate estimates[WIDTH_BATCH];
    for (size_t i = 0; i < count; i++)
        itemsets[i] = candidates[i].counted.itemset;
    const uint64_t work = estimate_widths(rules->model, itemsets, count, estimates);
    for (size_t i = 0; i < count; i++) {
        const bool fits = estimates[i].width <= rules->width_limit + WIDTH_DOUBT;
        candidates[i].discount =
            fits ? discount_for(rules->model, itemsets[i].size, estimates[i].states / rules->width_limit) : 0;
    }
    return work;
}

static struct heap rank_children(const struct children *children, enum ranking ranking, double item_cost)
{
    struct heap heap = {reallocate(NULL, children->count, sizeof *heap.at), children->count, children->count};
    for (uint32_t i = 0; i < heap.count; i++) {
        const struct child child = children->at[i];
        const double cost = item_cost * (child.parent->counted.itemset.size + 1);
        heap.at[i] = (struct ranked){child.extension->merits[ranking] - cost, i, 0};
    }
    heap_arrange(&heap);
    return heap;
}

/* Itemsets move as the table grows. */
static void point_into(const struct itemset_table *seen, const uint32_t *numbers,
                       struct candidate *candidates, size_t count)
{
    for (size_t i = 0; i < count; i++)
        candidates[i].counted.itemset = itemset_table_get(seen, numbers[i]);
}

/* Lists the next batch of children that are not known to be too wide, and writes their numbers in `seen`. */
static void take_batch(const struct shortlist_rules *rules, const struct children *children,
                       struct heap *left, struct shortlist *list, uint32_t *numbers)
{
    uint32_t *space = reallocate(NULL, items_count(rules->model->items), sizeof *space);
    for (const size_t end = list->candidates.count + WIDTH_BATCH;
         left->count > 0 && list->candidates.count < end;) {
        struct candidate candidate = candidate_of_child(children->at[heap_pop(left).index], space);
        const size_t number = list->seen.count;
        list->work += NANOSECONDS_PER_SHORTLISTED;
        if (itemset_table_add(&list->seen, candidate.counted.itemset) != number)
            continue;
        const enum verdict verdict = pool_verdict(rules->pool, candidate.counted.itemset);
        candidate.is_untried = verdict == UNTRIED;
        numbers[list->candidates.count] = (uint32_t)number;
        if (verdict != TOO_WIDE)
            candidates_push(&list->candidates, candidate);
        else
            list->too_wide += candidate_must_pay(&candidate, rules->model);
    }
    free(space);
}

/* A discount only lowers an estimate, so children are taken best first, a batch at a time. */
struct shortlist shortlist_select(const struct shortlist_rules *rules, const struct children *children,
                                  enum ranking ranking)
{
    const double item_cost = model_item_cost(rules->model);
    const size_t most = MIN(rules->wanted * MOST_PER_WANTED, children->count);
    struct heap left = rank_children(children, ranking, item_cost);
    struct shortlist list = {.work = NANOSECONDS_PER_RANKED * left.count};
    struct candidates *candidates = &list.candidates;
    uint32_t *numbers = reallocate(NULL, most + WIDTH_BATCH, sizeof *numbers);
    for (size_t found = 0, done = 0; left.count > 0 && found < rules->wanted && done < most;) {
        take_batch(rules, children, &left, &list, numbers);
        point_into(&list.seen, numbers + done, candidates->at + done, candidates->count - done);
        list.work += shortlist_discount(rules, candidates->at + done, candidates->count - done);
        for (; done < candidates->count; done++) {
            const struct candidate *candidate = &candidates->at[done];
            const double cost = item_cost * candidate->counted.itemset.size;
            found += candidate->discount > 0 && candidate->is_untried;
            list.too_wide += candidate->discount == 0 && candidate_must_pay(candidate, rules->model);
            heap_push(&list.order,
                      (struct ranked){candidate_estimate(candidate, ranking, cost), (uint32_t)done, 0});
        }
    }
    point_into(&list.seen, numbers, candidates->at, candidates->count);
    list.best_estimate = list.order.count > 0 ? list.order.at[0].priority : -INFINITY;
    heap_sort(&list.order);
    free(numbers);
    free(left.at);
    return list;
}

void shortlist_free(struct shortlist *list)
{
    free(list->candidates.at);
    free(list->order.at);
    itemset_table_free(&list->seen);
}
