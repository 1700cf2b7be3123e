#include "fimi2bin/detect/detect.h"

#include "cli/tool.h"
#include "fimi2bin/detect/steps.h"

static bool blame_file(const struct inquiry *inquiry)
{
    error_prepend(inquiry->error, "%s: ", inquiry->preview.name);
    return false;
}

/* Reads records until that many lines are read. */
static bool skip_records(const struct inquiry *inquiry, struct text *text, uint64_t lines)
{
    struct record record = {0};
    enum read_status status = READ_OK;
    while (status == READ_OK && text->line_number < lines)
        status = record_read(text, &inquiry->recipe->dialect, &record, inquiry->error);
    record_free(&record);
    return status != READ_FAILED;
}

static bool is_spmf(struct text preview)
{
    for (struct slice line; preview_line(&preview, &line) && is_one_of(line.text[0], "\n#%@");) {
        if (slice_starts(line, "@CONVERTED_FROM_") || slice_starts(line, "@ITEM="))
            return true;
    }
    return false;
}

static bool detect_fimi(struct inquiry *inquiry, struct text *text)
{
    struct recipe *recipe = inquiry->recipe;
    recipe->dialect = (struct dialect){SEPARATOR_BLANKS, .is_numeric = is_numeric_text(inquiry->preview)};
    if (!apply_options(inquiry, true) ||
        !(recipe_is_plain(recipe) ||
          FAIL(inquiry->error, "FIMI has only items; use --format baskets --separator blank")))
        return blame_file(inquiry);
    take(inquiry, FORMAT_FIMI, ROLE_ITEM, "FIMI has only items");
    if (!recipe->dialect.is_numeric && !is_spmf(inquiry->preview))
        recipe->title_lines = skip_remarks(&inquiry->preview);
    recipe->top_lines = inquiry->preview.line_number;
    recipe->header_rows = (uint32_t)inquiry->settings->header_rows;
    return text_skip(text, recipe->top_lines + recipe->header_rows, inquiry->error);
}

/* Takes the first reading that a step finds. Only a table or a matrix has items by the name of a column. */
static enum finding try_readings(const struct inquiry *inquiry)
{
    static enum finding (*const steps[])(const struct inquiry *) = {
        find_matrix, find_lists, find_item_columns, find_long, find_baskets_or_table};
    bool has_value = false;
    follow_like(inquiry);
    enum finding finding = find_weight(inquiry);
    if (finding == NOT_FOUND && names_target(inquiry, &has_value))
        return !has_value && find_matrix(inquiry) == FOUND ? FOUND : take_table(inquiry);
    for (size_t i = 0; i < LENGTH(steps) && finding == NOT_FOUND; i++)
        finding = steps[i](inquiry);
    return finding;
}

/* Gives every column a role. */
static bool choose_roles(const struct inquiry *inquiry)
{
    struct recipe *recipe = inquiry->recipe;
    body_take_headings(inquiry->body, recipe);
    shorten_names(recipe);
    const bool may_vary = !inquiry->body->is_rectangular || inquiry->settings->format == FORMAT_BASKETS;
    bool is_found = apply_options(inquiry, may_vary && !recipe->is_declared) &&
                    (inquiry->has_items ? take_baskets(inquiry) : try_readings(inquiry)) == FOUND;
    for (uint32_t i = recipe->column_count; is_found && i-- > 0;) {
        struct column *column = &recipe->columns[i];
        if (column->role == ROLE_LIST && column->list_separator == '\0')
            column->list_separator = list_separator_of(inquiry, i, true);
        if (column->role == ROLE_IGNORE && !column->is_chosen && profile_of(inquiry->body, i)->has_dates)
            recipe->dated = column;
        is_found = column->role != ROLE_DATE || settle_dates(inquiry, i);
    }
    settle_names(recipe, inquiry->settings->fold_case);
    return is_found;
}

static bool detect_declared(struct inquiry inquiry)
{
    if (slice_starts(slice_trim(text_unread(&inquiry.preview)), "{")) /* sparse rows have no columns */
        inquiry.preview.end = inquiry.preview.at;
    struct sample sample = sample_take(inquiry.preview, &inquiry.recipe->dialect, NULL, SAMPLE_CELLS);
    struct body body = body_of(&sample, 0);
    inquiry.body = &body;
    inquiry.header = HEADER_LIKELY;
    const bool is_settled = choose_roles(&inquiry);
    free(body.profiles);
    sample_free(&sample);
    return is_settled || blame_file(&inquiry);
}

/* Lines of nothing but items need not be equally wide. Among those, a first row of rare items is likelier
 * than a header that nothing else shows. */
static bool settle_shape(const struct inquiry *inquiry)
{
    struct recipe *recipe = inquiry->recipe;
    const struct body *body = inquiry->body;
    const bool has_lists = recipe_count(recipe, ROLE_LIST) > 0;
    if (recipe->format > FORMAT_BASKETS || has_lists ||
        (recipe->later.role != ROLE_ITEM && recipe->later.role != ROLE_IGNORE)) {
        for (uint32_t i = recipe->width; i < recipe->column_count; i++) /* of ragged rows */
            recipe->width = recipe->columns[i].is_chosen && recipe->columns[i].role != ROLE_IGNORE
                                ? i + 1
                                : recipe->width;
        return inquiry->header != HEADER_POSSIBLE || has_lists || AMBIGUOUS_HEADER(inquiry) == FOUND;
    }
    recipe->width = 0;
    if (inquiry->header == HEADER_LIKELY &&
        (recipe->format == FORMAT_FIMI || !body->is_rectangular || body->widest <= 1)) {
        recipe->header_rows = 0;
        notice("%s: nothing in the first line recurs; if it is a header, use --header",
               inquiry->preview.name);
    }
    if (recipe->format == FORMAT_FIMI && body->widest > 1 && recipe->columns[0].role == ROLE_ITEM &&
        profile_of(body, 0)->counts_rows)
        notice("%s: warning: the first item of each line counts the lines; if it is an id, use --drop 1",
               inquiry->preview.name);
    return true;
}

/* True if most names are "colour=red" from the first line on, as in a table that was written out as items. */
static bool has_flattened_items(const struct sample *sample)
{
    uint32_t count = 0;
    for (uint32_t i = 1; i < sample->value_count; i++)
        count += strchr(sample->values[i]->text.text + 1, '=') != NULL;
    const struct sample_row *first = &sample->rows[0];
    return reaches(count, sample->value_count, HALF) &&
           slice_has(first->cells[first->used_width - 1]->text, '=');
}

/* Also finds the lines above the header, or above the data if there is none, and the header's last line. */
static bool judge_sample(struct inquiry inquiry, struct sample *sample, uint64_t *header_end)
{
    struct settings settings = *inquiry.settings;
    struct recipe *recipe = inquiry.recipe;
    inquiry.settings = &settings;
    inquiry.has_items = settings.header_rows == 0 && settings.item == NULL &&
                        settings.list_separator == '\0' &&
                        (settings.format == FORMAT_UNKNOWN || settings.format == FORMAT_BASKETS) &&
                        has_flattened_items(sample);
    settings.no_header = settings.no_header || inquiry.has_items;
    uint32_t titles = settings.has_skip || settings.no_header ? 0 : count_titles(sample, &recipe->dialect);
    const uint32_t rows = find_header(&inquiry, sample, &titles);
    struct body body = body_of(sample, titles + rows);
    inquiry.body = &body;
    inquiry.top = inquiry.header >= HEADER_LIKELY ? &sample->rows[titles] : NULL;
    recipe->header_rows = inquiry.header >= HEADER_LIKELY ? rows : 0;
    name_columns(&inquiry);
    const bool is_settled = choose_roles(&inquiry) && settle_shape(&inquiry);
    free(body.profiles);
    recipe->title_lines += titles;
    recipe->top_lines =
        titles + recipe->header_rows > 0 ? sample->rows[titles].line_number - 1 : inquiry.preview.line_number;
    *header_end = recipe->header_rows > 0 ? body.rows[-1].line_number : 0;
    return is_settled;
}

static bool detect_by_sample(struct inquiry whole, struct text *text)
{
    struct inquiry inquiry = whole;
    const struct settings *settings = inquiry.settings;
    struct recipe *recipe = inquiry.recipe;
    if (recipe->dialect.separator != SEPARATOR_CELLS && !detect_dialect(&inquiry))
        return blame_file(&inquiry);
    struct sample sample = sample_take(inquiry.preview, &recipe->dialect, settings->missing, SAMPLE_CELLS);
    uint64_t header_end = 0;
    const bool has_rows = sample.row_count > 0;
    const bool is_settled = has_rows
                                ? judge_sample(inquiry, &sample, &header_end)
                                : FAIL(inquiry.error, "the input is empty: its first lines have no items");
    const uint64_t sampled_lines = has_rows ? sample.rows[sample.row_count - 1].line_number - 1 : UINT64_MAX;
    sample_free(&sample);
    if (!has_rows && settings->format == FORMAT_UNKNOWN && recipe->dialect.separator == SEPARATOR_BLANKS)
        return detect_fimi(&whole, text);
    /* A line that cannot be split is the likely cause of any doubt, and is never skipped as a title. */
    if (!is_settled)
        return skip_records(&inquiry, &inquiry.preview, sampled_lines) && blame_file(&inquiry);
    return (recipe->format == FORMAT_FIMI || skip_records(&inquiry, &inquiry.preview, recipe->top_lines)) &&
           text_skip(text, recipe->top_lines, inquiry.error) && skip_records(&inquiry, text, header_end);
}

bool detect(struct text *text, const struct settings *settings, struct recipe *recipe, struct error *error)
{
    struct inquiry inquiry = {settings, recipe, .error = error};
    if (!text_preview(text, &inquiry.preview, error))
        return false;
    if (recipe->is_declared)
        return detect_declared(inquiry);
    if (recipe->dialect.separator == SEPARATOR_CELLS)
        return detect_by_sample(inquiry, text);
    const struct slice start = text_unread(&inquiry.preview);
    const long escapes = count_escapes(start);
    recipe->keeps_backslashes =
        escapes < 0 || (escapes > 0 && (slice_has(start, ',') || slice_has(start, '\t')));
    const bool shows_fimi = is_spmf(inquiry.preview) || (escapes > 0 && !recipe->keeps_backslashes);
    if (settings->format == FORMAT_FIMI ||
        (settings->format == FORMAT_UNKNOWN && settings->separator == '\0' && shows_fimi))
        return detect_fimi(&inquiry, text);
    return detect_by_sample(inquiry, text);
}
