#include "mtv-report/themes/fold.h"

#include "base/memory.h"

#include <math.h>

static uint32_t count_shared(struct itemset a, struct itemset b)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < a.size; i++)
        count += itemset_has(b, a.literals[i]);
    return count;
}

/* An entry's pattern is its items and those that come along. */
static uint32_t pattern_size(const struct entry *entry)
{
    return entry->itemset.size + entry->along.size;
}

static uint32_t count_in_pattern(struct itemset itemset, const struct entry *entry)
{
    return count_shared(itemset, entry->itemset) + count_shared(itemset, entry->along);
}

static bool has_rival(const struct items *items, struct itemset itemset, uint32_t literal)
{
    const uint32_t attribute = items_attribute(items, literal_item(literal));
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t other = itemset.literals[i];
        if (other == (literal ^ 1) ||
            (attribute != NO_ATTRIBUTE && other != literal && !literal_is_absent(other | literal) &&
             items_attribute(items, literal_item(other)) == attribute))
            return true;
    }
    return false;
}

/* "Villagers seldom have no pet" is the flip side of "villagers keep dogs". */
static bool is_flip_side(const struct items *items, const struct entry *entry, const struct entry *lead)
{
    const struct itemset itemset = entry->itemset;
    if (count_in_pattern(itemset, lead) + 1 != itemset.size)
        return false;
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (has_rival(items, lead->itemset, itemset.literals[i]) ||
            has_rival(items, lead->along, itemset.literals[i]))
            return true;
    }
    return false;
}

/* Whether the two match this frequency of rows together. The bound spares most counts. */
static bool share_rows(const struct evidence *evidence, const struct entry *entry, const double *given,
                       const struct entry *lead, double least)
{
    for (uint32_t i = 0; i < lead->itemset.size; i++) {
        const uint32_t literal = lead->itemset.literals[i];
        if (!literal_is_absent(literal) && entry->frequency * given[literal_item(literal)] < least)
            return false;
    }
    return evidence_joint(evidence, entry->itemset, lead->itemset) >= least;
}

/* The least frequency of common rows at which two entries are one finding. Half of the rarer's rows will do
 * if their patterns are much alike, and the entry brings hardly an item of its own; or if it is mostly the
 * whole lead again, as with the fans of one more singer of a kind. Otherwise it takes half of the rows that
 * either has: neighbouring regions share many species, and are still two. */
static double least_common_rows(const struct entry *entry, const struct entry *lead, uint32_t inside,
                                uint32_t shared)
{
    const uint32_t outside = entry->itemset.size - inside;
    const bool is_alike = 2 * shared > MIN(pattern_size(entry), pattern_size(lead)) &&
                          outside <= MAX(entry->itemset.size / 4, 1);
    const bool repeats_lead = inside > 0 && count_in_pattern(lead->itemset, entry) == lead->itemset.size &&
                              2 * shared > pattern_size(entry);
    if (is_alike || repeats_lead)
        return fmin(entry->frequency, lead->frequency) / 2;
    return (entry->frequency + lead->frequency) / 3;
}

double closeness(const struct evidence *evidence, const struct entry *entry, const double *given,
                 const struct entry *lead)
{
    const struct itemset itemset = entry->itemset;
    const uint32_t inside = count_in_pattern(itemset, lead);
    const uint32_t shared = inside + count_in_pattern(entry->along, lead);
    if (shared == 0)
        return 0;
    bool is_detail;
    if (entry_is_rare(lead))
        is_detail =
            entry_is_rare(entry) && (inside == itemset.size || itemset_includes(itemset, lead->itemset));
    else if (entry_is_rare(entry))
        is_detail = is_flip_side(evidence->model->items, entry, lead);
    else
        is_detail = itemset_includes(lead->itemset, itemset) ||
                    share_rows(evidence, entry, given, lead, least_common_rows(entry, lead, inside, shared));
    return is_detail ? (double)shared / (pattern_size(entry) + pattern_size(lead) - shared) : 0;
}
