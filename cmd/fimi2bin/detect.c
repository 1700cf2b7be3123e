#include "detect.h"

#include "arff.h"
#include "base/memory.h"
#include "base/tool.h"
#include "detect_steps.h"
#include "foreign.h"
#include "selection.h"

#include <inttypes.h>

static bool blame_file(const struct text *text, struct error *error)
{
    error_prepend(error, "%s: ", text->name);
    return false;
}

/* Moves on to the line with that number, or to the end. */
static bool skip_to(struct text *text, uint64_t line_number, struct error *error)
{
    struct slice line;
    enum read_status status = READ_OK;
    while (status == READ_OK && text->line_number + 1 < line_number)
        status = text_line(text, &line, error);
    return status != READ_FAILED;
}

/* Excel's first line "sep=;" names the separator; 0 without it. */
static char declared_separator(struct text preview)
{
    struct slice line;
    if (!preview_line(&preview, &line))
        return '\0';
    line = slice_from(line, slice_span(line, "\""));
    const size_t length = strlen("sep=;");
    if (!slice_starts(line, "sep=") || line.length < length || !is_one_of(line.text[length - 1], ",;|\t:"))
        return '\0';
    return (char)(slice_span(slice_from(line, length), "\" ,;|\t") == line.length - length
                      ? line.text[length - 1]
                      : '\0');
}

/* "#exported today" is a remark at the top, unless later words are like it, as hashtags are. */
static bool is_lone_mark(struct slice line, struct text rest)
{
    if (line.length < 2 || !is_one_of(line.text[0], "#%@") || is_digit(line.text[1]))
        return false;
    for (size_t i = 1; i < line.length; i++) {
        if (is_one_of(line.text[i], ",;|\t") || (line.text[i] == line.text[0] && line.text[i - 1] == ' '))
            return false;
    }
    struct slice later;
    while (preview_line(&rest, &later) && later.length > 0 && later.text[0] == line.text[0])
        continue;
    return rest.at < rest.end && !slice_has(later, line.text[0]) &&
           !slice_has(text_unread(&rest), line.text[0]);
}

/* "# of rooms,floor" is a header, and "# made by me, today" a remark. */
static bool is_marked_header(struct slice line, struct text rest)
{
    struct slice next;
    if (!preview_line(&rest, &next) || next.length == 0 || is_one_of(next.text[0], "#%"))
        return false;
    size_t separators[2] = {0, 0};
    for (size_t i = 0; i < line.length; i++)
        separators[0] += is_one_of(line.text[i], ",;\t|") && line.text[i + 1] != ' ';
    for (size_t i = 0; i < next.length; i++)
        separators[1] += is_one_of(next.text[i], ",;\t|");
    return separators[0] > 0 && separators[0] == separators[1];
}

/* Moves the preview past the remarks at its top. The readers of FIMI need those that SPMF writes. */
static uint64_t skip_remarks(struct text *preview)
{
    static const struct dialect plain = {0};
    const uint64_t first = preview->line_number;
    struct text rest = *preview;
    struct slice line;
    while (preview_line(&rest, &line)) {
        if (slice_trim(line).length == 0)
            continue;
        if (is_remark(line, &plain) ? is_marked_header(line, rest) : !is_lone_mark(line, rest))
            break;
        *preview = rest;
    }
    return preview->line_number - first;
}

static bool is_spmf(struct text preview)
{
    struct slice line;
    while (preview_line(&preview, &line) && (line.length == 0 || is_one_of(line.text[0], "#%@"))) {
        if (slice_starts(line, "@CONVERTED_FROM_") || slice_starts(line, "@ITEM="))
            return true;
    }
    return false;
}

/* In SPMF's sequences, -1 ends an itemset and -2 the line. */
static bool has_sequences(struct text preview)
{
    struct slice line;
    while (preview_line(&preview, &line)) {
        line = slice_trim(line);
        if (line.length > 0 && !is_one_of(line.text[0], "#%@"))
            return line.length > 6 && slice_is(slice_from(line, line.length - 6), " -1 -2");
    }
    return false;
}

static bool plan_fimi(struct text *text, struct text preview, const struct settings *settings,
                      struct plan *plan, struct error *error)
{
    plan->layout = LAYOUT_FIMI;
    plan->dialect = (struct dialect){SEPARATOR_BLANKS, QUOTE_NONE, is_numeric_text(preview)};
    plan->has_escapes = !plan->dialect.is_numeric && has_escaped_names(preview);
    if (!select_columns(plan, settings, true, error))
        return blame_file(text, error);
    if (!plan->dialect.is_numeric && !is_spmf(preview))
        plan->title_lines = skip_remarks(&preview);
    return skip_to(text, preview.line_number + 1 + settings->header, error);
}

static bool plan_arff(struct text *text, const struct settings *settings, struct plan *plan,
                      struct error *error)
{
    struct text preview;
    if (!arff_read_header(text, plan, error) || !text_preview(text, &preview, error))
        return false;
    if (!select_columns(plan, settings, false, error))
        return blame_file(text, error);
    if (slice_has(text_unread(&preview), '{')) /* the cells of sparse rows are not in their columns */
        preview.end = preview.at;
    struct sample sample = sample_take(preview, &plan->dialect, NULL);
    struct evidence evidence = {settings, body_of(&sample, 0), HEADER_SURE, plan};
    plan_table_columns(&evidence);
    body_free(&evidence.body);
    sample_free(&sample);
    return true;
}

/* R writes no heading above its row names. */
static void add_lacking_heading(struct sample *sample, uint32_t row, const struct dialect *dialect)
{
    struct sample_row *header = &sample->rows[row];
    if (row + 2 >= sample->row_count || header->filled != header->width ||
        header->width + 1 != sample->rows[row + 1].used_width ||
        (!header->starts_quoted && dialect->separator != '\t' && dialect->separator != SEPARATOR_BLANKS))
        return;
    struct body body = body_of(sample, row + 1);
    bool is_lacking = body.is_rectangular && body.widest == header->width + 1 &&
                      body_profile(&body, 0)->distinct == body.row_count;
    body_free(&body);
    for (uint32_t column = 0; column < header->width; column++) {
        const struct value heading = sample->values[sample_cell(sample, row, column)];
        is_lacking = is_lacking && heading.count == 1 && heading.kind >= CELL_CODE;
    }
    if (!is_lacking)
        return;
    RESERVE(sample->cells, sample->cell_capacity, sample->cell_count + 1 + header->width);
    sample->cells[sample->cell_count] = EMPTY_VALUE;
    memcpy(&sample->cells[sample->cell_count + 1], &sample->cells[header->start],
           header->width * sizeof *sample->cells);
    header->start = sample->cell_count;
    header->used_width = ++header->width;
    sample->cell_count += header->width;
}

static enum header find_header(const struct sample *sample, uint32_t row, const struct settings *settings)
{
    if (settings->no_header || row == sample->row_count)
        return HEADER_NONE;
    if (settings->header)
        return HEADER_SURE;
    const enum header header = judge_header(sample, row);
    if (header >= HEADER_LIKELY || settings->layout != LAYOUT_TABLE)
        return header;
    for (uint32_t column = 0; column < sample->rows[row].used_width; column++) {
        const struct value cell = sample->values[sample_cell(sample, row, column)];
        if (cell.count > 1 || cell.kind < CELL_CODE)
            return header;
    }
    return HEADER_LIKELY; /* a few rows cannot prove it, but tables mostly have one */
}

static void name_columns(const struct evidence *evidence)
{
    const struct body *body = &evidence->body;
    struct plan *plan = evidence->plan;
    plan->has_header = evidence->header >= HEADER_LIKELY;
    plan->width = MIN(body->widest, body->usual_width);
    if (plan->has_header) {
        const struct sample_row *header = &body->sample->rows[body->first - 1];
        plan->width = MAX(header->used_width, MIN(header->width, plan->width));
    }
    plan_widen(plan, MAX(plan->width, body->is_rectangular ? 0 : body->profile_count));
    for (uint32_t column = 0; column < plan->width && plan->has_header; column++)
        plan_set_heading(plan, column,
                         sample_text(body->sample, sample_cell(body->sample, body->first - 1, column)));
}

static bool choose_layout(const struct evidence *evidence, struct error *error)
{
    const struct settings *settings = evidence->settings;
    const bool is_open = settings->layout == LAYOUT_UNKNOWN;
    enum finding finding = NOT_FOUND;
    if (settings->layout == LAYOUT_MATRIX ||
        (is_open && settings->item == NULL && settings->list_separator == '\0'))
        finding = find_matrix(evidence, error);
    if (finding == NOT_FOUND && (is_open || settings->layout == LAYOUT_BASKETS))
        finding = find_list_column(evidence, error);
    if (finding == NOT_FOUND && (is_open || settings->layout == LAYOUT_LONG))
        finding = find_long(evidence, error);
    if (finding == NOT_FOUND)
        finding = find_baskets_or_table(evidence, error);
    return finding == FOUND;
}

/* Among baskets, a first row of rare items is likelier than a header that nothing else shows. */
static bool settle_header(const struct evidence *evidence, const char *name, struct error *error)
{
    struct plan *plan = evidence->plan;
    const bool has_columns = plan->layout > LAYOUT_BASKETS || plan->list_separator != '\0';
    if (has_columns)
        return evidence->header != HEADER_POSSIBLE || plan->list_separator != '\0' ||
               FAIL(error, "the first line may be a header or data; say which with --header or --no-header");
    plan->width = 0;
    if (evidence->header == HEADER_LIKELY) {
        plan->has_header = false;
        notice("%s: nothing in the first line recurs; if it is a header, use --header", name);
    }
    if (plan->layout == LAYOUT_FIMI && evidence->body.widest > 1 && plan_role(plan, 0) == ROLE_ITEMS &&
        column_counts_rows(&evidence->body, 0))
        notice("%s: warning: the first item of each line counts the lines; if it is an id, use --drop 1",
               name);
    return true;
}

/* Returns the number of the line at which the data starts, or 0. */
static uint64_t judge_sample(struct sample *sample, const struct text *preview,
                             const struct settings *settings, struct plan *plan, struct error *error)
{
    const bool finds_titles = !settings->has_skip && !settings->no_header;
    const uint32_t titles = finds_titles ? count_titles(sample, &plan->dialect) : 0;
    if (titles < sample->row_count && !settings->no_header)
        add_lacking_heading(sample, titles, &plan->dialect);
    const enum header header = find_header(sample, titles, settings);
    struct evidence evidence = {settings, body_of(sample, titles + (header != HEADER_NONE)), header, plan};
    name_columns(&evidence);
    const bool is_ragged = !evidence.body.is_rectangular || settings->layout == LAYOUT_BASKETS;
    const bool is_planned = select_columns(plan, settings, is_ragged, error) &&
                            choose_layout(&evidence, error) && settle_header(&evidence, preview->name, error);
    body_free(&evidence.body);
    if (!is_planned)
        return 0;
    plan->title_lines += titles;
    return titles > 0 || plan->has_header ? sample->rows[titles].line_number : preview->line_number + 1;
}

static bool skip_header(struct text *text, const struct plan *plan, struct error *error)
{
    struct record header = {0};
    const enum read_status status = record_read(text, &plan->dialect, &header, error);
    record_free(&header);
    return status != READ_FAILED;
}

/* A line that cannot be split is the likely cause of any doubt, and is never skipped as a title. */
static bool report_fault(struct text preview, const struct dialect *dialect, uint64_t before_line,
                         struct error *error)
{
    struct record record = {0};
    struct error fault;
    enum read_status status = READ_OK;
    while (status == READ_OK && preview.line_number + 1 < before_line)
        status = record_read(&preview, dialect, &record, &fault);
    record_free(&record);
    if (status == READ_FAILED)
        *error = fault;
    return status == READ_FAILED;
}

static bool plan_by_sample(struct text *text, struct text preview, const struct settings *settings,
                           struct plan *plan, struct error *error)
{
    const struct text whole = preview;
    if (!settings->has_skip)
        plan->title_lines = skip_remarks(&preview);
    if (!detect_dialect(preview, settings, &plan->dialect, error))
        return blame_file(text, error);
    struct sample sample = sample_take(preview, &plan->dialect, settings->missing);
    const bool has_rows = sample.row_count > 0;
    const uint64_t start = has_rows ? judge_sample(&sample, &preview, settings, plan, error) : 0;
    const uint64_t sample_end = has_rows ? sample.rows[sample.row_count - 1].line_number : UINT64_MAX;
    sample_free(&sample);
    if (!has_rows && settings->layout == LAYOUT_UNKNOWN && plan->dialect.separator == SEPARATOR_BLANKS)
        return plan_fimi(text, whole, settings, plan, error);
    if (plan->layout != LAYOUT_FIMI || start == 0) {
        if (report_fault(preview, &plan->dialect, start == 0 ? sample_end : start, error))
            return false;
    }
    if (!has_rows)
        return FAIL(error, "%s: the input is empty: it has no items in its first lines", text->name);
    if (start == 0)
        return blame_file(text, error);
    return skip_to(text, start, error) && (!plan->has_header || skip_header(text, plan, error));
}

bool detect(struct text *text, const struct settings *settings, struct plan *plan, struct error *error)
{
    struct text preview;
    if (!skip_to(text, MIN(settings->skip, UINT64_MAX - 1) + 1, error) ||
        !text_preview(text, &preview, error))
        return false;
    if (settings->separator == '\0' && foreign_text(text_unread(&preview)) != NULL)
        return FAIL(error, "%s: %s", text->name, foreign_text(text_unread(&preview)));
    if (has_sequences(preview))
        return FAIL(error, "%s: %s", text->name, sequences_verdict);
    if (is_arff(preview) && settings->layout != LAYOUT_UNKNOWN && settings->layout != LAYOUT_TABLE)
        return FAIL(error, "%s: this is ARFF, which is a table; leave out --format", text->name);
    if (is_arff(preview))
        return plan_arff(text, settings, plan, error);
    const bool is_open = settings->layout == LAYOUT_UNKNOWN && settings->separator == '\0';
    if (settings->layout == LAYOUT_FIMI || (is_open && (is_spmf(preview) || has_escaped_names(preview))))
        return plan_fimi(text, preview, settings, plan, error);

    struct slice line;
    plan->dialect.separator = declared_separator(preview);
    if (plan->dialect.separator != '\0')
        preview_line(&preview, &line);
    if (settings->separator != '\0')
        plan->dialect.separator = settings->separator;
    return plan_by_sample(text, preview, settings, plan, error);
}
