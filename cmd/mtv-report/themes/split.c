#include "mtv-report/themes/split.h"

#include "base/memory.h"
#include "mtv-report/themes/skipped.h"
#include "mtv-report/themes/thresholds.h"

static struct itemset rest_of(struct itemset whole, struct itemset part)
{
    return pooled(itemset_difference(whole, part));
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
    const struct itemset rest = itemset_difference(entry->itemset, given);
    choice.baseline = evidence_frequency(evidence, rest);
    free(rest.literals);
    const double lift = choice.baseline > 0 ? choice.confidence / choice.baseline : NAN;
    choice.strength = (entry_is_rare(entry) ? -lift : choice.confidence * (1 - 1 / lift)) - cost;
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
        return (struct association){.confidence = NAN, .baseline = NAN};
    const struct itemset given = {best.literals, best.size};
    return (struct association){pooled(itemset_copy(given)), rest_of(itemset, given), best.confidence,
                                best.baseline};
}

/* Where the background has the items, `then` counts as often as it really occurs. */
static struct association split_at(const struct evidence *evidence, struct itemset whole, double frequency,
                                   struct itemset given)
{
    const struct itemset then = rest_of(whole, given);
    double log_baseline = evidence_log_chance(evidence, whole) - evidence_log_chance(evidence, given);
    if ((evidence->model->background & BACKGROUND_ITEMS) != 0)
        log_baseline += log(evidence_frequency(evidence, then)) - evidence_log_chance(evidence, then);
    const double support = evidence_frequency(evidence, given);
    const double confidence = support > 0 ? fmin(frequency / support, 1) : NAN;
    return (struct association){given, then, confidence, fmin(exp(log_baseline), 1)};
}

/* The logarithm of its lift, positive if it goes the entry's way; 0 if luck could have made it. */
static double strength_of(const struct evidence *evidence, const struct entry *entry,
                          struct association split)
{
    const double lift = association_lift(&split);
    const double rows = evidence_frequency(evidence, split.given) * (double)evidence->margins.rows;
    if (isnan(lift) ||
        !evidence_suffices(evidence, divergence_bits(rows, split.confidence, split.baseline), 1))
        return 0;
    return entry_is_rare(entry) ? -log(lift) : log(lift);
}

/* How strongly the others of `whole` bring the literal, beyond what skipped columns do. */
static double tie_of(const struct report *report, const struct evidence *evidence, const struct entry *entry,
                     struct itemset whole, uint32_t literal)
{
    struct association split = split_at(evidence, whole, evidence_frequency(evidence, whole),
                                        rest_of(whole, (struct itemset){&literal, 1}));
    const double skips =
        skips_log_lift(report, evidence, whole) - skips_log_lift(report, evidence, split.given);
    split.baseline = fmin(split.baseline * exp(skips), 1);
    return strength_of(evidence, entry, split);
}

struct itemset without_padding(const struct report *report, const struct evidence *evidence,
                               const struct entry *entry)
{
    struct itemset core = entry->itemset;
    if (core.size <= 2 || (evidence->model->background & BACKGROUND_ITEMS) == 0)
        return core;
    double strongest = 0;
    for (uint32_t i = 0; i < core.size; i++)
        strongest = fmax(strongest, tie_of(report, evidence, entry, core, core.literals[i]));
    const double least = fmin(log(SLIGHT), strongest / 2); /* among common items, all ties are slight */
    for (uint32_t i = entry->itemset.size; i-- > 0 && core.size > 2;) {
        if (tie_of(report, evidence, entry, core, entry->rarest_first[i]) < least)
            core = rest_of(core, (struct itemset){&entry->rarest_first[i], 1});
    }
    return core;
}

/* Whether it is no news that the two go together: one implies the other, or a theme so far has both. */
static bool are_bound(const struct report *report, const struct evidence *evidence, uint32_t a, uint32_t b)
{
    const struct itemset pair = {(uint32_t[]){MIN(a, b), MAX(a, b)}, 2};
    for (uint32_t t = 0; t < report->theme_count; t++) {
        const struct entry *lead = report->themes[t].lead;
        if (!entry_is_rare(lead) && itemset_includes(lead->itemset, pair))
            return true;
    }
    return evidence_frequency(evidence, pair) >=
           IMPLIED * fmin(evidence_literal(evidence, a), evidence_literal(evidence, b));
}

/* The literal and those of the itemset that are bound to it, also by way of others. */
static struct itemset block_of(const struct report *report, const struct evidence *evidence,
                               struct itemset itemset, uint32_t literal)
{
    struct itemset block = {pool_allocate(itemset.size, sizeof(uint32_t)), 1};
    block.literals[0] = literal;
    struct itemset rest = rest_of(itemset, block);
    for (uint32_t member = 0; member < block.size; member++) {
        for (uint32_t i = rest.size; i-- > 0;) {
            if (are_bound(report, evidence, block.literals[member], rest.literals[i])) {
                block.literals[block.size++] = rest.literals[i];
                rest.literals[i] = rest.literals[--rest.size];
            }
        }
    }
    sort_unique(block.literals, block.size);
    return block;
}

/* Sets a block against the rest. A split has the same lift both ways, and is read from its rarer side. A
 * model knows only the frequencies of single items exactly, so without data it is read from the rest. */
static struct association split_off(const struct evidence *evidence, const struct entry *entry,
                                    struct itemset block)
{
    const struct itemset rest = rest_of(entry->itemset, block);
    const bool is_from_block =
        evidence->counter != NULL && evidence_frequency(evidence, block) < evidence_frequency(evidence, rest);
    return split_at(evidence, entry->itemset, entry->frequency, is_from_block ? block : rest);
}

bool claim_find(const struct report *report, const struct evidence *evidence, const struct entry *entry,
                struct association *claim)
{
    /* The entry's rule is chosen against all rows. Among small orders, that can point the other way. */
    const bool is_contrary =
        entry->rule.given.size > 0 && (association_lift(&entry->rule) < 1) != entry_is_rare(entry);
    const struct itemset given = is_contrary ? (struct itemset){entry->rarest_first, 1} : entry->rule.given;
    const uint32_t size = entry->itemset.size;
    *claim = (struct association){.confidence = entry->frequency, .baseline = entry->chance};
    if (given.size == 0)
        return true;
    for (uint32_t i = 0; i < given.size; i++) {
        const struct itemset block = block_of(report, evidence, entry->itemset, given.literals[i]);
        if (!itemset_includes(given, block) && block.size < size && 2 * block.size >= size &&
            (evidence->counter != NULL || block.size + 1 == size)) {
            *claim = split_off(evidence, entry, block);
            return strength_of(evidence, entry, *claim) > 0;
        }
    }
    *claim = split_at(evidence, entry->itemset, entry->frequency, given);
    return (claim->confidence < claim->baseline) == entry_is_rare(entry);
}
