#include "mtv-report/themes/themes.h"

#include "base/memory.h"
#include "model/add_constraints.h"
#include "mtv-report/themes/along.h"
#include "mtv-report/themes/dispersion.h"
#include "mtv-report/themes/fold.h"
#include "mtv-report/themes/news.h"
#include "mtv-report/themes/sizes.h"
#include "mtv-report/themes/skipped.h"
#include "mtv-report/themes/strongest.h"
#include "mtv-report/themes/thresholds.h"

#include <math.h>

struct judge {
    struct report *report; /* its themes are in the order of their leads until all entries are judged */
    struct evidence evidence;
    struct size_model *sizes; /* NULL if sizes are unknown, part of the background, or no cause */
    double *given;            /* by item: its frequency in the rows of the entry at hand */
};

/* In other data than the model's, items have other frequencies, and chance must follow them. */
static double log_shift(const struct evidence *evidence, struct itemset itemset)
{
    double shift = 0;
    for (uint32_t i = 0; (evidence->model->background & BACKGROUND_ITEMS) != 0 && i < itemset.size; i++) {
        const uint32_t literal = itemset.literals[i];
        const double frequency = evidence->model->margins.frequencies[literal_item(literal)];
        const double fitted = literal_is_absent(literal) ? 1 - frequency : frequency;
        if (fitted > 0)
            shift += log(evidence_literal(evidence, literal) / fitted);
    }
    return shift;
}

static bool estimate_chances(struct report *report, const struct evidence *evidence, struct error *error)
{
    struct model *background = model_without_summary(report->model, error);
    if (background == NULL)
        return false;
    struct itemset *itemsets = allocate(report->entry_count, sizeof *itemsets);
    double *logs = allocate(report->entry_count, sizeof *logs);
    for (uint32_t i = 0; i < report->entry_count; i++)
        itemsets[i] = report->entries[i].itemset;
    struct estimator *estimator = estimator_new();
    estimate_logs(estimator, background, itemsets, report->entry_count, logs);
    for (uint32_t i = 0; i < report->entry_count; i++)
        report->entries[i].chance = fmin(exp(logs[i] + log_shift(evidence, itemsets[i])), 1);
    estimator_free(estimator);
    free(logs);
    free(itemsets);
    model_free(background);
    return true;
}

static uint32_t *order_by_rarity(const struct evidence *evidence, struct itemset itemset)
{
    uint32_t *order = allocate(itemset.size, sizeof *order);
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

/* Decides whether an entry that departs from chance leads a theme. */
static void place_entry(const struct judge *judge, struct entry *entry)
{
    const struct evidence *evidence = &judge->evidence;
    struct report *report = judge->report;
    if (is_explained_by(evidence, entry,
                        (struct cause){skips_log_lift(report, evidence, entry->itemset), 1, 0})) {
        entry->role = ROLE_SKIPPED;
        return;
    }
    struct company company = {0};
    if (entry_is_rare(entry)) {
        company.along = items_apart(report, entry);
    } else {
        evidence_given(evidence, entry->itemset, judge->given);
        company = items_along(evidence, judge->sizes, entry, judge->given);
    }
    entry->along = company.along;
    entry->theme = closest_theme(judge, entry);
    const struct cause size = size_as_cause(judge, entry, company);
    if (entry->theme > 0) {
        entry->role = ROLE_DETAIL;
        report->themes[entry->theme - 1].gain += gain_beyond(entry, size);
    } else if (is_explained_by(evidence, entry, size)) {
        entry->role = ROLE_SIZE;
    } else if (is_coincidence(evidence, entry, report)) {
        entry->role = ROLE_CORRECTION;
    } else {
        report->themes[report->theme_count++] = (struct theme){entry, gain_beyond(entry, size)};
        entry->theme = report->theme_count;
    }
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
    uint32_t *ranks = allocate((size_t)report->theme_count + 1, sizeof *ranks);
    for (uint32_t t = 0; t < report->theme_count; t++)
        ranks[report->themes[t].lead->theme] = t + 1;
    for (uint32_t i = 0; i < report->entry_count; i++)
        report->entries[i].theme = ranks[report->entries[i].theme];
    free(ranks);
}

static void judge_entries(struct judge *judge)
{
    struct report *report = judge->report;
    const struct evidence *evidence = &judge->evidence;
    if ((report->model->background & (BACKGROUND_ITEMS | BACKGROUND_SIZES)) == BACKGROUND_ITEMS) {
        report->lacks_sizes = evidence->margins.sizes == NULL;
        if (!report->lacks_sizes && sizes_vary_by_themselves(report, evidence))
            judge->sizes = size_model_new(report->model->items, &evidence->margins);
    }
    judge->given = allocate(evidence->item_count, sizeof *judge->given);
    report->themes = allocate(report->entry_count, sizeof *report->themes);
    for (uint32_t i = 0; i < report->entry_count; i++) {
        struct entry *entry = &report->entries[i];
        entry->rarest_first = order_by_rarity(evidence, entry->itemset);
        entry->rule = strongest_association(evidence, entry);
        entry->role = is_correction(evidence, entry) ? ROLE_CORRECTION : ROLE_LEAD;
    }
    for (uint32_t i = 0; i < report->entry_count; i++) {
        if (report->entries[i].role != ROLE_CORRECTION)
            place_entry(judge, &report->entries[i]);
    }
    free(judge->given);
    if (judge->sizes != NULL)
        size_model_free(judge->sizes);
}

bool themes_find(struct report *report, struct error *error)
{
    struct judge judge = {.report = report, .evidence = evidence_of(report->model, report->dataset)};
    const bool is_fitted = estimate_chances(report, &judge.evidence, error);
    if (is_fitted) {
        skips_find(report, &judge.evidence);
        judge_entries(&judge);
        rank_themes(report);
    }
    evidence_free(&judge.evidence);
    return is_fitted;
}
