#include "fimi2bin/detect/steps.h"

#include "fimi2bin/like.h"

#include <math.h>

static const char qualtrics_mark[] = "{\"ImportId\""; /* on the third line of its headers */

bool is_line_of_types(const struct sample_row *row)
{
    uint32_t column = 0;
    while (column < row->used_width &&
           slice_is_listed(row->cells[column]->text,
                           ",discrete,continuous,string,time,class,meta,ignore,d,c,s,t,m,i"))
        column++;
    return column == row->used_width || slice_starts(row->cells[0]->text, qualtrics_mark);
}

uint32_t numbered_from(const struct sample_row *row)
{
    uint32_t from = row->used_width - 1;
    while (from > 0 && serial_rise(row->cells[from - 1], row->cells[from]) == 1)
        from--;
    return from + 1 < row->used_width && row->cells[from]->serial <= 2 ? from : NO_COLUMN;
}

bool is_numbered_item(const struct value *value)
{
    return value->stem.text != NULL && means_item(heading_meaning(value->stem));
}

/* Item1, Item2 are headings unless the rows below have names like them too. */
static bool is_numbered_header(const struct body *body, const struct sample_row *row)
{
    const uint32_t from = numbered_from(row);
    if (from == NO_COLUMN || row->used_width < body->widest)
        return false;
    uint32_t alike = 0;
    for (uint32_t below = 0; below < body->row_count; below++) {
        const struct slice stem = cell_of(&body->rows[below], from)->stem;
        alike += stem.text != NULL && slice_equals(stem, row->cells[from]->stem);
    }
    return !reaches(alike, profile_of(body, from)->filled, HALF);
}

static bool rows_are_equal(const struct sample_row *a, const struct sample_row *b)
{
    return a->width == b->width && memcmp(a->cells, b->cells, a->width * sizeof(struct value *)) == 0;
}

/* Adds to counts[c] how often a row's cell c is found below it in its column. Returns how often its cells are
 * found in any column. Joined files repeat their header, so rare copies of the row are passed over. */
static size_t count_below(const struct body *body, const struct sample_row *row, uint32_t *counts)
{
    bool *is_in_row = allocate(body->sample->value_count, sizeof *is_in_row);
    for (uint32_t column = 0; column < row->used_width; column++)
        is_in_row[row->cells[column]->number] = is_filled(row->cells[column]);
    uint32_t copies = 0;
    for (uint32_t other = 0; other < body->row_count; other++)
        copies += rows_are_equal(row, &body->rows[other]);
    const bool skips_copies = row->filled > 1 && !reaches(copies, body->row_count, FEW);
    size_t anywhere = 0;
    for (const struct sample_row *other = body->rows; other < body->rows + body->row_count; other++) {
        const uint32_t width = skips_copies && rows_are_equal(row, other) ? 0 : other->width;
        for (uint32_t column = 0; column < width; column++) {
            anywhere += is_in_row[other->cells[column]->number];
            if (column < row->used_width)
                counts[column] += other->cells[column] == row->cells[column];
        }
    }
    free(is_in_row);
    return anywhere;
}

/* A name above numbers, dates, codes, truth values or its own last words. Codes, and letters such as x and t,
 * may be names themselves, so they take more rows. */
static bool is_other_kind(const struct value *cell, const struct profile *below)
{
    if (cell->kind < CELL_CODE)
        return false;
    if (reaches(below->numbers + below->kinds[CELL_DATE], below->filled, NEARLY_ALL) ||
        (below->distinct == 1 && below->first != cell && cell_echoes(below->first->text, cell->text.text)))
        return true;
    if (cell->kind == CELL_WORDS && reaches(below->kinds[CELL_CODE], below->filled, NEARLY_ALL))
        return below->filled >= FEW_ROWS;
    const bool varies = below->filled >= FEW_ROWS && below->distinct + below->kinds[CELL_EMPTY] > 1;
    return cell->truth == TRUTH_NONE &&
           reaches(below->filled - below->truths[TRUTH_NONE], below->filled, NEARLY_ALL) &&
           (below->longest > 1 || varies);
}

static double odds_of_new_cell(const struct body *body, const struct value *cell, const struct profile *below)
{
    const double chance = (below->singles + 1.0) / (below->filled + 1.0); /* as Good and Turing estimate it */
    if (cell->kind < CELL_CODE) { /* a number heads a column only in a matrix */
        const uint32_t absent = below->truths[TRUTH_FALSE] + below->kinds[CELL_EMPTY];
        const bool is_matrix = reaches(absent, body->row_count, SOME) || below->truths[TRUTH_QUANTITY] == 0;
        if (is_matrix && below->truths[TRUTH_NONE] + below->truths[TRUTH_NEGATIVE] == 0)
            return chance;
        return cell->kind == CELL_INTEGER ? odds_unusual : odds_of_data;
    }
    if (is_other_kind(cell, below))
        return odds_other_kind / (below->filled + 1);
    return below->distinct == 1 ? MAX(chance, odds_above_constant) : chance;
}

/* Item3 is one, unless the items themselves are named so. */
static bool is_usual_heading(const struct body *body, const struct value *cell, uint32_t column)
{
    if (body->row_count > 0 && is_numbered_item(cell))
        return !is_numbered_item(cell_of(body->rows, 0)) && !is_numbered_item(cell_of(body->rows, column));
    return cell->text.length > (size_t)(cell->truth != TRUTH_NONE) &&
           heading_meaning(cell->text) != MEANS_NOTHING;
}

/* What a row's cells show. A cell is ticked if its column has that cell or nothing, as a box that names
 * itself. */
struct signs {
    double log_odds;
    bool is_new; /* no cell is found below, in any column */
    uint32_t known, numbers, ticked, found, other_kinds, twins, gaps;
};

static struct signs signs_of(const struct body *body, const struct sample_row *row, bool may_be_ticked)
{
    uint32_t *counts = allocate(row->used_width, sizeof *counts);
    struct signs signs = {.is_new = count_below(body, row, counts) == 0};
    for (uint32_t column = 0; column < row->used_width; column++) {
        const struct value *cell = row->cells[column];
        const struct profile *below = profile_of(body, column);
        const bool is_known = counts[column] == 0 && is_usual_heading(body, cell, column);
        const bool is_ticked = counts[column] == below->filled && cell->truth == TRUTH_NONE;
        if (!is_filled(cell)) {
            signs.log_odds += column > 0 && below->filled > 0 && !may_be_ticked ? log(odds_unusual) : 0;
            signs.gaps += below->filled == body->row_count;
            continue;
        }
        signs.ticked += is_ticked;
        if (is_ticked && may_be_ticked && below->filled < body->row_count)
            continue;
        signs.log_odds += log(counts[column] > 0 ? odds_of_data : odds_of_new_cell(body, cell, below));
        signs.log_odds += is_known ? log(odds_known_word) : 0;
        signs.known += is_known;
        signs.numbers += cell->kind < CELL_CODE;
        signs.found += counts[column] > 0;
        signs.other_kinds += is_other_kind(cell, below);
        signs.twins += counts[column] == 0 && cell->count > 1;
    }
    free(counts);
    return signs;
}

enum header judge_header(const struct body *body)
{
    const struct sample_row *row = body->rows - 1;
    const struct signs signs = signs_of(body, row, false);
    const bool is_known = signs.known == row->filled;
    if (body->row_count == 0)
        return is_known && row->filled > 1 ? HEADER_SURE : HEADER_NONE;
    const bool leads_other_kind =
        body->row_count > 1 && signs.numbers == 0 && is_other_kind(row->cells[0], profile_of(body, 0));
    const bool is_echoed = signs.ticked == row->used_width && body->is_rectangular &&
                           body->row_count >= FEW_ROWS && row->filled >= body->widest &&
                           profile_of(body, 0)->filled < body->row_count;
    const bool heads_index =
        !is_filled(row->cells[0]) && profile_of(body, 0)->distinct == body->row_count; /* as pandas writes */
    if (is_echoed || (heads_index && numbered_from(row) == 1 && row->cells[1]->serial == 0) ||
        (signs.is_new && (is_known || leads_other_kind || is_numbered_header(body, row))))
        return HEADER_SURE;
    if (signs.log_odds < log(odds_of_likely_header))
        return HEADER_LIKELY;
    return signs.is_new && signs.log_odds < log(odds_of_possible_header) ? HEADER_POSSIBLE : HEADER_NONE;
}

/* True for a further line of a header: units, the options of questions, or a survey tool's codes. One rare
 * row of data is as unlike the rest, so there must also be a sign that data seldom has. */
static bool is_subheading(const struct sample *sample, uint32_t index)
{
    const struct sample_row *row = &sample->rows[index];
    const struct body body = body_of(sample, index + 1);
    const struct signs signs = signs_of(&body, row, true);
    free(body.profiles);
    if (slice_starts(row[1].cells[0]->text, qualtrics_mark) ||
        (is_line_of_types(row) && signs.found == 0 && row->width > 1 && row->width == row[-1].width))
        return true;
    const bool fills_gaps = row[-1].filled < body.widest - 1 && signs.ticked > 0;
    const bool is_unlikely =
        signs.log_odds < log(odds_of_likely_header) && (signs.other_kinds + signs.twins + signs.gaps > 0);
    return body.is_rectangular && body.row_count >= FEW_ROWS && body.widest > 1 &&
           row->width >= body.widest && signs.numbers == 0 && !reaches(signs.found, row->filled, SOME) &&
           (is_unlikely || (fills_gaps && row->filled + 1 >= body.widest));
}

static bool has_only_new_names(const struct sample_row *row)
{
    uint32_t column = 0;
    while (column < row->used_width && row->cells[column]->count == 1 &&
           row->cells[column]->kind >= CELL_CODE)
        column++;
    return column == row->used_width;
}

/* A few rows cannot prove a header; but tables and matrices mostly have one, and the --like data knows its
 * words. */
static bool is_expected(const struct sample_row *row, const struct settings *settings)
{
    uint32_t known = 0;
    for (uint32_t column = 0; column < row->used_width && settings->like != NULL; column++)
        known += row->cells[column]->kind >= CELL_CODE &&
                 has_name(settings->like->attributes, row->cells[column]->text.text);
    return reaches(known, row->filled, SOME) ||
           ((settings->format == FORMAT_TABLE || settings->format == FORMAT_MATRIX) &&
            has_only_new_names(row));
}

static bool is_found_below(const struct sample *sample, uint32_t index)
{
    const struct body body = body_of(sample, index + 1);
    const uint32_t found = signs_of(&body, &sample->rows[index], false).found;
    free(body.profiles);
    return reaches(found, sample->rows[index].filled, HALF);
}

uint32_t find_header(struct inquiry *inquiry, struct sample *sample, uint32_t *titles)
{
    const uint32_t stated = (uint32_t)inquiry->settings->header_rows;
    for (uint32_t left = stated; left > 1 && *titles > 0 && *titles + stated < sample->row_count; left--)
        *titles -= is_found_below(sample, *titles + stated - 1);
    const uint32_t index = *titles;
    struct sample_row *row = &sample->rows[index];
    if (inquiry->settings->no_header)
        return 0;
    const struct body body = body_of(sample, index + 1);
    const bool is_like_r =
        (row->starts_quoted || is_blank(inquiry->recipe->dialect.separator)) && has_only_new_names(row);
    if (is_like_r && body.is_rectangular && body.widest == row->filled + 1 && body.row_count > 1 &&
        profile_of(&body, 0)->distinct == body.row_count && row->filled == row->width) {
        memmove(row->cells + 1, row->cells, row->width * sizeof(struct value *)); /* it heads no row names */
        row->cells[0] = cell_of(row, NO_COLUMN);
        row->used_width = ++row->width;
    }
    const enum header header = stated > 0 ? HEADER_SURE : judge_header(&body);
    const bool may_go_on =
        header >= HEADER_LIKELY || (row->filled < body.widest && signs_of(&body, row, true).is_new);
    uint32_t rows = MIN(MAX(stated, 1), body.row_count + 1);
    while (stated == 0 && may_go_on && rows < MIN(SEVERAL, body.row_count) &&
           is_subheading(sample, index + rows))
        rows++;
    free(body.profiles);
    inquiry->header = rows > 1                              ? HEADER_SURE
                      : is_expected(row, inquiry->settings) ? MAX(header, HEADER_LIKELY)
                                                            : header;
    return inquiry->header == HEADER_NONE ? 0 : rows;
}
