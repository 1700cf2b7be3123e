#include "detect_steps.h"

/* Of the cells of a matrix of quantities, in percent. With fewer zeros it is a table of numbers. */
enum { ZEROS_POSSIBLE = 25, ZEROS_SURE = 70 };

/* The cells of all columns that do not name the rows. */
struct census {
    uint32_t columns;
    size_t cells, empty, marked_missing;
    size_t truths[TRUTHS];
    bool has_wordy_column; /* with more than a stray cell that is no truth value */
};

static bool is_label(const struct evidence *evidence, uint32_t column)
{
    const struct profile *profile = body_profile(&evidence->body, column);
    const uint32_t rows = evidence->body.row_count;
    const bool is_distinct = rows > 1 && profile->distinct == rows;
    const bool is_wordy = reaches(profile->truths[TRUTH_NONE], rows, 90);
    const enum meaning meaning = column_meaning(evidence, column);
    if (column_is_id(evidence, column) || reaches(profile->kinds[CELL_DATE], rows, 90))
        return true;
    if (evidence->settings->layout == LAYOUT_MATRIX && means_key(meaning) &&
        (is_wordy || profile->distinct > 2) && column == 0)
        return true;
    return column == 0 && is_distinct &&
           (is_wordy || rows >= MANY_ROWS ||
            (evidence->header != HEADER_NONE && rows > 2 && profile->steps == rows - 1));
}

static bool is_echoed(const struct evidence *evidence, uint32_t column)
{
    const struct body *body = &evidence->body;
    const char *heading = evidence->plan->columns[column].heading;
    if (heading == NULL || body_profile(body, column)->distinct != 1)
        return false;
    uint32_t row = body->first;
    while (!sample_is_filled(body->sample, sample_cell(body->sample, row, column)))
        row++;
    return slice_is(sample_text(body->sample, sample_cell(body->sample, row, column)), heading);
}

static struct census census_of(const struct evidence *evidence)
{
    struct census census = {0};
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        const struct profile *profile = body_profile(&evidence->body, column);
        if (plan_role(evidence->plan, column) != ROLE_ITEMS || is_label(evidence, column))
            continue;
        census.columns++;
        census.cells += evidence->body.row_count;
        census.empty += evidence->body.row_count - profile->filled - profile->kinds[CELL_MISSING];
        census.marked_missing += profile->kinds[CELL_MISSING];
        if (is_echoed(evidence, column)) {
            census.truths[TRUTH_TRUE] += profile->filled;
            continue;
        }
        for (enum truth truth = TRUTH_NONE; truth < TRUTHS; truth++)
            census.truths[truth] += profile->truths[truth];
        census.has_wordy_column =
            census.has_wordy_column || reaches(profile->truths[TRUTH_NONE], profile->filled, 10);
    }
    return census;
}

static enum finding take_matrix(const struct evidence *evidence, bool has_quantities)
{
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        if (is_label(evidence, column))
            drop_as_id(evidence, column);
        evidence->plan->has_echoes = evidence->plan->has_echoes || is_echoed(evidence, column);
    }
    evidence->plan->layout = LAYOUT_MATRIX;
    evidence->plan->has_quantities = has_quantities;
    return FOUND;
}

static enum finding judge_quantities(const struct evidence *evidence, struct census census,
                                     struct error *error)
{
    const struct pattern pattern = body_pattern(&evidence->body, evidence->plan);
    const bool is_padding = !reaches(pattern.holed_rows, evidence->body.row_count, 10);
    const size_t zeros = census.truths[TRUTH_FALSE] + (is_padding ? 0 : census.empty);
    const bool has_header = evidence->header >= HEADER_LIKELY;
    if (!evidence->body.is_rectangular || !reaches(zeros, census.cells, ZEROS_POSSIBLE) ||
        (!has_header && pattern.repeating_rows == 0 && is_padding))
        return NOT_FOUND;
    if (has_header && reaches(zeros, census.cells, ZEROS_SURE))
        return take_matrix(evidence, true);
    return ambiguous(error, "a matrix of quantities (--format matrix)",
                     "a table of numbers (--format table)");
}

enum finding find_matrix(const struct evidence *evidence, struct error *error)
{
    if (evidence->settings->layout == LAYOUT_MATRIX)
        return take_matrix(evidence, true);
    const struct census census = census_of(evidence);
    const size_t ones = census.truths[TRUTH_FALSE] + census.truths[TRUTH_TRUE];
    const size_t answers = census.truths[TRUTH_NO] + census.truths[TRUTH_YES];
    if (census.has_wordy_column || ones + answers + census.truths[TRUTH_QUANTITY] == 0 ||
        (answers > 0 && ones + census.truths[TRUTH_QUANTITY] > 0))
        return NOT_FOUND;
    if (census.truths[TRUTH_QUANTITY] > 0)
        return judge_quantities(evidence, census, error);

    /* Without a header, only a value that one row has twice, or a gap, shows that cells are not names. */
    const struct pattern pattern = body_pattern(&evidence->body, evidence->plan);
    const bool is_spaced = evidence->plan->dialect.separator == SEPARATOR_BLANKS;
    if (evidence->header == HEADER_NONE && pattern.repeating_rows == 0 && pattern.holed_rows == 0 &&
        (is_spaced || census.columns < 2 || !evidence->body.is_rectangular))
        return NOT_FOUND;
    if (!evidence->body.is_rectangular && evidence->header == HEADER_NONE &&
        evidence->body.row_count < FEW_ROWS)
        return NOT_FOUND;
    if (census.truths[TRUTH_NO] == 0)
        return take_matrix(evidence, false);
    if (census.marked_missing + census.empty > 0)
        return NOT_FOUND; /* "no" and "no answer" differ, and only a table keeps that */
    return ambiguous(error, "a matrix in which only yes is an item (--format matrix)",
                     "a table in which no is one too (--format table)");
}
