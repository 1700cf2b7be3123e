/* Whether all columns are flags. */
#include "fimi2bin/detect/steps.h"

/* Of the columns that do not name the rows. A wordy one has more than a stray cell that is no truth value. */
struct census {
    uint32_t wordy, sparse_wordy;
    uint32_t others, spelled, full,
        ticked; /* the rest: not in digits; with no zero or gap; by their headings */
    size_t cells, empty, missing, truths[TRUTHS]; /* of the rest */
    struct pattern pattern;
};

/* True for a column that names or dates the rows. The first may do so on less evidence than in a table. */
static bool is_label(const struct inquiry *inquiry, uint32_t column)
{
    const struct profile *it = profile_of(inquiry->body, column);
    const uint32_t rows = inquiry->body->row_count;
    const bool is_wordy = reaches(it->truths[TRUTH_NONE], rows, NEARLY_ALL);
    if (it->is_id || reaches(it->kinds[CELL_DATE], rows, NEARLY_ALL))
        return true;
    if (column > 0 || rows < 2 || means_key(it->meaning))
        return column == 0 && rows >= 2 && (is_wordy || it->distinct > 2);
    if (is_wordy || inquiry->header == HEADER_NONE)
        return it->distinct == rows && (is_wordy || (rows >= MANY_ROWS && it->kinds[CELL_INTEGER] == rows));
    return rows > 2 && it->steps == rows - 1;
}

static struct census census_of(const struct inquiry *inquiry)
{
    struct census census = {.pattern = pattern_of(inquiry->body, inquiry->recipe, 0, NO_COLUMN)};
    const uint32_t rows = inquiry->body->row_count;
    for (uint32_t i = 0; i < inquiry->recipe->column_count; i++) {
        const struct profile *it = profile_of(inquiry->body, i);
        if (!is_open(inquiry, i) || is_label(inquiry, i))
            continue;
        if (reaches(it->truths[TRUTH_NONE], it->filled, FEW) && !it->is_ticked) {
            census.wordy++;
            census.sparse_wordy += reaches(rows - it->filled, rows, HALF);
            continue;
        }
        census.others++;
        census.spelled += it->filled > 0 && it->numbers == 0;
        census.full += it->filled == rows && it->truths[TRUTH_FALSE] == 0 && rows >= MANY_ROWS;
        census.ticked += it->is_ticked;
        census.cells += rows;
        census.empty += rows - it->filled - it->kinds[CELL_MISSING];
        census.missing += it->kinds[CELL_MISSING];
        for (enum truth truth = TRUTH_NONE; truth < TRUTHS; truth++)
            census.truths[it->is_ticked ? TRUTH_TRUE : truth] += it->truths[truth];
    }
    return census;
}

static enum finding take_matrix(const struct inquiry *inquiry, enum marks marks)
{
    for (uint32_t i = 0; i < inquiry->recipe->column_count; i++) {
        if (is_label(inquiry, i))
            drop_as_id(inquiry, i);
        inquiry->recipe->has_echoes = inquiry->recipe->has_echoes || profile_of(inquiry->body, i)->is_ticked;
        inquiry->recipe->columns[i].marks = is_open(inquiry, i) ? marks : MARKS_ANY;
    }
    return take(inquiry, FORMAT_MATRIX, ROLE_FLAG, "the columns hold true and false, or quantities");
}

/* With few zeros it is a table of numbers. Negative ones may be returns. */
static enum finding judge_quantities(const struct inquiry *inquiry, struct census census)
{
    const bool is_padding = !reaches(census.pattern.holed_rows, inquiry->body->row_count, FEW);
    const size_t zeros = census.truths[TRUTH_FALSE] + (is_padding ? 0 : census.empty);
    const bool has_negatives = census.truths[TRUTH_NEGATIVE] > 0;
    const bool is_sparse = reaches(zeros, census.cells, MOST);
    if (!inquiry->body->is_rectangular || census.spelled > 0 ||
        !reaches(zeros, census.cells, has_negatives ? HALF : SOME) ||
        (inquiry->top != NULL ? census.full > 0 && !is_sparse : census.pattern.repeats == 0 && is_padding))
        return NOT_FOUND;
    if (inquiry->top != NULL && is_sparse && !has_negatives)
        return take_matrix(inquiry, MARKS_NUMBERS);
    return AMBIGUOUS(inquiry, "a matrix of quantities (--format matrix)",
                     "a table of numbers (--format table)");
}

/* A table may have flags among its attributes, but a matrix of sparse items may have a column of remarks; or
 * its marks may be words, the same ones in all columns. */
static enum finding judge_mixture(const struct inquiry *inquiry, struct census census)
{
    const size_t ones = census.truths[TRUTH_TRUE];
    if (inquiry->top != NULL && census.sparse_wordy == census.wordy && census.wordy >= FLAGS_LEAST &&
        reaches(census.pattern.wandering, census.pattern.recurring, NEARLY_ALL) &&
        reaches(census.pattern.holed_rows, inquiry->body->row_count, HALF))
        return REFUSE(inquiry,
                      "this may be a matrix in which any mark counts (--role flag=%d-) or a table (--format "
                      "table); say which",
                      1 + is_label(inquiry, 0));
    if (!inquiry->body->is_rectangular || census.others < FLAGS_LEAST * census.wordy || census.ticked > 0 ||
        has_many_attributes(inquiry) || ones == 0 ||
        ones + census.truths[TRUTH_FALSE] + census.empty < census.cells || reaches(ones, census.cells, HALF))
        return NOT_FOUND;
    return AMBIGUOUS(
        inquiry, "a matrix beside columns of words (--format matrix, and --drop those or give them a --role)",
        "a table (--format table)");
}

enum finding find_matrix(const struct inquiry *inquiry)
{
    const struct settings *settings = inquiry->settings;
    const struct body *body = inquiry->body;
    if (settings->format != FORMAT_UNKNOWN || settings->item != NULL || settings->list_separator != '\0')
        return settings->format == FORMAT_MATRIX ? take_matrix(inquiry, MARKS_NUMBERS) : NOT_FOUND;
    const struct census census = census_of(inquiry);
    const size_t *truths = census.truths;
    const size_t quantities = truths[TRUTH_QUANTITY] + truths[TRUTH_NEGATIVE];
    if (census.wordy > 0)
        return judge_mixture(inquiry, census);
    if ((truths[TRUTH_NO] + truths[TRUTH_YES] > 0) ==
        (truths[TRUTH_FALSE] + truths[TRUTH_TRUE] + quantities > 0))
        return NOT_FOUND;
    if (quantities > 0)
        return judge_quantities(inquiry, census);

    /* Without a header, only a value that one row has twice, or a gap, shows that cells are not names. */
    const bool is_grid =
        body->is_rectangular && census.others > 1 && inquiry->recipe->dialect.separator != SEPARATOR_BLANKS;
    const bool is_shown = census.pattern.repeats + census.pattern.holed_rows > 0 &&
                          (body->is_rectangular || body->row_count >= FEW_ROWS);
    if ((inquiry->header == HEADER_NONE && !is_grid && !is_shown) ||
        (truths[TRUTH_NO] > 0 && census.missing + census.empty > 0))
        return NOT_FOUND; /* "no" and "no answer" differ, and only a table keeps that */
    if (truths[TRUTH_NO] == 0)
        return take_matrix(inquiry, MARKS_NONE);
    return AMBIGUOUS(inquiry, "a matrix in which only yes is an item (--format matrix)",
                     "a table in which no is one too (--format table)");
}
