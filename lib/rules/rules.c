#include "rules/rules.h"

#include "base/memory.h"
#include "data/row_sort.h"

#include <math.h>
#include <string.h>

void rules_free(struct rules *rules)
{
    if (rules == NULL)
        return;
    for (uint32_t r = 0; r < rules->count; r++) {
        free(rules->at[r].itemset.literals);
        free(rules->at[r].weights);
    }
    for (size_t kind = 0; kind < CAUTION_KINDS; kind++)
        free(rules->cautions[kind]);
    free(rules->cuts);
    free(rules->places);
    free(rules->at);
    free(rules->base_weights);
    free(rules->supports);
    target_free(&rules->target);
    items_free(rules->items);
    free(rules);
}

uint32_t commonest(const uint64_t *supports, uint32_t value_count)
{
    uint32_t best = 0;
    for (uint32_t value = 1; value < value_count; value++)
        best = supports[value] > supports[best] ? value : best;
    return best;
}

struct prediction prediction_new(const struct rules *rules)
{
    const uint32_t item_count = items_count(rules->items);
    const struct prediction prediction = {.matched.at = allocate(rules->count, sizeof(uint32_t)),
                                          .log_probabilities =
                                              allocate(rules->target.value_count, sizeof(double)),
                                          .has_item = allocate(item_count, sizeof(bool)),
                                          .first_of_item = allocate((size_t)item_count + 1, sizeof(uint32_t)),
                                          .next_of_rule = allocate(rules->count, sizeof(uint32_t))};
    for (uint32_t r = 0; r < rules->count; r++) {
        const uint32_t literal = rules->at[r].itemset.literals[0];
        const uint32_t item = literal_is_absent(literal) ? item_count : literal_item(literal);
        prediction.next_of_rule[r] = prediction.first_of_item[item];
        prediction.first_of_item[item] = r + 1;
    }
    return prediction;
}

void prediction_free(struct prediction *prediction)
{
    free(prediction->matched.at);
    free(prediction->log_probabilities);
    free(prediction->has_item);
    free(prediction->first_of_item);
    free(prediction->next_of_rule);
}

static void mark_items(bool *has_item, struct row row, bool mark)
{
    for (uint32_t i = 0; i < row.size; i++)
        has_item[row.items[i]] = mark;
}

static bool matches(const bool *has_item, struct itemset itemset)
{
    uint32_t met = 0;
    for (uint32_t i = 0; i < itemset.size; i++)
        met += has_item[literal_item(itemset.literals[i])] != literal_is_absent(itemset.literals[i]);
    return met == itemset.size;
}

static void match_rules(const struct rules *rules, struct row row, struct prediction *prediction)
{
    mark_items(prediction->has_item, row, true);
    prediction->matched.count = 0;
    for (uint32_t i = 0; i <= row.size; i++) {
        uint32_t rank = prediction->first_of_item[i < row.size ? row.items[i] : items_count(rules->items)];
        for (; rank > 0; rank = prediction->next_of_rule[rank - 1]) {
            if (matches(prediction->has_item, rules->at[rank - 1].itemset))
                indices_push(&prediction->matched, rank - 1);
        }
    }
    sort_row(prediction->matched.at, prediction->matched.count, rules->count);
    mark_items(prediction->has_item, row, false);
}

/* The place of the largest score but that at `except`, unless there is no other; of equals, the first. */
static uint32_t largest(const double *scores, uint32_t count, uint32_t except)
{
    uint32_t best = except == 0 && count > 1 ? 1 : 0;
    for (uint32_t i = best + 1; i < count; i++)
        best = i != except && scores[i] > scores[best] ? i : best;
    return best;
}

void rules_predict(const struct rules *rules, struct row row, struct prediction *prediction)
{
    const uint32_t count = rules->target.value_count;
    double *scores = memcpy(prediction->log_probabilities, rules->base_weights, count * sizeof *scores);
    match_rules(rules, row, prediction);
    for (uint32_t i = 0; i < prediction->matched.count; i++) {
        for (uint32_t value = 0; value < count; value++)
            scores[value] += rules->at[prediction->matched.at[i]].weights[value];
    }
    prediction->value = largest(scores, count, count);
    prediction->runner_up = largest(scores, count, prediction->value);

    const double best = scores[prediction->value];
    double others = 0;
    for (uint32_t value = 0; value < count; value++)
        others += value != prediction->value ? exp(scores[value] - best) : 0;
    const double log_sum = log1p(others);
    for (uint32_t value = 0; value < count; value++)
        scores[value] = scores[value] - best - log_sum;
}
