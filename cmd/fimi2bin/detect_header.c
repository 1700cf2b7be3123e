#include "detect_steps.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>

enum { TITLES_MOST = 12 };

/* The odds that a row is data rather than a header are a product over its cells. A cell that its column never
 * has again counts with the chance of that in a row of data; these are the other factors. */
static const double odds_found_below = 20;
static const double odds_missing = 5;
static const double odds_fraction = 20;
static const double odds_other_kind = 0.1;
static const double odds_known_word = 0.01;
static const double odds_of_likely_header = 0.005;
static const double odds_of_possible_header = 0.3;

/* Splits "Item12" into "Item" and 12. */
static bool split_number(struct slice cell, struct slice *stem, uint64_t *number)
{
    *stem = cell;
    while (stem->length > 0 && is_digit(stem->text[stem->length - 1]))
        stem->length--;
    return parse_count(cell.text + stem->length, number);
}

uint32_t numbered_from(const struct sample *sample, uint32_t row)
{
    const uint32_t last = sample->rows[row].used_width - 1;
    struct slice stem;
    struct slice earlier_stem;
    uint64_t number = 0;
    uint64_t earlier = 0;
    uint32_t from = last;
    if (!split_number(sample_text(sample, sample_cell(sample, row, last)), &stem, &number))
        return UINT32_MAX;
    while (from > 0 &&
           split_number(sample_text(sample, sample_cell(sample, row, from - 1)), &earlier_stem, &earlier) &&
           slice_equals(stem, earlier_stem) && earlier + 1 == number) {
        from--;
        number = earlier;
    }
    return from < last && number <= 2 ? from : UINT32_MAX;
}

/* Item1, Item2 are headings unless the rows below have names like them too. */
static bool is_numbered_header(const struct body *body, uint32_t row)
{
    const struct sample *sample = body->sample;
    const uint32_t from = numbered_from(sample, row);
    if (from == UINT32_MAX || sample->rows[row].used_width < body->widest)
        return false;
    struct slice stem;
    struct slice stem_below;
    uint64_t number = 0;
    split_number(sample_text(sample, sample_cell(sample, row, from)), &stem, &number);
    return !split_number(sample_text(sample, sample_cell(sample, body->first, from)), &stem_below, &number) ||
           !slice_equals(stem, stem_below);
}

static bool rows_are_equal(const struct sample *sample, uint32_t a, uint32_t b)
{
    return sample->rows[a].width == sample->rows[b].width &&
           memcmp(&sample->cells[sample->rows[a].start], &sample->cells[sample->rows[b].start],
                  sample->rows[a].width * sizeof *sample->cells) == 0;
}

/* How often each cell of a row is found below it. A copy of the whole row, as joined files leave, does not
 * count if such copies are rare. Also says how often the cells are found anywhere below. */
static uint32_t *count_below(const struct body *body, uint32_t row, uint32_t *anywhere)
{
    const struct sample *sample = body->sample;
    const uint32_t width = sample->rows[row].used_width;
    uint32_t *counts = allocate(width, sizeof *counts);
    bool *is_in_row = allocate(items_count(sample->texts), sizeof *is_in_row);
    for (uint32_t column = 0; column < width; column++)
        is_in_row[sample_cell(sample, row, column)] =
            sample_is_filled(sample, sample_cell(sample, row, column));
    uint32_t copies = 0;
    for (uint32_t other = body->first; other < sample->row_count; other++)
        copies += rows_are_equal(sample, row, other);
    const bool skips_copies = width > 1 && copies > 0 && !reaches(copies, body->row_count, 10);
    for (uint32_t other = body->first; other < sample->row_count; other++) {
        if (skips_copies && rows_are_equal(sample, row, other))
            continue;
        for (uint32_t column = 0; column < sample->rows[other].width; column++) {
            const uint32_t value = sample_cell(sample, other, column);
            *anywhere += is_in_row[value];
            if (column < width)
                counts[column] += value == sample_cell(sample, row, column);
        }
    }
    free(is_in_row);
    return counts;
}

/* A word above a column of numbers, dates or truth values. */
static bool is_other_kind(struct value value, const struct profile *below)
{
    const uint32_t truths = below->filled - below->truths[TRUTH_NONE];
    const uint32_t figures = profile_numbers(below) + below->kinds[CELL_DATE];
    if (value.kind == CELL_WORDS && reaches(below->kinds[CELL_CODE], below->filled, 95))
        return below->filled >= FEW_ROWS;
    return value.kind >= CELL_CODE && (reaches(figures, below->filled, 90) ||
                                       (value.truth == TRUTH_NONE && reaches(truths, below->filled, 90)));
}

struct signs {
    double log_odds;
    bool is_new;    /* no cell is found below in its column */
    bool is_known;  /* all cells are usual headings */
    bool is_echoed; /* each column is empty, or repeats its first cell */
    bool leads_other_kind;
};

static double odds_of_new_cell(const struct body *body, uint32_t value, uint32_t column)
{
    const struct value cell = body->sample->values[value];
    const struct profile *below = body_profile(body, column);
    if (cell.kind == CELL_NUMBER || cell.kind == CELL_DATE)
        return is_other_kind((struct value){.kind = CELL_WORDS}, below) &&
                       below->truths[TRUTH_NONE] + below->truths[TRUTH_QUANTITY] > 0
                   ? odds_fraction
                   : 1;
    if (is_other_kind(cell, below))
        return odds_other_kind / (below->filled + 1);
    const double chance = (below->singles + 1.0) / (below->filled + 1.0); /* as Good and Turing estimate it */
    return below->distinct == 1 && cell.kind != CELL_INTEGER ? MAX(chance, 0.5) : chance;
}

static struct signs signs_of(const struct body *body, uint32_t row, const uint32_t *counts)
{
    const struct sample *sample = body->sample;
    struct signs signs = {0, true, true, true, false};
    bool has_gaps = false;
    for (uint32_t column = 0; column < sample->rows[row].used_width; column++) {
        const uint32_t value = sample_cell(sample, row, column);
        const struct profile *below = body_profile(body, column);
        signs.is_echoed = signs.is_echoed && below->filled == counts[column];
        has_gaps =
            has_gaps || (column + 1 < body->widest && below->filled < body_profile(body, column + 1)->filled);
        if (!sample_is_filled(sample, value)) {
            signs.log_odds += column > 0 && below->filled > 0 ? log(odds_missing) : 0;
            continue;
        }
        const bool is_known =
            counts[column] == 0 && heading_meaning(sample_text(sample, value)) != MEANS_NOTHING;
        signs.log_odds += log(counts[column] > 0 ? odds_found_below : odds_of_new_cell(body, value, column));
        signs.log_odds += is_known ? log(odds_known_word) : 0;
        signs.is_new = signs.is_new && counts[column] == 0;
        signs.is_known = signs.is_known && is_known;
    }
    signs.is_echoed = signs.is_echoed && body->is_rectangular &&
                      (has_gaps || body_profile(body, 0)->filled < body->row_count);
    signs.leads_other_kind = body->row_count > 1 && is_other_kind(sample->values[sample_cell(sample, row, 0)],
                                                                  body_profile(body, 0));
    return signs;
}

enum header judge_header(const struct sample *sample, uint32_t row)
{
    struct body body = body_of(sample, row + 1);
    uint32_t anywhere = 0;
    uint32_t *counts = count_below(&body, row, &anywhere);
    const struct signs signs = signs_of(&body, row, counts);
    const bool is_numbered = body.row_count > 0 && is_numbered_header(&body, row);
    const bool is_alone = body.row_count == 0;
    free(counts);
    body_free(&body);
    if (is_alone)
        return signs.is_known && sample->rows[row].filled > 1 ? HEADER_SURE : HEADER_NONE;
    if (signs.is_echoed || (anywhere == 0 && (signs.is_known || signs.leads_other_kind || is_numbered)))
        return HEADER_SURE;
    if (signs.log_odds < log(odds_of_likely_header))
        return HEADER_LIKELY;
    return signs.is_new && anywhere == 0 && signs.log_odds < log(odds_of_possible_header) ? HEADER_POSSIBLE
                                                                                          : HEADER_NONE;
}

/* A title has words, and they are nowhere else. */
static bool may_be_title(const struct sample *sample, uint32_t row)
{
    bool has_own_words = false;
    for (uint32_t column = 0; column < sample->rows[row].used_width; column++) {
        const struct value value = sample->values[sample_cell(sample, row, column)];
        has_own_words = has_own_words || (value.kind >= CELL_DATE && value.count == 1);
    }
    return has_own_words;
}

/* True if the rows above `row` are set off from a body that has no header. */
static bool is_set_off(const struct sample *sample, const struct dialect *dialect, uint32_t row,
                       uint32_t title_width)
{
    struct body body = body_of(sample, row);
    const struct profile first = *body_profile(&body, 0);
    const bool is_unlike_header = sample->rows[row - 1].filled + 1 < body.widest || !body.is_rectangular ||
                                  sample->rows[row - 1].filled > body.widest ||
                                  sample->rows[row - 1].filled * 2 <= body.widest;
    body_free(&body);
    if (body.row_count < FEW_ROWS / 2)
        return false;
    if (sample->values[sample_cell(sample, row - 1, 0)].kind == CELL_WORDS && is_unlike_header &&
        reaches(profile_numbers(&first), body.row_count, 100))
        return true;
    uint32_t gaps = 0;
    for (uint32_t later = row + 1; later < sample->row_count; later++)
        gaps += sample->rows[later].follows_gap;
    return dialect->separator != SEPARATOR_BLANKS && title_width == 1 && body.widest > 1 &&
           sample->rows[row].follows_gap && !reaches(gaps, body.row_count, 20);
}

uint32_t count_titles(const struct sample *sample, const struct dialect *dialect)
{
    uint32_t above_header = 0;
    uint32_t set_off = 0;
    uint32_t title_width = 0;
    for (uint32_t row = 1; row <= TITLES_MOST && row + 1 < sample->row_count && may_be_title(sample, row - 1);
         row++) {
        const struct sample_row *below = &sample->rows[row];
        const uint32_t filled_above = sample->rows[row - 1].filled;
        const bool is_narrow =
            filled_above < below->filled && (filled_above <= 2 || 2 * filled_above <= below->filled);
        const bool is_prose = dialect->separator == SEPARATOR_BLANKS && filled_above != below->filled;
        title_width = MAX(title_width, filled_above);
        if ((below->follows_gap || is_narrow || is_prose) && judge_header(sample, row) >= HEADER_LIKELY &&
            below->used_width >= sample->rows[row + 1].used_width - (below->used_width > 1))
            above_header = row;
        else if (set_off == 0 && is_set_off(sample, dialect, row, title_width))
            set_off = row;
    }
    return above_header > 0 ? above_header : set_off;
}
