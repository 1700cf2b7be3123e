/* Whether a column holds lists, and whether one such column is all that the file has. */
#include "fimi2bin/detect/steps.h"

#include "fimi2bin/text/parts.h"

/* How many of a column's cells have the separator, or with 0, are in brackets. */
static uint32_t count_cells_with(const struct body *body, uint32_t column, char separator)
{
    uint32_t count = 0;
    for (uint32_t row = 0; row < body->row_count; row++) {
        const struct slice text = cell_of(&body->rows[row], column)->text;
        count += separator != '\0' ? slice_has(text, separator) : is_in_brackets(text);
    }
    return count;
}

static bool is_bracketed(const struct body *body, uint32_t column)
{
    return reaches(count_cells_with(body, column, '\0'), profile_of(body, column)->filled, NEARLY_ALL);
}

/* "Smith, John" and "4,250,311" have parts too, but theirs keep their places. Names of several words come
 * back whole, and lists of words in ever new mixtures. Of very many items, few recur within a sample.
 * Where most people give one answer, the parts of the rare lists are cells of their own too. */
static bool looks_like_lists(const struct body *body, uint32_t column, char separator, bool may_be_blank)
{
    const struct profile *it = profile_of(body, column);
    struct sample sample = sample_split(body, column, separator);
    const struct body parts = body_of(&sample, 0);
    const struct pattern pattern = pattern_of(&parts, NULL, 0, NO_COLUMN);
    const uint32_t lists = profile_of(&parts, 1)->filled;
    const bool parts_move = reaches(pattern.leading, pattern.cells, SOME);
    const bool are_mixed = sample.value_count <= it->distinct || reaches(it->singles, it->distinct, HALF);
    const bool are_numbers =
        reaches(it->numbers, it->filled, NEARLY_ALL) && profile_of(&parts, 0)->shortest < 3;
    const bool is_sparse = parts.odd_rows > 0 && parts.widest > 2 && body->widest <= 2 &&
                           reaches(it->distinct, it->filled, MOST);
    const bool are_answers = lists > 1 && reaches(pattern.lone_values, sample.value_count - 1, MOST) &&
                             it->numbers == 0 && it->singles < it->distinct &&
                             it->distinct > sample.value_count * (separator == SEPARATOR_BLANKS ? 2 : 1);
    free(parts.profiles);
    sample_free(&sample);
    if (is_bracketed(body, column) || are_answers)
        return lists > 0 && (may_be_blank || are_answers || separator != SEPARATOR_BLANKS);
    if (is_one_of(separator, " \n"))
        return (may_be_blank || separator == '\n') && parts.odd_rows > 0 &&
               reaches(lists, it->filled, SOME) && parts_move && are_mixed;
    return (it->meaning == MEANS_ITEM_LIST || (!are_numbers && (parts_move || is_sparse))) &&
           reaches(lists, it->filled, parts_move ? FEW : SOME);
}

char list_separator_of(const struct inquiry *inquiry, uint32_t column, bool may_be_blank)
{
    const struct body *body = inquiry->body;
    const bool is_list = inquiry->recipe->columns[column].role == ROLE_LIST;
    const char stated = inquiry->settings->list_separator;
    if (stated != '\0')
        return (char)(is_list || count_cells_with(body, column, stated) > 0 ? stated : '\0');
    char commonest = is_list || is_bracketed(body, column) ? ',' : '\0';
    for (const char *separator = "|;,\t\n "; *separator != '\0'; separator++) {
        const uint32_t count = count_cells_with(body, column, *separator);
        if (count > 0 && looks_like_lists(body, column, *separator, may_be_blank))
            return *separator;
        if (is_list && *separator != ' ' && count > count_cells_with(body, column, commonest))
            commonest = *separator;
    }
    return commonest;
}

/* True if there is nothing beside the column but what names or dates the row. */
static bool stands_alone(const struct inquiry *inquiry, uint32_t column)
{
    const struct body *body = inquiry->body;
    bool is_alone = inquiry->recipe->column_count <= NARROW + 2;
    for (uint32_t i = 0; i < inquiry->recipe->column_count && is_alone; i++) {
        const struct profile *it = profile_of(body, i);
        const bool is_label =
            it->distinct == body->row_count || it->filled == it->kinds[CELL_DATE] || it->is_id;
        const bool may_be_list = inquiry->top != NULL && body->widest > 2;
        is_alone = i == column || !is_open(inquiry, i) ||
                   (is_label && !(may_be_list && list_separator_of(inquiry, i, false)));
    }
    return is_alone;
}

/* True if the first cell is one name that no list has, and no other cell is. */
static bool may_start_with_heading(const struct inquiry *inquiry, uint32_t column, char separator)
{
    const uint32_t above = inquiry->header == HEADER_POSSIBLE; /* which the body leaves out */
    const struct body all = {.rows = inquiry->body->rows - above,
                             .row_count = inquiry->body->row_count + above};
    struct sample parts = sample_split(&all, column, separator);
    bool may = parts.row_count >= MANY_ROWS && !is_bracketed(inquiry->body, column);
    for (uint32_t i = 0; i < parts.row_count; i++)
        may = may && (i == 0) == (parts.rows[i].width == 1 && parts.rows[i].cells[0]->count == 1);
    sample_free(&parts);
    return may;
}

static enum finding take_lists(const struct inquiry *inquiry, uint32_t column, char separator)
{
    if (inquiry->top == NULL && !inquiry->settings->no_header &&
        may_start_with_heading(inquiry, column, separator))
        return AMBIGUOUS_HEADER(inquiry);
    recipe_force(inquiry->recipe, column, ROLE_LIST, reason_list);
    inquiry->recipe->columns[column].list_separator = separator;
    return take(inquiry, FORMAT_BASKETS, ROLE_IGNORE, reason_unused);
}

/* Lists beside other columns are left to a table, if the file has a header and may be one. */
enum finding find_lists(const struct inquiry *inquiry)
{
    const struct recipe *recipe = inquiry->recipe;
    const struct settings *settings = inquiry->settings;
    const char stated = settings->list_separator;
    const enum role role = settings->item != NULL ? ROLE_ITEM : ROLE_OPEN;
    if ((settings->format != FORMAT_UNKNOWN && settings->format != FORMAT_BASKETS) ||
        stated == SEPARATOR_NONE || (stated == '\0' && !inquiry->body->is_rectangular) ||
        (role == ROLE_OPEN && recipe_count_givers(recipe) > 0))
        return NOT_FOUND;
    if (stated != '\0' && recipe_count(recipe, role) == 1)
        return take_lists(inquiry, recipe_next(recipe, role, 0), stated);
    uint32_t found = NO_COLUMN;
    uint32_t count = 0;
    for (uint32_t i = recipe_next(recipe, role, 0); i != NO_COLUMN; i = recipe_next(recipe, role, i + 1)) {
        const enum meaning meaning = profile_of(inquiry->body, i)->meaning;
        const bool is_alone = stands_alone(inquiry, i);
        const char separator = list_separator_of(inquiry, i, is_alone || meaning == MEANS_ITEM_LIST);
        if (separator != '\0' && stated == '\0' &&
            (is_alone || meaning >= MEANS_ITEM || recipe_count(recipe, role) == 1))
            return take_lists(inquiry, i, separator);
        found = separator != '\0' && count++ == 0 ? i : found;
    }
    if (stated != '\0' && count == 1)
        return take_lists(inquiry, found, stated);
    const bool is_table = inquiry->top != NULL && settings->format == FORMAT_UNKNOWN;
    if (count == 0
            ? stated == '\0'
            : is_table || (stated == '\0' && inquiry->header == HEADER_NONE && inquiry->body->widest > 2))
        return NOT_FOUND;
    return REFUSE(
        inquiry,
        "take baskets from the column of lists with --item %s, or keep all columns with --format table",
        column_argument(recipe, found).text);
}
