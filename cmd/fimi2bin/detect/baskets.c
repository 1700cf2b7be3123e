/* Whether cells are items wherever they stand, as in baskets and FIMI, or belong to their columns. */
#include "fimi2bin/detect/steps.h"

static const char as_table[] = "a table of attributes (--format table)";

static bool is_spaced(const struct inquiry *inquiry)
{
    return inquiry->recipe->dialect.separator == SEPARATOR_BLANKS;
}

static const char *as_items(const struct inquiry *inquiry)
{
    return is_spaced(inquiry) ? "items between blanks (--format fimi)" : "baskets (--format baskets)";
}

/* True if a column in front of baskets is not one of their items. */
static bool is_lead(const struct inquiry *inquiry, uint32_t column)
{
    const uint32_t rows = inquiry->body->row_count;
    const struct profile *it = profile_of(inquiry->body, column);
    const struct profile *next = profile_of(inquiry->body, column + 1);
    const uint32_t from = inquiry->header == HEADER_SURE ? numbered_from(inquiry->top) : NO_COLUMN;
    const bool is_category = it->numbers == 0 && !reaches(it->distinct, rows, HALF);
    const bool is_headed = means_key(it->meaning) || it->meaning == MEANS_TIME ||
                           (from != NO_COLUMN && column < from && !is_category);
    if (next->filled == 0 || it->filled < rows)
        return false;
    if (is_headed && inquiry->header == HEADER_SURE)
        return true;
    const bool is_before_dates = reaches(next->kinds[CELL_DATE], next->filled, NEARLY_ALL);
    return rows >= FEW_ROWS &&
           (it->counts_rows || (reaches(it->kinds[CELL_DATE], rows, NEARLY_ALL) && !is_before_dates) ||
            (it->kinds[CELL_INTEGER] == rows &&
             (is_before_dates || reaches(next->kinds[CELL_WORDS], next->filled, NEARLY_ALL))) ||
            (reaches(it->uniques, rows, NEARLY_ALL) && !reaches(next->singles, next->filled, HALF)));
}

static void drop_leads(const struct inquiry *inquiry)
{
    const uint32_t end = MIN(inquiry->recipe->column_count, SEVERAL + 1);
    for (uint32_t i = 0; i + 1 < end && (!is_open(inquiry, i) || is_lead(inquiry, i)); i++)
        drop_as_id(inquiry, i);
}

/* The words for a missing cell, if one such as None only ever fills the ends of rows, some more than once. */
static const char *find_filler(const struct body *body)
{
    static const char *const lists[] = {"None," MISSING_WORDS, "-," MISSING_WORDS};
    for (size_t i = 0; i < LENGTH(lists) && body->is_rectangular; i++) {
        bool is_filler = true;
        uint32_t longest = 0;
        for (const struct sample_row *row = body->rows; row < body->rows + body->row_count; row++) {
            for (uint32_t column = 0, run = 0; column < row->used_width && is_filler; column++) {
                const struct slice text = row->cells[column]->text;
                const bool is_it = text.length == strcspn(lists[i], ",") && slice_is_listed(text, lists[i]) &&
                                   is_filled(row->cells[column]);
                is_filler = is_it || run == 0;
                longest = MAX(longest, run + is_it);
                run += is_it;
            }
        }
        if (is_filler && longest > 1)
            return lists[i];
    }
    return NULL;
}

/* What the rows show, beside how their cells lie. */
struct signs {
    bool has_quoted_cells;
    bool may_be_names; /* as "whole milk" and "rye bread", a line each, whose words keep to their lines */
    bool may_end_in_counts; /* every line ends in a number, and has few others */
};

static struct signs signs_of(const struct inquiry *inquiry)
{
    const struct body *body = inquiry->body;
    const struct sample *sample = body->sample;
    uint32_t quoted = 0, counted = 0; /* rows */
    uint32_t words = 0, blanks = 0;   /* values */
    size_t numbers = 0;
    for (uint32_t i = 0; i < sample->value_count; i++) {
        words += sample->values[i]->kind == CELL_WORDS && sample->values[i]->text.length > 2;
        blanks += slice_has(sample->values[i]->text, ' ') && sample->fault_count == 0;
    }
    for (const struct sample_row *row = body->rows; row < body->rows + body->row_count; row++) {
        quoted += row->starts_quoted;
        counted +=
            row->cells[row->used_width - 1]->kind == CELL_INTEGER && is_open(inquiry, row->used_width - 1);
        for (uint32_t i = 0; i + 1 < row->used_width; i++)
            numbers += is_open(inquiry, i) && row->cells[i]->kind == CELL_INTEGER;
    }
    const uint32_t lines =
        words > 0 && body->widest > 1 ? count_combinations(body, NULL, MIN(body->widest, NARROW)) : 0;
    const bool words_keep =
        words > lines && reaches((uint64_t)words * body->row_count, lines * sample->cell_count, HALF);
    return (struct signs){blanks > 0 || reaches(quoted, body->row_count, ALL),
                          lines >= 3 && body->row_count >= 2 * lines && words_keep,
                          counted == body->row_count && counted >= FEW_ROWS && words > 1 &&
                              body->widest > 1 && !reaches(numbers, counted, FEW)};
}

enum finding take_baskets(const struct inquiry *inquiry)
{
    const struct settings *settings = inquiry->settings;
    struct recipe *recipe = inquiry->recipe;
    const struct signs signs = signs_of(inquiry);
    const bool is_fimi = is_spaced(inquiry) && settings->format != FORMAT_BASKETS && !signs.has_quoted_cells;
    if (settings->format == FORMAT_UNKNOWN && !recipe->weighs_last && signs.may_end_in_counts &&
        recipe_count(recipe, ROLE_OPEN) > 1)
        return AMBIGUOUS(inquiry, "baskets that end in how often they occur (--weight last)",
                         as_items(inquiry));
    if (is_fimi && settings->separator == '\0' && signs.may_be_names && !inquiry->has_items)
        return AMBIGUOUS(inquiry, as_items(inquiry), "one item a line (--format baskets)");
    if (is_fimi)
        recipe_reopen(recipe, reason_id);
    const bool is_padded = inquiry->body->is_rectangular || inquiry->header == HEADER_SURE;
    if (settings->missing == NULL) /* among ragged rows, NA may be North America */
        recipe->missing = is_padded ? find_filler(inquiry->body) : "";
    if (settings->item != NULL)
        return take(inquiry, FORMAT_BASKETS, ROLE_IGNORE, reason_unused);
    return take(inquiry,
                is_fimi && recipe_is_plain(recipe) && !settings->strip_counts ? FORMAT_FIMI : FORMAT_BASKETS,
                ROLE_ITEM, "an item may stand anywhere");
}

/* Columns headed Item1, Item2 hold baskets, unless they hold answers to the items of a questionnaire. */
enum finding find_item_columns(const struct inquiry *inquiry)
{
    struct recipe *recipe = inquiry->recipe;
    const enum format format = inquiry->settings->format;
    if (inquiry->top == NULL || (format != FORMAT_UNKNOWN && format != FORMAT_BASKETS) ||
        inquiry->settings->item != NULL)
        return NOT_FOUND;
    drop_leads(inquiry);
    for (uint32_t i = 0; i < recipe->width; i++) {
        if (!recipe->columns[i].is_chosen && !is_numbered_item(cell_of(inquiry->top, i)))
            recipe_give(recipe, i, ROLE_IGNORE, reason_unused);
    }
    const struct pattern pattern = pattern_of(inquiry->body, recipe, 0, NO_COLUMN);
    const bool are_items =
        recipe_count(recipe, ROLE_OPEN) > 1 && recipe->width >= inquiry->body->widest &&
        is_numbered_item(cell_of(inquiry->top, recipe_next(recipe, ROLE_OPEN, 0))) &&
        (!reaches(pattern.repeats, pattern.cells, SOME) || find_filler(inquiry->body) != NULL);
    if (!are_items || inquiry->settings->keep_ids) {
        recipe_reopen(recipe, reason_unused);
        recipe_reopen(recipe, reason_id);
    }
    return are_items ? take_baskets(inquiry) : NOT_FOUND;
}

/* Headings such as V1, V2, or "items" above several columns, do not name attributes. */
static enum finding judge_with_header(const struct inquiry *inquiry, struct pattern pattern,
                                      bool is_like_baskets)
{
    const struct body *body = inquiry->body;
    const struct sample_row *top = inquiry->top;
    const uint32_t first = recipe_next(inquiry->recipe, ROLE_OPEN, 0);
    const enum meaning meaning = profile_of(body, first)->meaning;
    const bool is_sure = inquiry->header == HEADER_SURE;
    if (body->widest <= 1)
        return is_sure && meaning < MEANS_ORDER && !inquiry->recipe->dialect.is_numeric
                   ? take_table(inquiry)
                   : take_baskets(inquiry);
    const bool lacks_names = (top->used_width < body->widest && means_item(meaning)) ||
                             numbered_from(top) <= MIN(first, SEVERAL) + 1 ||
                             (top->filled + 1 < body->widest && inquiry->recipe->header_rows == 1);
    if (is_like_baskets && !pattern.has_own_column && lacks_names)
        return take_baskets(inquiry);
    if (is_like_baskets && !pattern.has_own_column &&
        (reaches(pattern.padded_rows, body->row_count, SOME) || !body->is_rectangular))
        return AMBIGUOUS(inquiry, "baskets (--format baskets, with --header or --no-header)", as_table);
    if (is_spaced(inquiry) && !is_sure && (body->row_count < MANY_ROWS || is_like_baskets))
        return AMBIGUOUS(inquiry, as_items(inquiry), as_table);
    return take_table(inquiry);
}

static enum finding judge_without_header(const struct inquiry *inquiry, struct pattern pattern,
                                         bool is_like_baskets)
{
    const struct body *body = inquiry->body;
    const uint32_t rows = body->row_count;
    const bool are_apart = !reaches(pattern.wandering, pattern.recurring, TRACE);
    if (pattern.is_uneven && pattern.wandering > 0 && pattern.rising_rows < rows && body->widest <= NARROW &&
        profile_of(body, 0)->numbers == rows)
        return REFUSE(inquiry, "this may be a long table (as with --order 1 --item 2), %s or %s; say which",
                      as_table, as_items(inquiry));
    if (is_spaced(inquiry) && rows >= FEW_ROWS &&
        (reaches(pattern.repeating_rows, rows, HALF) || pattern.has_own_kinds))
        return AMBIGUOUS(inquiry, as_items(inquiry), as_table);
    if (!is_spaced(inquiry) && inquiry->header == HEADER_POSSIBLE && are_apart && pattern.recurring > 0 &&
        body->widest > 1)
        return AMBIGUOUS(inquiry, as_items(inquiry),
                         "a table (--format table, with --header or --no-header)");
    if (is_spaced(inquiry) || rows < FEW_ROWS || body->widest == 1 || pattern.rising_rows == rows ||
        is_like_baskets ||
        (reaches(body->odd_rows, rows, TRACE) && pattern.repeats == 0 && !pattern.has_own_kinds))
        return take_baskets(inquiry);
    const bool repeats = reaches(pattern.repeating_rows, rows, TRACE);
    if (pattern.has_own_kinds || (pattern.has_own_column && (repeats || are_apart)) ||
        reaches(pattern.repeats, pattern.cells, SOME))
        return take_table(inquiry);
    if (reaches(pattern.padded_rows, rows, SOME) && pattern.holed_rows == 0)
        return take_baskets(inquiry);
    return AMBIGUOUS(inquiry, as_items(inquiry), as_table);
}

/* In baskets an item may stand in any column, and a row seldom has it twice or leaves a gap before it. */
enum finding find_baskets_or_table(const struct inquiry *inquiry)
{
    const struct body *body = inquiry->body;
    const struct recipe *recipe = inquiry->recipe;
    if (inquiry->settings->format == FORMAT_TABLE)
        return take_table(inquiry);
    drop_leads(inquiry);
    const bool header_spans_rows =
        inquiry->top != NULL && inquiry->top->filled >= MAX(body->widest, 2) && !is_spaced(inquiry);
    if (inquiry->settings->format == FORMAT_BASKETS || recipe->weighs_last ||
        (!body->is_rectangular && !header_spans_rows) ||
        (recipe->later.role == ROLE_ITEM && inquiry->top == NULL))
        return take_baskets(inquiry);
    const struct pattern pattern = pattern_of(body, recipe, 0, NO_COLUMN);
    const bool is_padded = reaches(pattern.padded_rows, body->row_count, SOME) &&
                           !reaches(pattern.holed_rows, pattern.padded_rows, SOME);
    const bool has_sets = !reaches(pattern.repeating_rows, body->row_count, TRACE) ||
                          (is_padded && !reaches(pattern.repeats, pattern.cells, SOME));
    const bool is_like_baskets = reaches(pattern.wandering, pattern.recurring, SOME) &&
                                 ((has_sets && !pattern.has_own_kinds) || find_filler(body) != NULL);
    if (!is_like_baskets && recipe_count_givers(recipe) > recipe_count(recipe, ROLE_ITEM))
        return take_table(inquiry);
    return (inquiry->top != NULL ? judge_with_header : judge_without_header)(inquiry, pattern,
                                                                             is_like_baskets);
}
