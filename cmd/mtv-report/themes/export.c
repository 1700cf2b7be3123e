/* The JSON and the CSV of a summary; formats/report.md specifies them. */
#include "base/memory.h"
#include "mtv-report/themes/report.h"
#include "mtv-report/wording.h"

#include <math.h>

static void put_background(struct datum *data, const struct model *model)
{
    struct datum *list = put_list(data, "background");
    for (unsigned kind = 1; kind <= model->background; kind <<= 1) {
        if ((model->background & kind) != 0)
            put_word(list, NULL, background_name(kind));
    }
    list = put_list(data, "known");
    for (uint32_t i = 0; i < model->known_count; i++) {
        const struct constraint *known = &model->known[i];
        struct datum *object = put_itemset(put_object(list, NULL), model->items, known->itemset);
        if (constraint_is_rule(known))
            put_itemset(put_object(object, "implies"), model->items, known->consequent);
        put_number(object, constraint_is_rule(known) ? "confidence" : "frequency", known->frequency);
    }
}

/* What itemsets and themes share. */
static struct datum *put_entry(struct datum *list, const struct report *report, const struct entry *entry,
                               const struct theme *theme)
{
    const double expected = theme != NULL ? entry->chance : entry->expected;
    struct datum *object = put_object(list, NULL);
    put_number(object, "rank", theme != NULL ? entry->theme : entry->rank);
    put_itemset(object, report->model->items, entry->itemset);
    put_number(object, "support", round(report_rows_at(report, entry->frequency)));
    put_number(object, "frequency", entry->frequency);
    put_number(object, "expected", expected);
    put_number(object, "gain", theme != NULL ? theme->gain : entry->gain);
    put_number(object, "expected_support", report_rows_at(report, expected));
    put_number(object, "ratio", entry_ratio(entry, expected));
    put_number(object, "adjusted", entry->adjusted);
    if (entry->verdict == VERDICT_UNTESTED)
        put_text(object, "significant", NULL);
    else
        put_flag(object, "significant", entry->verdict == VERDICT_CONFIRMED);
    return object;
}

static void put_summary_itemset(struct datum *list, const struct report *report, const struct entry *entry)
{
    /* Rows that skip columns are the smaller ones, so that role is "size" too. */
    static const char *const roles[] = {[ROLE_LEAD] = "lead",
                                        [ROLE_DETAIL] = "detail",
                                        [ROLE_CORRECTION] = "correction",
                                        [ROLE_SIZE] = "size",
                                        [ROLE_SKIPPED] = "size"};
    const struct items *items = report->model->items;
    struct datum *object = put_entry(list, report, entry, NULL);
    put_number(object, "theme", entry->theme > 0 ? (double)entry->theme : NAN);
    struct datum *last_of_json = put_word(object, "role", roles[entry->role]);
    put_text(object, "itemset", itemset_text(items, entry->itemset));
    put_number(object, "size", entry->itemset.size);
    put_text(object, "rule_if", entry->rule.given.size > 0 ? itemset_text(items, entry->rule.given) : NULL);
    put_text(object, "rule_then", entry->rule.then.size > 0 ? itemset_text(items, entry->rule.then) : NULL);
    put_number(object, "confidence", entry->rule.confidence);
    put_number(object, "lift", association_lift(&entry->rule));
    for (struct datum *member = last_of_json->next; member != NULL; member = member->next)
        member->is_csv_only = true;
}

static void put_rule(struct datum *theme, const char *key, const struct items *items,
                     const struct association *rule)
{
    if (rule->given.size == 0) {
        put_text(theme, key, NULL);
        return;
    }
    struct datum *object = put_object(theme, key);
    put_itemset(put_object(object, "if"), items, rule->given);
    put_itemset(put_object(object, "then"), items, rule->then);
    put_number(object, "confidence", rule->confidence);
    put_number(object, "lift", association_lift(rule));
}

static void put_theme(struct datum *list, const struct report *report, const struct theme *theme)
{
    const struct items *items = report->model->items;
    const struct entry *lead = theme->lead;
    const struct itemset none = {NULL, 0};
    struct datum *object = put_entry(list, report, lead, theme);
    put_names(object, "along", items, entry_is_rare(lead) ? none : lead->along, false);
    put_names(object, "apart", items, entry_is_rare(lead) ? lead->along : none, false);
    put_number(object, "lead", lead->rank);
    struct datum *details = put_list(object, "details");
    for (uint32_t i = 0; i < report->entry_count; i++) {
        if (report->entries[i].theme == lead->theme && report->entries[i].role == ROLE_DETAIL)
            put_number(details, NULL, report->entries[i].rank);
    }
    put_rule(object, "rule", items, &lead->rule);
    put_rule(object, "claim", items, &theme->claim);
}

static void put_skips_and_sets(struct datum *data, const struct report *report)
{
    const struct items *items = report->model->items;
    struct datum *list = put_list(data, "skipped");
    for (uint32_t s = 0; s < report->skip_count; s++) {
        const struct skip *skip = &report->skips[s];
        struct datum *object = put_object(list, NULL);
        struct datum *columns = put_list(object, "columns");
        for (uint32_t i = 0; i < skip->attributes.count; i++)
            put_text(columns, NULL, items_attribute_name(items, skip->attributes.at[i]));
        put_number(object, "support", round(report_rows_at(report, skip->frequency)));
        put_itemset(put_object(object, "condition"), items, skip->condition);
    }
    list = put_list(data, "exclusive");
    for (uint32_t attribute = 0; attribute < items_attribute_count(items); attribute++) {
        const struct itemset set = report_exclusive_set(report, attribute);
        if (set.size > 0)
            put_names(list, NULL, items, set, false);
    }
}

void report_export(const struct report *report, struct section *section)
{
    const struct model *model = report->model;
    struct datum *data = section->data;
    put_number(data, "rows", report_rows_at(report, 1));
    put_number(data, "items", items_count(model->items));
    put_background(data, model);
    put_word(data, "stop", stop_name(model->stop));
    put_number(data, "too_wide", (double)model->too_wide);
    put_number(data, "bits", model_bits(model));
    put_number(data, "mdl", model_score(model, SCORE_MDL));
    put_number(data, "bic", model_score(model, SCORE_BIC));
    put_word(data, "score", score_names[model->score]);
    put_number(data, "background_score", report->background_score);
    put_number(data, "explained", report_explained(report));
    struct datum *itemsets = put_list(data, "itemsets");
    for (uint32_t i = 0; i < report->entry_count; i++)
        put_summary_itemset(itemsets, report, &report->entries[i]);
    struct datum *themes = put_list(data, "themes");
    for (uint32_t t = 0; t < report->theme_count; t++)
        put_theme(themes, report, &report->themes[t]);
    put_skips_and_sets(data, report);
    section->csv_columns =
        "rank,itemset,size,support,frequency,expected,gain,expected_support,ratio,adjusted,"
        "significant,theme,role,rule_if,rule_then,confidence,lift";
    section->csv_rows = itemsets;
}
