/* mtv-links: the columns of a table that go together, and that no other column explains. */
#include "base/halt.h"
#include "cli/tool.h"
#include "data/copies.h"
#include "mtv-links/direct.h"
#include "mtv-links/groups.h"
#include "mtv-links/holdout.h"
#include "mtv-links/options.h"
#include "mtv-links/view.h"
#include "mtv-links/write.h"

#include <math.h>

static struct dataset *load_or_die(const char *path)
{
    struct error error;
    struct dataset *dataset = dataset_load_whole(path, &error);
    if (dataset == NULL)
        die(&error);
    return dataset;
}

/* The column whose links stand for those of the named one: itself, or one that says the same. */
static uint32_t find_column_or_die(const struct study *study, const char *name)
{
    const uint32_t column = columns_find(&study->columns, name);
    if (column == NO_COLUMN)
        die_input("the data has no column '%.200s'; fimi2bin --explain lists the columns of a file", name);
    for (size_t i = 0; i < study->structure.count; i++) {
        if (study->structure.at[i].relation == RELATION_SAME && study->structure.at[i].second == column)
            return study->structure.at[i].first;
    }
    return column;
}

static void keep_containing(const struct study *study, uint32_t column, struct pairs *pairs)
{
    const size_t count = pairs->count;
    pairs->count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *ends = pairs->at[i].ends;
        if (study->variables[ends[0]].source == column || study->variables[ends[1]].source == column)
            pairs->at[pairs->count++] = pairs->at[i];
    }
}

/* Returns the number of held-out rows. */
static uint32_t test_or_die(struct sentences sentences, const char *path)
{
    struct error error;
    struct dataset *dataset = load_or_die(path);
    const uint32_t rows = dataset->row_count;
    struct columns held;
    if (rows == 0)
        die_input("%s: no rows to test the links on; hold out a larger share", path);
    if (!columns_make(&held, dataset, 1, &error))
        die(&error);
    label_codes(&held);
    test_sentences(sentences, &held);
    columns_free(&held);
    dataset_free(dataset);
    return rows;
}

static void find_links(struct output *output, const struct links_settings *settings)
{
    struct error error;
    struct dataset *dataset = load_or_die(settings->data_path);
    if (settings->target == NULL && copies_exceed_chance(dataset, &error))
        notice("%s", error.message);
    halt_on_signals();
    struct study study;
    if (!study_prepare(&study, dataset, settings->target, &error))
        die(&error);
    const uint32_t column =
        settings->containing == NULL ? NO_COLUMN : find_column_or_die(&study, settings->containing);

    struct pairs pairs = find_pairs(&study);
    const enum stop stop = choose_links(&study, &pairs);
    if (column != NO_COLUMN)
        keep_containing(&study, column, &pairs);
    struct answer answer = {&study, make_sentences(&study, &pairs), settings->target, settings->containing, 0,
                            stop};
    fold_sentences(&study, answer.sentences);
    if (settings->holdout_path != NULL)
        answer.held_rows = test_or_die(answer.sentences, settings->holdout_path);
    write_answer(output, &answer);

    sentences_free(&answer.sentences);
    free(pairs.at);
    study_free(&study);
    dataset_free(dataset);
}

int main(int argc, char **argv)
{
    const struct links_settings settings = links_parse(argc, argv);
    struct output *output = output_open_or_die(settings.line.output_path, OUTPUT_TEXT);
    if (isfinite(settings.time_limit))
        halt_after(settings.time_limit);
    if (settings.chooses) {
        struct error error;
        const char *view = choose_view(settings.data_path, settings.target, settings.containing, &error);
        if (view == NULL)
            die(&error);
        output_format(output, "%s\n", view);
    } else {
        find_links(output, &settings);
    }
    return output_close(output);
}
