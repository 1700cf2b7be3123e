#include "mtv-predict/predictions.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "mtv-predict/answers.h"
#include "rules/accuracy.h"
#include "text/fields.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_HELD =
        100000,        /* lines that wait for the data to name all columns: they are wrong if it never does */
    TELLING_ROWS = 20, /* in fewer, a column may well be empty by chance */
};

struct totals {
    struct accuracy accuracy;
    uint64_t rows, rows_with_unseen, rows_of_unseen_value;
    char *first_unseen;
};

static void count_row(struct totals *totals, const struct rules *rules, const struct predicted_row *row)
{
    totals->rows++;
    if (!rules->is_segments) {
        accuracy_count(&totals->accuracy, rules, &row->prediction, row->value);
        totals->rows_of_unseen_value += row->value == VALUE_UNSEEN;
    }
    if (row->unseen != NULL && totals->rows_with_unseen++ == 0)
        totals->first_unseen = duplicate_text(row->unseen, strlen(row->unseen));
}

static void warn(const struct totals *totals, const struct rules *rules, const char *name, const char *empty)
{
    const char *model = rules->is_segments ? "segments" : "rules";
    if (totals->rows_with_unseen > 0)
        notice(
            "%s: warning: %" PRIu64 " of %" PRIu64 " rows have items that the %s have never seen, such as "
            "'%.200s'; those play no part. If they are ranges of numbers, read the file with fimi2bin --like",
            name, totals->rows_with_unseen, totals->rows, model, totals->first_unseen);
    if (totals->rows_of_unseen_value > 0)
        notice("%s: warning: in %" PRIu64 " of %" PRIu64
               " rows '%.200s' has a value that the rules have never "
               "seen; those count as wrong, and add nothing to #bits",
               name, totals->rows_of_unseen_value, totals->rows, target_name(&rules->target, rules->items));
    if (empty != NULL)
        notice("%s: warning: no row has a value of '%.200s', which the %s use; check that column", name,
               empty, model);
}

static void release(struct output **held, struct output *output)
{
    if (*held == output)
        return;
    size_t length = 0;
    const char *text = output_text(*held, &length);
    output_write(output, text, length);
    output_close(*held);
    *held = output;
}

bool predictions_write(struct output *output, const struct rules *rules, struct input *data, bool is_csv,
                       struct error *error)
{
    struct predictor *predictor = predictor_new(rules, data);
    struct answers *answers = answers_new(rules, is_csv);
    struct totals totals = {.accuracy = accuracy_new(rules)};
    struct output *lines = output_to_memory(); /* and `output` once they are released */
    answers_write_heading(lines, answers);
    const struct predicted_row *row = NULL;
    enum read_status status = READ_OK;
    while ((status = predictor_next(predictor, &row, error)) == READ_OK) {
        count_row(&totals, rules, row);
        if (lines != output && (predictor_lacking(predictor, false) == NULL || totals.rows > MOST_HELD))
            release(&lines, output);
        answers_write(lines, answers, totals.rows, row);
    }
    if (status == READ_END) {
        release(&lines, output);
        if (!is_csv && accuracy_is_known(&totals.accuracy, rules))
            accuracy_write(output, &totals.accuracy, rules);
        if (!is_csv)
            write_count_line(output, "rows", totals.rows); /* last, so that a cut shows */
        warn(&totals, rules, data->name, predictor_lacking(predictor, totals.rows >= TELLING_ROWS));
    }
    if (lines != output)
        output_close(lines);
    free(totals.first_unseen);
    accuracy_free(&totals.accuracy);
    answers_free(answers);
    predictor_free(predictor);
    return status == READ_END;
}
