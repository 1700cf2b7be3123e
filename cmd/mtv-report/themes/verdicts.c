#include "mtv-report/themes/verdicts.h"

#include "base/memory.h"
#include "text/result.h"

enum { FIELD_ITEMSET = 0, FIELD_ADJUSTED = 4, FIELD_SIGNIFICANT = 5 };

static struct entry *find_entry(const struct report *report, struct itemset itemset)
{
    for (uint32_t i = 0; i < report->entry_count; i++) {
        if (itemset_compare(report->entries[i].itemset, itemset) == 0)
            return &report->entries[i];
    }
    return NULL;
}

static bool take_verdict(void *context, const struct result_line *line)
{
    static const char *const answers[] = {"no", "yes", NULL};
    struct report *report = context;
    double adjusted = 0;
    uint32_t is_significant = 0;
    struct itemset itemset;
    if (!is_record(line))
        return true;
    if (!field_real(line, FIELD_ADJUSTED, &adjusted) ||
        !field_choice(line, FIELD_SIGNIFICANT, answers, "yes or no", &is_significant))
        return FAIL(line->error, "not a holdout test; --tests takes what mtv-pval writes");
    if (!field_itemset(line, FIELD_ITEMSET, report->model->items, &itemset))
        return false;
    struct entry *entry = find_entry(report, itemset);
    free(itemset.literals);
    if (entry == NULL)
        return FAIL(line->error,
                    "the summary lacks this itemset; run mtv-pval on the same model, with no LIST");
    entry->adjusted = adjusted;
    entry->verdict = is_significant ? VERDICT_CONFIRMED : VERDICT_UNCONFIRMED;
    return true;
}

bool verdicts_load(struct report *report, const char *path, struct error *error)
{
    static const struct result_kind pval = {
        .name = "pval", .version = 1, .maker = "mtv-pval", .may_be_sifted = true};
    report->is_tested = result_load(path, &pval, take_verdict, report, error);
    return report->is_tested;
}
