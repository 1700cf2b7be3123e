#include "fimi2bin/detect/steps.h"

static const struct dialect plain = {0};

char take_declared_separator(struct text *preview)
{
    struct text rest = *preview;
    struct slice line = slice_of("");
    preview_line(&rest, &line);
    line = slice_from(line, slice_span(line, "\""));
    const size_t length = strlen("sep=;");
    if (!slice_starts(line, "sep=") || !is_one_of(line.text[length - 1], ",;|\t:") ||
        slice_span(slice_from(line, length), "\" ,;|\t") < line.length - length)
        return '\0';
    *preview = rest;
    return line.text[length - 1];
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
    bool is_lone = rest.at < rest.end && !slice_has(later, line.text[0]);
    while (is_lone && preview_line(&rest, &later))
        is_lone = is_remark(later, &plain) || !slice_has(later, line.text[0]);
    return is_lone;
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

uint64_t skip_remarks(struct text *preview)
{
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

/* A title has words, and they are nowhere else. */
static bool may_be_title(const struct sample_row *row)
{
    uint32_t column = 0;
    while (column < row->used_width &&
           (row->cells[column]->kind < CELL_DATE || row->cells[column]->count > 1))
        column++;
    return column < row->used_width;
}

/* True if a row's cells lack something that the row above has, as the options of a question lack the
 * question. */
static bool leans_on_row_above(const struct sample_row *row)
{
    bool leans = false;
    for (uint32_t column = 0; column < row[-1].used_width; column++)
        leans = leans || (is_filled(row[-1].cells[column]) &&
                          (!is_filled(cell_of(row, column)) || row->cells[column]->count > 1));
    return leans && row[-1].filled > 1 && row[-1].used_width > 2 && !row->follows_gap &&
           row[-1].width == row->width;
}

/* True if `row` is a header, and the row above it does not look like a part of the same grid. */
static bool is_header_below_title(const struct sample *sample, uint32_t row, const struct dialect *dialect)
{
    const struct sample_row *header = &sample->rows[row];
    const uint32_t above = header[-1].filled;
    const bool is_narrow = above < header->filled && (above <= 2 || 2 * above <= header->filled);
    const bool is_prose = dialect->separator == SEPARATOR_BLANKS && above != header->filled;
    if ((!header->follows_gap && !is_narrow && !is_prose) || leans_on_row_above(header) ||
        slice_starts(header->cells[0]->text, "{\""))
        return false;
    const struct body body = body_of(sample, row + 1);
    const enum header verdict = judge_header(&body);
    free(body.profiles);
    return verdict == HEADER_SURE || (verdict == HEADER_LIKELY && header->width + 1 >= body.usual_width &&
                                      reaches(body.row_count - body.odd_rows, body.row_count, MOST));
}

/* True for words above names that recur, if they are longer than any of those or alone have empty cells
 * behind. */
static bool stands_out(const struct sample *sample, const struct sample_row *row)
{
    uint32_t longer = 0, singles = 0, padded = 0;
    for (uint32_t i = 0; i < sample->value_count; i++) {
        longer += sample->values[i]->text.length >= row->cells[0]->text.length;
        singles += sample->values[i]->count == 1;
    }
    for (uint32_t i = 0; i < sample->row_count; i++)
        padded += sample->rows[i].width > sample->rows[i].used_width;
    return slice_has(row->cells[0]->text, ' ') && !reaches(singles, sample->cell_count, TRACE) &&
           (longer == 1 || (padded == 1 && row->width > 1));
}

/* True if words stand above rows that start with numbers, and none of their lines could head those; or if
 * single cells stand above an empty line, and such lines are rare below. */
static bool is_data_below_title(const struct sample *sample, uint32_t first, const struct dialect *dialect)
{
    const bool is_below_words = sample->rows[first - 1].cells[0]->kind == CELL_WORDS &&
                                sample->rows[first].cells[0]->kind <= CELL_NUMBER;
    bool is_below_gap = (sample->rows[first].follows_gap || stands_out(sample, &sample->rows[first - 1])) &&
                        dialect->separator != SEPARATOR_BLANKS;
    if ((!is_below_words && !is_below_gap) || sample->row_count - first < FEW_ROWS / 2)
        return false;
    const struct body body = body_of(sample, first);
    bool has_numbers = is_below_words && profile_of(&body, 0)->numbers == body.row_count;
    const uint32_t width = MIN(body.usual_width, body.widest);
    uint32_t gaps = 0;
    for (uint32_t row = 0; row < sample->row_count; row++) {
        const uint32_t filled = row < first ? sample->rows[row].filled : 0;
        has_numbers = has_numbers && !(body.is_rectangular && filled <= width && 2 * filled > width);
        is_below_gap = is_below_gap && filled <= 1;
        gaps += row > first && sample->rows[row].follows_gap;
    }
    free(body.profiles);
    return has_numbers || (is_below_gap && body.widest > 1 && !reaches(gaps, body.row_count, SOME));
}

uint32_t count_titles(const struct sample *sample, const struct dialect *dialect)
{
    uint32_t above_header = 0;
    uint32_t above_data = 0;
    for (uint32_t row = 1;
         row <= MANY_ROWS && row + 1 < sample->row_count && may_be_title(&sample->rows[row - 1]); row++) {
        if (is_header_below_title(sample, row, dialect))
            above_header = row;
        else if (is_data_below_title(sample, row, dialect))
            above_data = row;
    }
    return above_header > 0 ? above_header : above_data;
}
