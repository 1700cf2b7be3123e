#include "detect_steps.h"

#include "base/memory.h"

enum {
    LEADS_MOST = 3,            /* columns in front of a basket that may name or date it */
    WANDERING_IN_BASKETS = 30, /* percent of the recurring cells, at least */
    WANDERING_IN_TABLES = 5,   /* at most, if no row has a value twice */
};

static const char as_baskets[] = "baskets (--format baskets)";
static const char as_fimi[] = "items between blanks (--format fimi)";
static const char as_table[] = "a table of attributes (--format table)";

static bool is_spaced(const struct evidence *evidence)
{
    return evidence->plan->dialect.separator == SEPARATOR_BLANKS;
}

static bool is_mostly(const struct profile *profile, enum cell_kind kind)
{
    return reaches(profile->kinds[kind], profile->filled, 90);
}

/* True if nearly all of a column's values are in no other cell. */
static bool is_unique(const struct body *body, uint32_t column)
{
    uint32_t unique = 0;
    for (uint32_t row = body->first; row < body->sample->row_count; row++)
        unique += body->sample->values[sample_cell(body->sample, row, column)].count == 1;
    return reaches(unique, body->row_count, 95);
}

/* True if a column in front of baskets is not one of their items. */
static bool is_lead(const struct evidence *evidence, uint32_t column)
{
    const struct body *body = &evidence->body;
    const struct profile *profile = body_profile(body, column);
    const struct profile *next = body_profile(body, column + 1);
    const enum meaning meaning = column_meaning(evidence, column);
    if (next->filled == 0 || profile->filled < body->row_count)
        return false;
    if (evidence->header == HEADER_SURE) {
        const uint32_t from = numbered_from(body->sample, body->first - 1);
        if (means_key(meaning) || meaning == MEANS_TIME || (from != UINT32_MAX && column < from))
            return true;
    }
    if (body->row_count < FEW_ROWS)
        return false;
    if (column_counts_rows(body, column) || (is_mostly(profile, CELL_DATE) && !is_mostly(next, CELL_DATE)))
        return true;
    if (profile->kinds[CELL_INTEGER] == profile->filled &&
        (is_mostly(next, CELL_WORDS) || is_mostly(next, CELL_DATE)))
        return true;
    return is_unique(body, column) &&
           !reaches(next->singles, next->filled, body->row_count < MANY_ROWS ? 40 : 60);
}

static void drop_leads(const struct evidence *evidence)
{
    const struct plan *plan = evidence->plan;
    for (uint32_t column = 0; column + 1 < MIN(plan->column_count, LEADS_MOST + 1); column++) {
        if (plan_role(plan, column) == ROLE_ITEMS && !is_lead(evidence, column))
            return;
        drop_as_id(evidence, column);
    }
}

static void restore_leads(struct plan *plan)
{
    for (uint32_t column = 0; column < plan->column_count; column++) {
        if (plan->columns[column].role == ROLE_ID)
            plan->columns[column].role = ROLE_ITEMS;
    }
}

/* A word such as None that only ever fills the ends of rows, and some row more than once. */
static const char *find_filler(const struct body *body)
{
    static const char *const fillers[] = {"None", "none", "NONE", "-", "."};
    const struct sample *sample = body->sample;
    for (size_t i = 0; i < LENGTH(fillers) && body->is_rectangular; i++) {
        const uint32_t filler = items_find(sample->texts, fillers[i], strlen(fillers[i]));
        uint32_t at_ends = 0;
        uint32_t longest = 0;
        for (uint32_t row = body->first; row < sample->row_count && filler != NO_ITEM; row++) {
            uint32_t end = sample->rows[row].used_width;
            while (end > 0 && sample_cell(sample, row, end - 1) == filler)
                end--;
            at_ends += sample->rows[row].used_width - end;
            longest = MAX(longest, sample->rows[row].used_width - end);
        }
        if (longest > 1 && at_ends == sample->values[filler].count)
            return fillers[i];
    }
    return NULL;
}

static bool has_quoted_cells(const struct evidence *evidence)
{
    const struct sample *sample = evidence->body.sample;
    for (uint32_t value = 0; value < items_count(sample->texts) && sample->fault_count == 0; value++) {
        if (slice_has(sample_text(sample, value), ' '))
            return true;
    }
    for (uint32_t row = 0; row < sample->row_count; row++) {
        if (!sample->rows[row].starts_quoted)
            return false;
    }
    return sample->row_count > 0;
}

/* In "whole milk", "rye bread" and "tea", a line each, the words keep to their own few lines. */
static bool may_be_one_name_a_line(const struct body *body)
{
    const struct sample *sample = body->sample;
    struct items *lines = items_new();
    size_t words_in_lines = 0;
    for (uint32_t row = body->first; row < sample->row_count; row++) {
        const uint32_t known = items_count(lines);
        const uint32_t *cells = &sample->cells[sample->rows[row].start];
        if (items_add(lines, (const char *)cells, sample->rows[row].width * sizeof *cells) == known)
            words_in_lines += sample->rows[row].width;
    }
    const uint32_t line_count = items_count(lines);
    items_free(lines);
    uint32_t words = 0;
    for (uint32_t value = 0; value < items_count(sample->texts); value++)
        words += sample->values[value].kind == CELL_WORDS && sample->values[value].length > 2;
    return body->widest > 1 && line_count >= 3 && body->row_count >= 2 * line_count && words > line_count &&
           reaches(words, words_in_lines, 60);
}

static enum finding take_baskets(const struct evidence *evidence, struct error *error)
{
    struct plan *plan = evidence->plan;
    const bool is_stated = evidence->settings->layout == LAYOUT_BASKETS;
    if (is_spaced(evidence) && !is_stated && !has_quoted_cells(evidence)) {
        restore_leads(plan);
        plan->layout = LAYOUT_FIMI;
        if (evidence->settings->separator == '\0' && may_be_one_name_a_line(&evidence->body))
            return ambiguous(error, as_fimi, "one item a line (--format baskets)");
        return FOUND;
    }
    plan->layout = LAYOUT_BASKETS;
    plan->is_padded = evidence->body.is_rectangular || evidence->header == HEADER_SURE ||
                      evidence->settings->missing != NULL;
    plan->filler = evidence->settings->missing == NULL ? find_filler(&evidence->body) : NULL;
    return FOUND;
}

static enum finding take_table(const struct evidence *evidence)
{
    restore_leads(evidence->plan);
    plan_table_columns(evidence);
    return FOUND;
}

/* Baskets hold names of one sort; the columns of a table differ, or hold measurements. */
static bool has_columns_of_own_kinds(const struct evidence *evidence)
{
    bool has_numbers = false;
    bool has_words = false;
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        const struct profile *profile = body_profile(&evidence->body, column);
        if (plan_role(evidence->plan, column) != ROLE_ITEMS || profile->filled < FEW_ROWS)
            continue;
        if (reaches(profile->kinds[CELL_NUMBER], profile->filled, 50))
            return true;
        has_numbers = has_numbers || profile_numbers(profile) == profile->filled;
        has_words = has_words || profile_numbers(profile) == 0;
    }
    return has_numbers && has_words;
}

/* An item may stand in any column, and a row seldom has it twice or leaves a gap before it. */
static bool lies_like_baskets(const struct evidence *evidence, struct pattern pattern)
{
    const uint32_t rows = evidence->body.row_count;
    if (find_filler(&evidence->body) != NULL)
        return reaches(pattern.wandering, pattern.recurring, WANDERING_IN_BASKETS);
    const bool is_padded =
        reaches(pattern.padded_rows, rows, 20) && !reaches(pattern.holed_rows, pattern.padded_rows, 25);
    return reaches(pattern.wandering, pattern.recurring, WANDERING_IN_BASKETS) &&
           !has_columns_of_own_kinds(evidence) &&
           (!reaches(pattern.repeating_rows, rows, 3) ||
            (is_padded && !reaches(pattern.repeats, pattern.cells, 25)));
}

static enum finding judge_with_header(const struct evidence *evidence, struct pattern pattern,
                                      struct error *error)
{
    const struct body *body = &evidence->body;
    const uint32_t header_row = body->first - 1;
    const uint32_t first = plan_next(evidence->plan, ROLE_ITEMS, 0);
    const uint32_t from = numbered_from(body->sample, header_row);
    const bool is_short = body->sample->rows[header_row].filled + 1 < body->widest ||
                          (body->sample->rows[header_row].used_width < body->widest &&
                           means_item(column_meaning(evidence, first)));
    const bool is_numbered = from <= first + 1;
    if (body->widest == 1 &&
        (evidence->header != HEADER_SURE || means_item(column_meaning(evidence, 0)) ||
         column_meaning(evidence, 0) == MEANS_ORDER || evidence->plan->dialect.is_numeric))
        return take_baskets(evidence, error);
    if (is_numbered && first < evidence->plan->column_count) {
        struct slice stem = slice_of(evidence->plan->columns[from].name);
        while (stem.length > 0 && is_digit(stem.text[stem.length - 1]))
            stem.length--;
        if (means_item(heading_meaning(stem)) && !reaches(pattern.repeats, pattern.cells, 25) &&
            !reaches(pattern.holed_rows, body->row_count, 25))
            return take_baskets(evidence, error);
    }
    if (lies_like_baskets(evidence, pattern) && (is_numbered || is_short))
        return take_baskets(evidence, error);
    if (lies_like_baskets(evidence, pattern) &&
        (reaches(pattern.padded_rows, body->row_count, 20) || !body->is_rectangular))
        return ambiguous(error, "baskets (--format baskets, with --header or --no-header)", as_table);
    if (is_spaced(evidence) && evidence->header != HEADER_SURE && body->row_count < MANY_ROWS)
        return ambiguous(error, as_fimi, as_table);
    return take_table(evidence);
}

static enum finding judge_without_header(const struct evidence *evidence, struct pattern pattern,
                                         struct error *error)
{
    const uint32_t rows = evidence->body.row_count;
    const bool are_apart = !reaches(pattern.wandering, pattern.recurring, WANDERING_IN_TABLES);
    const bool has_repeats = reaches(pattern.repeating_rows, rows, 3);
    if (is_spaced(evidence)) {
        const bool is_table_like = rows >= FEW_ROWS && (reaches(pattern.repeating_rows, rows, 50) ||
                                                        has_columns_of_own_kinds(evidence));
        return is_table_like ? ambiguous(error, as_fimi, as_table) : take_baskets(evidence, error);
    }
    if (evidence->header == HEADER_POSSIBLE && are_apart && evidence->body.widest > 1)
        return ambiguous(error, as_baskets, "a table (--format table, with --header or --no-header)");
    if (rows < FEW_ROWS ||
        plan_count(evidence->plan, ROLE_ITEMS) + plan_count(evidence->plan, ROLE_ID) == 1 ||
        lies_like_baskets(evidence, pattern) ||
        (pattern.rising_rows == rows && plan_count(evidence->plan, ROLE_ITEMS) > 1))
        return take_baskets(evidence, error);
    if (has_columns_of_own_kinds(evidence))
        return take_table(evidence);
    if (has_repeats ? pattern.has_own_column || reaches(pattern.repeats, pattern.cells, 25)
                    : are_apart && pattern.has_own_column)
        return take_table(evidence);
    if (reaches(pattern.padded_rows, rows, 20) && pattern.holed_rows == 0)
        return take_baskets(evidence, error);
    return ambiguous(error, as_baskets, as_table);
}

enum finding find_baskets_or_table(const struct evidence *evidence, struct error *error)
{
    const struct body *body = &evidence->body;
    if (evidence->settings->layout == LAYOUT_TABLE)
        return take_table(evidence);
    drop_leads(evidence);
    if (evidence->settings->layout == LAYOUT_BASKETS)
        return take_baskets(evidence, error);
    const bool has_header = evidence->header >= HEADER_LIKELY;
    const bool header_spans_rows =
        has_header && body->sample->rows[body->first - 1].filled >= MAX(body->widest, 2);
    if (!body->is_rectangular && (!header_spans_rows || is_spaced(evidence)))
        return take_baskets(evidence, error);
    const struct pattern pattern = body_pattern(body, evidence->plan);
    return has_header ? judge_with_header(evidence, pattern, error)
                      : judge_without_header(evidence, pattern, error);
}
