#include "mtv-report/themes/themes.h"

#include "base/memory.h"
#include "model/add_constraints.h"
#include "mtv-report/themes/along.h"
#include "mtv-report/themes/fold.h"
#include "mtv-report/themes/news.h"
#include "mtv-report/themes/sizes.h"
#include "mtv-report/themes/skipped.h"
#include "mtv-report/themes/split.h"
#include "mtv-report/themes/thresholds.h"

struct judge {
    struct report *report; /* its themes are in the order of their leads until all entries are judged */
    struct evidence evidence;
    struct size_model *sizes; /* NULL if sizes are unknown, part of the background, or no cause */
    double *given;            /* by item: its frequency in the rows of the entry at hand */
};

static uint32_t *order_by_rarity(const struct evidence *evidence, struct itemset itemset)
{
    uint32_t *order = pool_allocate(itemset.size, sizeof *order);
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t literal = itemset.literals[i];
        uint32_t place = i;
        for (;
             place > 0 && evidence_literal(evidence, order[place - 1]) > evidence_literal(evidence, literal);
             place--)
            order[place] = order[place - 1];
        order[place] = literal;
    }
    return order;
}

/* The rank of the theme that the entry repeats most closely, or 0. */
static uint32_t closest_theme(const struct judge *judge, const struct entry *entry)
{
    uint32_t closest = 0;
    double best = 0;
    for (uint32_t t = 0; t < judge->report->theme_count; t++) {
        const double value = closeness(&judge->evidence, entry, judge->given, judge->report->themes[t].lead);
        if (value > best) {
            best = value;
            closest = t + 1;
        }
    }
    return closest;
}

static struct cause size_as_cause(const struct judge *judge, const struct entry *entry,
                                  struct company company)
{
    if (judge->sizes == NULL)
        return (struct cause){.certainty = 1};
    const struct size_effect effect = size_model_effect(judge->sizes, entry->itemset);
    /* Only a count can show that: a model knows too few of the items in large rows. */
    const bool has_small_rows = judge->report->dataset != NULL && !entry_is_rare(entry) &&
                                company.mean_size * SMALL_ROWS < effect.mean_size;
    return (struct cause){effect.log_lift, effect.certainty * (has_small_rows ? SMALL_ROWS : 1),
                          company.bystanders};
}

/* Fills in what follows from the entry's itemset and frequency. */
static void measure_entry(const struct evidence *evidence, struct entry *entry)
{
    entry->chance = exp(evidence_log_chance(evidence, entry->itemset));
    entry->rarest_first = order_by_rarity(evidence, entry->itemset);
    entry->rule = strongest_association(evidence, entry);
}

/* A copy of the entry less its padding. */
static struct entry *core_of(const struct judge *judge, const struct entry *entry)
{
    struct entry *core = pool_adopt(duplicate(entry, 1, sizeof *entry), free);
    core->itemset = without_padding(judge->report, &judge->evidence, entry);
    if (core->itemset.size < entry->itemset.size) {
        core->frequency = evidence_frequency(&judge->evidence, core->itemset);
        measure_entry(&judge->evidence, core);
    }
    return core;
}

/* The role of an entry that departs from chance. A lead becomes the next theme. */
static enum role place_entry(const struct judge *judge, struct entry *entry)
{
    const struct evidence *evidence = &judge->evidence;
    struct report *report = judge->report;
    if (!departs_from_chance(evidence, entry))
        return ROLE_CORRECTION;
    if (is_explained_by(evidence, entry,
                        (struct cause){skips_log_lift(report, evidence, entry->itemset), 1, 0}))
        return ROLE_SKIPPED;
    /* Among small orders, the real pairs take up the larger rows, and leave all others rarer still. */
    if (report->has_small_orders && judge->sizes != NULL && entry_is_rare(entry))
        return ROLE_SIZE;
    struct company company = {0};
    if (entry_is_rare(entry)) {
        company.along = items_apart(report, entry);
    } else {
        evidence_given(evidence, entry->itemset, judge->given);
        company = items_along(evidence, judge->sizes, entry, judge->given);
    }
    entry->along = pooled(company.along);
    entry->theme = closest_theme(judge, entry);
    const struct cause size = size_as_cause(judge, entry, company);
    if (entry->theme > 0) {
        report->themes[entry->theme - 1].gain += gain_beyond(entry, size);
        return ROLE_DETAIL;
    }
    if (is_explained_by(evidence, entry, size))
        return ROLE_SIZE;
    struct association claim;
    if (!claim_find(report, evidence, entry, &claim))
        return ROLE_CORRECTION;
    report->themes[report->theme_count++] = (struct theme){entry, claim, gain_beyond(entry, size)};
    entry->theme = report->theme_count;
    return ROLE_LEAD;
}

static int best_first(const void *left, const void *right)
{
    const struct theme *a = left;
    const struct theme *b = right;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    return (a->lead->rank > b->lead->rank) - (a->lead->rank < b->lead->rank);
}

static void rank_themes(struct report *report)
{
    qsort(report->themes, report->theme_count, sizeof *report->themes, best_first);
    uint32_t *ranks = pool_allocate((size_t)report->theme_count + 1, sizeof *ranks);
    for (uint32_t t = 0; t < report->theme_count; t++) {
        ranks[report->themes[t].lead->theme] = t + 1;
        report->themes[t].lead->theme = t + 1;
    }
    for (uint32_t i = 0; i < report->entry_count; i++)
        report->entries[i].theme = ranks[report->entries[i].theme];
}

static void judge_entries(struct judge *judge)
{
    struct report *report = judge->report;
    const struct evidence *evidence = &judge->evidence;
    for (uint32_t i = 0; i < report->entry_count; i++) {
        struct entry *entry = &report->entries[i];
        measure_entry(evidence, entry);
        entry->role = is_correction(evidence, entry) ? ROLE_CORRECTION : ROLE_LEAD;
    }
    if ((report->model->background & (BACKGROUND_ITEMS | BACKGROUND_SIZES)) == BACKGROUND_ITEMS) {
        report->lacks_sizes = evidence->margins.sizes == NULL;
        if (!report->lacks_sizes && sizes_vary_by_themselves(report, evidence))
            judge->sizes = size_model_new(report->model->items, &evidence->margins);
    }
    report->has_small_orders = margins_show_small_orders(&evidence->margins, report->model->items);
    judge->given = pool_allocate(evidence->item_count, sizeof *judge->given);
    report->themes = pool_allocate(report->entry_count, sizeof *report->themes);
    for (uint32_t i = 0; i < report->entry_count; i++) {
        struct entry *entry = &report->entries[i];
        if (entry->role == ROLE_CORRECTION)
            continue;
        struct entry *core = core_of(judge, entry);
        entry->role = place_entry(judge, core);
        entry->theme = core->theme;
    }
}

bool themes_find(struct report *report, struct error *error)
{
    struct model *background = model_without_summary(report->model, error);
    if (background == NULL)
        return false;
    struct judge judge = {.report = report,
                          .evidence = evidence_of(report->model, background, report->dataset)};
    skips_find(report, &judge.evidence);
    judge_entries(&judge);
    rank_themes(report);
    evidence_free(&judge.evidence);
    return true;
}
