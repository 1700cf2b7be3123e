#include "mtv-report/themes/report.h"

#include "base/memory.h"
#include "data/counter.h"
#include "text/result.h"

static void count_in_dataset(struct report *report)
{
    struct counter *counter = counter_new(report->dataset);
    report->rows = report->dataset->row_count;
    report->is_other_data = report->rows != report->model->margins.rows;
    for (uint32_t i = 0; i < report->entry_count; i++) {
        struct entry *entry = &report->entries[i];
        const double support = counter_support(counter, entry->itemset, 0);
        if (support != round(report_rows_at(report, entry->frequency)))
            report->is_other_data = true;
        entry->frequency = support / (double)report->rows;
    }
    counter_free(counter);
}

struct report report_of(const struct model *model, const struct dataset *dataset)
{
    struct report report = {
        .model = model,
        .dataset = dataset,
        .rows = model->margins.rows,
        .background_score = model_background_score(model, model->score),
        .score = model_score(model, model->score),
        .entries = pool_allocate(model->summary_count, sizeof(struct entry)),
        .entry_count = model->summary_count,
    };
    for (uint32_t i = 0; i < model->summary_count; i++) {
        const struct constraint *chosen = &model->summary[i];
        report.entries[i] = (struct entry){
            .rank = i + 1,
            .itemset = chosen->itemset,
            .frequency = chosen->frequency,
            .expected = chosen->expected,
            .gain = chosen->gain,
            .adjusted = NAN,
        };
    }
    if (dataset != NULL)
        count_in_dataset(&report);
    return report;
}

double report_explained(const struct report *report)
{
    return report->entry_count == 0 ? 0 : 1 - report->score / report->background_score;
}

struct itemset report_exclusive_set(const struct report *report, uint32_t attribute)
{
    const struct items *items = report->model->items;
    struct itemset set = {NULL, 0};
    size_t capacity = 0;
    for (uint32_t item = 0; items_attribute_is_found(items, attribute) && item < items_count(items); item++) {
        if (items_attribute(items, item) == attribute) {
            RESERVE(set.literals, capacity, set.size + 1);
            set.literals[set.size++] = literal_present(item);
        }
    }
    return pooled(set);
}

double report_rows_at(const struct report *report, double frequency)
{
    return report->rows == 0 ? NAN : frequency * (double)report->rows;
}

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
    enum { FIELD_ITEMSET = 0, FIELD_ADJUSTED = 4, FIELD_SIGNIFICANT = 5 };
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

bool report_load_verdicts(struct report *report, const char *path, struct error *error)
{
    static const struct result_kind pval = {
        .name = "pval", .version = 1, .maker = "mtv-pval", .may_be_sifted = true};
    report->is_tested = result_load(path, &pval, take_verdict, report, error);
    return report->is_tested;
}
