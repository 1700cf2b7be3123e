#include "mtv-report/themes/strongest.h"

#include "base/memory.h"
#include "mtv-report/themes/thresholds.h"

#include <math.h>

static struct itemset without(struct itemset whole, struct itemset part)
{
    struct itemset rest = {allocate(whole.size, sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < whole.size; i++) {
        if (!itemset_has(part, whole.literals[i]))
            rest.literals[rest.size++] = whole.literals[i];
    }
    return rest;
}

static double lift_of(const struct evidence *evidence, const struct entry *entry, struct itemset given,
                      double confidence)
{
    const struct itemset rest = without(entry->itemset, given);
    const double frequency = evidence_frequency(evidence, rest);
    free(rest.literals);
    return frequency > 0 ? confidence / frequency : NAN;
}

struct choice {
    uint32_t literals[2];
    uint32_t size;
    double confidence, strength;
};

static void try_rule(const struct evidence *evidence, const struct entry *entry, uint32_t first,
                     uint32_t second, struct choice *best)
{
    struct choice choice = {.literals = {MIN(first, second), MAX(first, second)},
                            .size = first == second ? 1 : 2};
    const struct itemset given = {choice.literals, choice.size};
    const double frequency = evidence_frequency(evidence, given);
    if (frequency <= 0)
        return;
    choice.confidence = fmin(entry->frequency / frequency, 1);
    const double lift = lift_of(evidence, entry, given, choice.confidence);
    choice.strength = entry_is_rare(entry) ? -lift : choice.confidence * (1 - 1 / lift);
    choice.strength -= (choice.size - 1) * SECOND_ITEM_COST;
    if (choice.strength > best->strength + LEAST_ADVANTAGE)
        *best = choice;
}

struct association strongest_association(const struct evidence *evidence, const struct entry *entry)
{
    const struct itemset itemset = entry->itemset;
    const uint32_t *rarest = entry->rarest_first;
    const uint32_t tried = itemset.size > 1 ? MIN(itemset.size, MOST_TRIED) : 0;
    struct choice best = {.strength = -INFINITY};
    for (uint32_t i = 0; i < tried; i++)
        try_rule(evidence, entry, rarest[i], rarest[i], &best);
    /* A model knows the frequencies of single items exactly. Its estimates for pairs make rules too sure. */
    for (uint32_t i = 0; evidence->counter != NULL && itemset.size > 2 && i < tried; i++) {
        for (uint32_t j = 0; j < i; j++)
            try_rule(evidence, entry, rarest[i], rarest[j], &best);
    }
    if (best.size == 0)
        return (struct association){.confidence = NAN, .lift = NAN};
    const struct itemset given = {best.literals, best.size};
    return (struct association){itemset_copy(given), without(itemset, given), best.confidence,
                                lift_of(evidence, entry, given, best.confidence)};
}
