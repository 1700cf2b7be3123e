#include "mtv-report/themes/along.h"

#include "base/memory.h"
#include "mtv-report/themes/thresholds.h"

static bool exceeds(const struct evidence *evidence, const struct entry *entry, double share, double baseline)
{
    const double rows = entry->frequency * (double)evidence->margins.rows;
    return share * (1 - baseline) >= ALONG_RATIO * baseline * (1 - share) &&
           evidence_suffices(evidence, divergence_bits(rows, share, baseline), 1);
}

struct company items_along(const struct evidence *evidence, const struct size_model *sizes,
                           const struct entry *entry, const double *given)
{
    struct company company = {{NULL, 0}, 0, 0};
    for (uint32_t item = 0; item < evidence->item_count; item++)
        company.mean_size += given[item];
    size_t capacity = 0;
    for (uint32_t item = 0; item < evidence->item_count; item++) {
        const double share = given[item];
        if (share < ALONG_SHARE || itemset_has(entry->itemset, literal_present(item)))
            continue;
        const double overall = evidence->margins.frequencies[item];
        const double elsewhere = (overall - entry->frequency * share) / (1 - entry->frequency);
        if (share < ALONG_RATIO * elsewhere || !exceeds(evidence, entry, share, overall))
            continue;
        if (sizes != NULL &&
            !exceeds(evidence, entry, share, size_model_chance(sizes, item, company.mean_size))) {
            company.bystanders++;
        } else {
            RESERVE(company.along.literals, capacity, company.along.size + 1);
            company.along.literals[company.along.size++] = literal_present(item);
        }
    }
    return company;
}

static bool is_rare_pair(const struct entry *entry)
{
    const struct itemset itemset = entry->itemset;
    return itemset.size == 2 && !literal_is_absent(itemset.literals[0] | itemset.literals[1]) &&
           entry_is_rare(entry) && entry->role != ROLE_CORRECTION;
}

/* The literals that form a rare pair with `literal`, in the entries from `first` on. */
static struct itemset avoiders_of(const struct report *report, uint32_t first, uint32_t literal)
{
    struct itemset avoiders = {allocate(report->entry_count, sizeof(uint32_t)), 0};
    for (uint32_t i = first; i < report->entry_count; i++) {
        const struct itemset pair = report->entries[i].itemset;
        if (is_rare_pair(&report->entries[i]) && itemset_has(pair, literal))
            avoiders.literals[avoiders.size++] = pair.literals[pair.literals[0] == literal];
    }
    avoiders.size = sort_unique(avoiders.literals, avoiders.size);
    return avoiders;
}

struct itemset items_apart(const struct report *report, const struct entry *entry)
{
    if (!is_rare_pair(entry))
        return (struct itemset){NULL, 0};
    const struct itemset first = avoiders_of(report, entry->rank, entry->itemset.literals[0]);
    const struct itemset second = avoiders_of(report, entry->rank, entry->itemset.literals[1]);
    struct itemset both = {first.literals, 0};
    for (uint32_t i = 0; i < first.size; i++) {
        if (itemset_has(second, first.literals[i]))
            both.literals[both.size++] = first.literals[i];
    }
    free(second.literals);
    return both;
}
