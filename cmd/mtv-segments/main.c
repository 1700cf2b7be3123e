/* mtv-segments: the kinds of row that there are. */
#include "base/halt.h"
#include "base/memory.h"
#include "cli/tool.h"
#include "data/copies.h"
#include "mtv-segments/options.h"
#include "mtv-segments/write.h"
#include "text/fields.h"

#include <inttypes.h>
#include <math.h>

static struct table load_or_die(const struct settings *settings)
{
    struct error error;
    struct table table = {.dataset = dataset_load_whole(settings->data_path, &error)};
    if (table.dataset == NULL || !columns_make(&table.columns, table.dataset, UINT32_MAX, &error))
        die(&error);
    if (table.dataset->row_count == 0)
        die_input("the data has no rows, so there is nothing to divide");
    for (uint32_t item = 0; settings->label && item < items_count(table.dataset->items); item++) {
        if (starts_with(items_name(table.dataset->items, item), SEGMENT_ATTRIBUTE "="))
            die_input("the data has a column '" SEGMENT_ATTRIBUTE
                      "'; rename it, or leave it out with fimi2bin --drop");
    }
    if (copies_exceed_chance(table.dataset, &error))
        notice("%s", error.message);
    halt_on_signals();
    table.structure = structure_find(&table.columns, NO_COLUMN);
    return table;
}

/* Marks the items whose cells mostly say that their column does not apply, as "no pet" or a fee of 0 may. */
static void mark_emptied(bool *is_restated, const struct dataset *dataset, const struct column *column)
{
    const uint32_t count = items_count(dataset->items);
    uint32_t *emptied = allocate(count, sizeof *emptied);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; column->codes[r] == CODE_EMPTY && i < row.size; i++)
            emptied[row.items[i]]++;
    }
    for (uint32_t item = 0; item < count; item++) {
        if (items_attribute(dataset->items, item) == column->attribute)
            is_restated[item] |= emptied[item] > dataset->supports[item] / 2;
    }
    free(emptied);
}

/* Two columns that say one thing would make segments of their own, so one is left out. Where towns tell their
 * county, that is the town if there are many: segments could make little of it. */
static struct features features_of(const struct table *table)
{
    const struct items *items = table->dataset->items;
    bool *is_told = allocate(items_attribute_count(items), sizeof *is_told);
    bool *is_restated = allocate(items_count(items), sizeof *is_restated);
    for (size_t i = 0; i < table->structure.count; i++) {
        const enum relation relation = table->structure.at[i].relation;
        const struct column *first = &table->columns.at[table->structure.at[i].first];
        const struct column *second = &table->columns.at[table->structure.at[i].second];
        if (relation == RELATION_FIXES && first->kind == COLUMN_WORDS && first->count > MOST_CHOSEN)
            is_told[first->attribute] = true;
        else if (relation == RELATION_FIXES || relation == RELATION_SAME)
            is_told[second->attribute] = true;
        else if (relation == RELATION_APPLIES)
            mark_emptied(is_restated, table->dataset, second);
    }
    for (uint32_t item = 0; item < items_count(items); item++)
        is_restated[item] |=
            items_attribute(items, item) != NO_ATTRIBUTE && is_told[items_attribute(items, item)];
    const struct features features = features_new(table->dataset, is_restated);
    free(is_restated);
    free(is_told);
    return features;
}

static struct patterns *load_held_or_die(const char *path, const struct items *items,
                                         const struct features *features)
{
    struct error error;
    struct dataset *dataset = dataset_load_numbered(path, items, &error);
    if (dataset == NULL)
        die(&error);
    struct patterns *held = patterns_of_rows(dataset, features);
    dataset_free(dataset);
    if (held->cells == 0 && features->count > 0)
        die_input("%s: no row has an item that the segments rest on; hold rows out with mtv-split", path);
    return held;
}

static void show_progress(uint32_t count)
{
    progress("tried %" PRIu32 " segments", count);
}

static void search_or_die(struct outcome *outcome, uint32_t wanted)
{
    outcome->search = search_segments(outcome->rows, wanted, show_progress);
    progress_clear();
    const struct search *search = &outcome->search;
    outcome->stop = stop_by_halt(wanted > 0 ? STOP_STEPS : STOP_CONVERGED);
    if (wanted > search->distinct)
        die_input("%" PRIu32 " segments need as many distinct rows, and the data has %" PRIu32
                  "; ask for fewer",
                  wanted, search->distinct);
    if (wanted > search->count && outcome->stop == STOP_STEPS)
        die_input("the rows are too few or too alike to fill %" PRIu32 " segments; ask for at most %" PRIu32,
                  wanted, search->count);
    outcome->verdicts = mixture_judge(search->best[search->count], outcome->rows);
}

int main(int argc, char **argv)
{
    const struct settings settings = segments_parse(argc, argv);
    struct output *output =
        output_open_or_die(settings.line.output_path, settings.label ? OUTPUT_BINARY : OUTPUT_TEXT);
    if (isfinite(settings.time_limit))
        halt_after(settings.time_limit);
    struct outcome outcome = {.table = load_or_die(&settings)};
    struct features features = features_of(&outcome.table);
    outcome.rows = patterns_of_rows(outcome.table.dataset, &features);
    if (settings.holdout_path != NULL)
        outcome.held = load_held_or_die(settings.holdout_path, outcome.table.dataset->items, &features);
    search_or_die(&outcome, (uint32_t)settings.count);
    if (settings.label)
        write_labelled(output, &outcome);
    else
        write_segments(output, &outcome);

    for (size_t count = 0; count < LENGTH(outcome.search.best); count++)
        free(outcome.search.best[count]);
    free(outcome.verdicts);
    free(outcome.held);
    free(outcome.rows);
    features_free(&features);
    structure_free(&outcome.table.structure);
    columns_free(&outcome.table.columns);
    dataset_free(outcome.table.dataset);
    return output_close(output);
}
