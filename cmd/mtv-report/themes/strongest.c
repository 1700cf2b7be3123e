#include "mtv-report/themes/strongest.h"

#include "base/memory.h"
#include "mtv-report/themes/thresholds.h"

#include <math.h>

static double frequency_of_rest(const struct evidence *evidence, const struct entry *entry,
                                struct itemset given)
{
    const struct itemset rest = itemset_difference(entry->itemset, given);
    const double frequency = evidence_frequency(evidence, rest);
    free(rest.literals);
    return frequency;
}

struct choice {
    uint32_t literals[2];
    uint32_t size;
    double confidence, baseline, strength;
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
    const double cost = (choice.size - 1) * SECOND_ITEM_COST;
    if ((entry_is_rare(entry) ? 0 : choice.confidence) - cost <= best->strength)
        return; /* it cannot win, so the rest need not be counted */
    choice.baseline = frequency_of_rest(evidence, entry, given);
    const double lift = choice.baseline > 0 ? choice.confidence / choice.baseline : NAN;
    choice.strength = (entry_is_rare(entry) ? -lift : choice.confidence * (1 - 1 / lift)) - cost;
    if (choice.strength > best->strength + LEAST_ADVANTAGE)
        *best = choice;
}

struct association strongest_association(const struct evidence *evidence, const struct entry *entry)
{
    const struct itemset itemset = entry->itemset;
    const uint32_t *rarest = entry->rarest_first;
    const uint32_t tried = itemset.size > 1 ? itemset.size : 0;
    struct choice best = {.strength = -INFINITY};
    for (uint32_t i = 0; i < tried; i++)
        try_rule(evidence, entry, rarest[i], rarest[i], &best);
    /* A model knows the frequencies of single items exactly. Its estimates for pairs make rules too sure. */
    for (uint32_t i = 0; evidence->counter != NULL && itemset.size > 2 && i < tried; i++) {
        for (uint32_t j = 0; j < i; j++)
            try_rule(evidence, entry, rarest[i], rarest[j], &best);
    }
    if (best.size == 0)
        return (struct association){.confidence = NAN, .baseline = NAN};
    const struct itemset given = {best.literals, best.size};
    return (struct association){itemset_copy(given), itemset_difference(itemset, given), best.confidence,
                                best.baseline};
}
