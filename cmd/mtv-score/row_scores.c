#include "mtv-score/row_scores.h"

#include "base/memory.h"
#include "base/number.h"
#include "cli/tool.h"
#include "data/binary.h"
#include "model/query/rows.h"
#include "mtv-score/shortlist.h"
#include "mtv-score/wording.h"
#include "text/fields.h"
#include "text/glyphs.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define FAR_OUT 2.0 /* usual widths, from which a number is named as a reason; about Tukey's "far out" */

struct scoring {
    struct output *output;
    const struct model *model;
    struct row_model *row_model;
    struct judge *judge; /* NULL unless reasons are wanted */
    struct table *table; /* NULL also for baskets */
    struct row_shortlist shortlist;
    struct items *items; /* the model's, then those that only the data has */
    uint32_t known_count;
    struct score_view view;
    uint64_t rows;
    long double bits;
    struct output *draft; /* in memory */

    uint32_t *columns; /* by attribute of the model: its place among the data's exact numbers, or NO_ITEM */
    uint32_t column_count;    /* of the data, when those were looked up */
    struct scored_row scored; /* the last row */
    uint32_t *smooth;         /* the items of the row that was smoothed last */
    size_t smooth_capacity;
    uint64_t smooth_number;

    struct items *unknown; /* the items that rows have and the model lacks */
    uint64_t rows_with_unknown;
};

static void take_numbers(struct scoring *scoring, struct row_details details)
{
    for (uint32_t attribute = 0; attribute < scoring->shortlist.number_count; attribute++) {
        if (details.number_count > scoring->column_count) {
            const char *name = items_attribute_name(scoring->items, attribute);
            scoring->columns[attribute] = items_find(details.columns, name, strlen(name));
        }
        const uint32_t column = scoring->columns[attribute];
        scoring->scored.numbers[attribute] = column < details.number_count ? details.numbers[column] : NAN;
    }
    scoring->column_count = MAX(scoring->column_count, details.number_count);
}

/* Unknown items have the highest numbers, so they end the row. */
static uint32_t known_size(const struct scoring *scoring, const struct scored_row *scored)
{
    uint32_t size = scored->size;
    while (size > 0 && scored->items[size - 1] >= scoring->known_count)
        size--;
    return size;
}

/* Sets `smooth` to the row's items with its numbers in the ranges that suit it best, and returns its bits. */
static double smooth_row(struct scoring *scoring, const struct scored_row *scored)
{
    RESERVE(scoring->smooth, scoring->smooth_capacity, (size_t)scored->size + 1);
    memcpy(scoring->smooth, scored->items, scored->size * sizeof *scored->items);
    scoring->smooth_number = scored->number;
    return scoring->table == NULL ? scored->bits
                                  : table_smooth(scoring->table, scoring->smooth, known_size(scoring, scored),
                                                 scored->numbers, scored->bits);
}

/* Smoothing only lowers a table's surprise, so it is left out for a row that the shortlist would refuse. */
static double surprise_of(struct scoring *scoring, const struct scored_row *scored)
{
    const struct table *table = scoring->table;
    if (table == NULL)
        return judge_row(scoring->judge, (struct row){scored->items, scored->size});
    const struct row known = {scored->items, known_size(scoring, scored)};
    const double more = table_far_bits(table, scored->numbers) +
                        table->unseen_bits * (scored->size - known.size) - table_spared_bits(table, known);
    double bits = scored->bits;
    if (scoring->view.unusual == 0 ||
        row_shortlist_wants(&scoring->shortlist, table_surprise(table, bits + more)))
        bits = smooth_row(scoring, scored);
    return table_surprise(table, bits + more);
}

/* The reasons are those of the smoothed row, so that none rests on the edge of a range. */
static struct explanation explain(struct scoring *scoring, const struct scored_row *scored)
{
    struct explanation why = {scoring->model, scoring->items, scoring->table, scored->numbers,
                              .far = NO_ITEM};
    if (scoring->smooth_number != scored->number)
        smooth_row(scoring, scored);
    judge_row(scoring->judge, (struct row){scoring->smooth, scored->size});
    const struct row cells = {scored->items, why.table != NULL ? known_size(scoring, scored) : 0};
    double farthest = FAR_OUT;
    for (uint32_t i = 0; i < cells.size; i++) {
        const uint32_t item = scored->items[i], attribute = items_attribute(why.items, item);
        if (attribute == NO_ATTRIBUTE)
            continue;
        const double distance = fabs(table_distance(why.table, attribute, scored->numbers[attribute]));
        why.far = distance > farthest ? item : why.far;
        farthest = fmax(farthest, distance);
    }
    why.reasons = judge_reasons(scoring->judge, cells, why.far != NO_ITEM);
    return why;
}

/* Ends a field whose text is in the draft. */
static void write_draft(struct scoring *scoring)
{
    output_char(scoring->output, scoring->view.csv ? ',' : '\t');
    (scoring->view.csv ? write_csv_text : output_string)(scoring->output, output_text(scoring->draft, NULL));
    output_flush(scoring->draft);
}

static void write_row(struct scoring *scoring, const struct scored_row *scored)
{
    struct output *output = scoring->output;
    output_count(output, scored->number);
    if (scoring->view.csv)
        output_format(output, ",%.10g", scored->bits);
    else
        write_real_field(output, scored->bits);
    if (scoring->view.items) {
        struct itemset itemset = {allocate(scored->size, sizeof *itemset.literals), scored->size};
        for (uint32_t at = 0; at < scored->size; at++)
            itemset.literals[at] = literal_present(scored->items[at]);
        write_itemset(scoring->draft, scoring->items, itemset);
        write_draft(scoring);
        free(itemset.literals);
    }
    if (scoring->view.why) {
        struct explanation why = explain(scoring, scored);
        write_reasons(scoring->draft, &why);
        write_draft(scoring);
        output_format(output, "%c%.2f", scoring->view.csv ? ',' : '\t', scored->surprise);
        reasons_free(&why.reasons);
    }
    (scoring->view.csv ? output_string : write_name)(scoring->draft, scored->name);
    write_draft(scoring);
    output_char(output, '\n');
}

/* The sentences on a row, each behind a tab; none if it is as expected. `earlier` may be NULL. */
static const char *sentences_on(struct scoring *scoring, const struct scored_row *scored,
                                const struct scored_row *earlier)
{
    output_flush(scoring->draft);
    if (earlier != NULL && scored->size == earlier->size &&
        memcmp(scored->items, earlier->items, scored->size * sizeof *scored->items) == 0 &&
        memcmp(scored->numbers, earlier->numbers, scoring->shortlist.number_count * sizeof(double)) == 0) {
        output_format(scoring->draft, "\tis the same as row %" PRIu64, earlier->number);
    } else if (scored->surprise >
               (scoring->table != NULL ? table_surprise(scoring->table, scoring->table->mean) : 0)) {
        struct explanation why = explain(scoring, scored);
        write_sentences(scoring->draft, &why);
        reasons_free(&why.reasons);
    }
    return output_text(scoring->draft, NULL);
}

/* A sentence a line; the row's name takes the first. */
static void write_in_words(const struct scoring *scoring, const struct scored_row *scored,
                           const char *sentences)
{
    const int width = snprintf(NULL, 0, "%" PRIu64, scoring->rows);
    output_format(scoring->output, "  row %-*" PRIu64 "  ", width, scored->number);
    uint64_t number = 0;
    const bool is_named =
        scored->name[0] != '\0' && !(parse_count(scored->name, &number) && number == scored->number);
    write_visible(scoring->output, is_named ? scored->name : "");
    for (const char *at = sentences + !is_named; *at != '\0'; at++) {
        if (*at == '\t')
            output_format(scoring->output, "\n%*s", width + (int)strlen("  row   "), "");
        else
            output_char(scoring->output, *at);
    }
    output_char(scoring->output, '\n');
}

static void write_shortlist(struct scoring *scoring)
{
    const struct scored_row *worded = NULL; /* the last row with sentences of its own */
    row_shortlist_sort(&scoring->shortlist);
    for (size_t i = 0; i < scoring->shortlist.heap.count; i++) {
        const struct scored_row *scored = &scoring->shortlist.rows[i];
        if (!scoring->view.words)
            write_row(scoring, scored);
        const char *sentences = scoring->view.csv ? "" : sentences_on(scoring, scored, worded);
        if (*sentences != '\0' && scoring->view.words && worded == NULL)
            output_format(scoring->output, "The most unusual rows%s:\n",
                          scoring->table != NULL ? "" : ", for their size");
        if (*sentences != '\0' && scoring->view.words)
            write_in_words(scoring, scored, sentences);
        else if (*sentences != '\0')
            output_format(scoring->output, "#words\t%" PRIu64 "%s\n", scored->number, sentences);
        worded = starts_with(sentences, "\tis ") || *sentences == '\0' ? worded : scored;
        output_flush(scoring->draft);
    }
    if (scoring->view.words && worded == NULL)
        output_string(scoring->output, "No row is unusual.\n");
}

static void score_row(struct scoring *scoring, struct row row, struct row_details details)
{
    struct scored_row *scored = &scoring->scored;
    *scored =
        (struct scored_row){++scoring->rows, .items = row.items, .size = row.size, .numbers = scored->numbers,
                            .name = details.name != NULL ? details.name : ""};
    row.size = known_size(scoring, scored);
    for (uint32_t i = scored->size; i-- > row.size;)
        items_add(scoring->unknown, items_name(scoring->items, row.items[i]),
                  strlen(items_name(scoring->items, row.items[i])));
    scoring->rows_with_unknown += row.size < scored->size;
    scoring->bits += scored->bits = row_bits(scoring->row_model, row);
    if (scoring->view.why) {
        take_numbers(scoring, details);
        scored->surprise = surprise_of(scoring, scored);
    }
    if (scoring->view.unusual == 0)
        write_row(scoring, scored);
    else
        row_shortlist_offer(&scoring->shortlist, *scored);
}

static void write_heading(struct output *output, struct score_view view)
{
    char columns[64];
    (void)snprintf(columns, sizeof columns, "row\tbits%s%s\tname", view.items ? "\titems" : "",
                   view.why ? "\twhy\tsurprise" : "");
    for (char *tab = columns; view.csv && (tab = strchr(tab, '\t')) != NULL;)
        *tab = ',';
    if (!view.csv)
        write_kind(output, "score");
    if (!view.csv && view.unusual > 0)
        write_count_line(output, "unusual", view.unusual);
    output_format(output, "%s%s\n", view.csv ? "" : "#columns\t", columns);
}

static void write_totals(struct output *output, const struct scoring *scoring)
{
    write_count_line(output, "rows", scoring->rows);
    output_string(output, "#bits");
    write_real_field(output, (double)scoring->bits);
    output_string(output, "\n#mean");
    write_real_field(output, scoring->rows > 0 ? (double)(scoring->bits / scoring->rows) : NAN);
    output_char(output, '\n');
}

static void warn_of_unknown(const struct scoring *scoring, const char *name)
{
    const bool is_one = items_count(scoring->unknown) == 1;
    notice("%s: warning: the model lacks %" PRIu32 " %s '%.200s', in %" PRIu64 " of %" PRIu64
           " rows; their bits leave %s out",
           name, items_count(scoring->unknown), is_one ? "item," : "items, such as",
           items_name(scoring->unknown, 0), scoring->rows_with_unknown, scoring->rows,
           is_one ? "it" : "them");
}

bool row_scores_write(struct output *output, const struct model *model, struct input *data,
                      struct score_view view, struct error *error)
{
    const uint32_t attribute_count = items_attribute_count(model->items);
    struct scoring scoring = {
        .output = output,
        .model = model,
        .row_model = row_model_new(model),
        .items = items_copy(model->items),
        .known_count = items_count(model->items),
        .judge = view.why ? judge_new(model) : NULL,
        .shortlist = {.most = view.unusual, .number_count = attribute_count},
        .view = view,
        .unknown = items_new(),
        .draft = output_to_memory(),
        .columns = allocate(attribute_count, sizeof *scoring.columns),
        .scored.numbers = allocate(attribute_count, sizeof(double)),
    };
    scoring.table = view.why ? table_new(model, scoring.row_model) : NULL;
    struct binary_reader *reader = binary_reader_new(data, scoring.items);
    struct row row;
    struct row_details details;
    enum read_status status = binary_read_whole_row(reader, &row, &details, error);
    if (status != READ_FAILED && !view.words)
        write_heading(output, view);
    for (; status == READ_OK; status = binary_read_whole_row(reader, &row, &details, error))
        score_row(&scoring, row, details);
    if (status == READ_END)
        write_shortlist(&scoring);
    if (status == READ_END && !view.words && !view.csv)
        write_totals(output, &scoring);
    if (status == READ_END && !view.words && scoring.rows_with_unknown > 0)
        warn_of_unknown(&scoring, data->name);

    binary_reader_free(reader);
    row_shortlist_free(&scoring.shortlist);
    output_close(scoring.draft);
    free(scoring.columns);
    free(scoring.smooth);
    free(scoring.scored.numbers);
    items_free(scoring.unknown);
    items_free(scoring.items);
    table_free(scoring.table);
    judge_free(scoring.judge);
    row_model_free(scoring.row_model);
    return status == READ_END;
}
