#include "mtv-report/themes/report.h"

#include "base/memory.h"
#include "data/counter.h"

#include <math.h>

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
        .entries = allocate(model->summary_count, sizeof(struct entry)),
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

void skip_free(struct skip *skip)
{
    free(skip->attributes.at);
    free(skip->given);
    free(skip->condition.literals);
}

void association_free(const struct association *rule)
{
    free(rule->given.literals);
    free(rule->then.literals);
}

void entry_free(const struct entry *entry)
{
    free(entry->along.literals);
    free(entry->rarest_first);
    association_free(&entry->rule);
}

void report_free(struct report *report)
{
    for (uint32_t i = 0; i < report->entry_count; i++)
        entry_free(&report->entries[i]);
    for (uint32_t t = 0; t < report->theme_count; t++) {
        association_free(&report->themes[t].claim);
        entry_free(report->themes[t].lead);
        free(report->themes[t].lead);
    }
    for (uint32_t i = 0; i < report->skip_count; i++)
        skip_free(&report->skips[i]);
    free(report->skips);
    free(report->themes);
    free(report->entries);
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
    return set;
}

double report_rows_at(const struct report *report, double frequency)
{
    return report->rows == 0 ? NAN : frequency * (double)report->rows;
}
