/* What one column holds. A table is a file in which each column answers that for itself. */
#include "fimi2bin/detect/steps.h"

#include "cli/tool.h"
#include "fimi2bin/like.h"
#include "fimi2bin/text/fold.h"

/* A long table has few columns of words or measurements beside its item, and a matrix has fewer. */
bool has_many_attributes(const struct inquiry *inquiry)
{
    uint32_t words = 0, numbers = 0;
    for (uint32_t i = 0; i < inquiry->body->profile_count && inquiry->top != NULL; i++) {
        const struct profile *it = profile_of(inquiry->body, i);
        const bool is_free = is_open(inquiry, i) && it->has_repeats;
        words += is_free && reaches(it->kinds[CELL_WORDS], it->filled, HALF) && it->truths[TRUTH_NONE] > 0;
        numbers += is_free && !it->may_be_id && it->distinct - it->distinct_words > FEW_NUMBERS;
    }
    return words >= SEVERAL || words + numbers >= NARROW;
}

void drop_as_id(const struct inquiry *inquiry, uint32_t column)
{
    if (!inquiry->recipe->columns[column].is_chosen && !inquiry->settings->keep_ids)
        recipe_give(inquiry->recipe, column, ROLE_IGNORE, reason_id);
}

/* Only a number above 12 tells day and month apart. */
bool settle_dates(const struct inquiry *inquiry, uint32_t index)
{
    struct column *column = &inquiry->recipe->columns[index];
    uint32_t fitting[DATES_YMD] = {0};
    struct date date;
    for (uint32_t row = 0; row < inquiry->body->row_count; row++) {
        const struct slice cell = cell_of(&inquiry->body->rows[row], index)->text;
        for (enum date_order order = DATES_DMY; order < DATES_YMD; order++)
            fitting[order] += date_parse(cell, order, &date) && date.is_swappable;
    }
    column->date_order = inquiry->settings->dates;
    if (column->date_order == DATES_UNKNOWN &&
        (fitting[DATES_DMY] != fitting[DATES_MDY] || fitting[DATES_DMY] == 0))
        column->date_order = fitting[DATES_DMY] < fitting[DATES_MDY] ? DATES_MDY : DATES_DMY;
    return column->date_order != DATES_UNKNOWN ||
           FAIL(inquiry->error,
                "%s may start with the day (--dates dmy) or the month (--dates mdy); say which",
                column_label(inquiry->recipe, index).text);
}

void follow_like(const struct inquiry *inquiry)
{
    static const char reason[] = "the --like data has it so";
    const struct like *like = inquiry->settings->like;
    struct recipe *recipe = inquiry->recipe;
    struct room folder = {0};
    for (uint32_t i = 0; i < recipe->column_count && like != NULL; i++) {
        const struct profile *it = profile_of(inquiry->body, i);
        const char *name = recipe->columns[i].name;
        name = inquiry->settings->fold_case ? fold_case(&folder, slice_of(name)).text : name;
        if (has_name(like->attributes, name))
            recipe_give(recipe, i, has_name(like->binned, name) ? ROLE_NUMBER : ROLE_CATEGORY, reason);
        else if (has_name(like->prefixes, name))
            recipe_give(recipe, i, ROLE_LIST, reason);
        else if (recipe->header_rows > 0 && has_name(like->items, name) &&
                 (it->truths[TRUTH_NONE] == 0 || it->is_ticked))
            recipe_give(recipe, i, ROLE_FLAG, reason);
    }
    free(folder.text);
}

/* If the other columns are categories and no two lines agree in all, how many lines they allow; or 0. */
static double count_cells_of_cross_table(const struct body *body, uint32_t width, uint32_t weight)
{
    uint32_t *others = allocate(width, sizeof *others);
    uint32_t count = 0;
    double cells = 1;
    for (uint32_t i = 0; i < width; i++) {
        const struct profile *it = profile_of(body, i);
        if (i == weight || (width > 2 && (it->meaning == MEANS_ROW_NUMBER || (i == 0 && it->counts_rows))))
            continue;
        const bool recurs = it->distinct <= FEW_NUMBERS || !reaches(it->distinct - 1, body->row_count, HALF);
        const bool is_category = recurs && !means_key(it->meaning) && it->kinds[CELL_DATE] == 0;
        cells = is_category ? cells * (it->distinct + (it->filled < body->row_count)) : 0;
        others[count++] = i;
    }
    cells = count > 0 && count_combinations(body, others, count) == body->row_count ? cells : 0;
    free(others);
    return cells;
}

/* Many lines in a small cross table would have repeated by chance. Freq is R's word, and hardly anything
 * else. */
enum finding find_weight(const struct inquiry *inquiry)
{
    const struct body *body = inquiry->body;
    struct recipe *recipe = inquiry->recipe;
    uint32_t i = MAX(recipe->width, 1) - 1;
    while (i > 0 && profile_of(body, i)->meaning != MEANS_COUNT)
        i--;
    const struct profile *it = profile_of(body, i);
    const bool is_long = inquiry->settings->format == FORMAT_LONG || inquiry->settings->item != NULL;
    if (it->meaning != MEANS_COUNT || is_long || recipe->is_declared || !may_steer(recipe, i, ROLE_WEIGHT) ||
        !reaches(it->numbers, body->row_count, MOST) ||
        !reaches(it->truths[TRUTH_QUANTITY], it->numbers, FEW))
        return NOT_FOUND;
    const double cells = count_cells_of_cross_table(body, recipe->width, i);
    const bool may_count =
        (cells > 0 && (i == 0 || i + 1 == recipe->width)) || strcmp(recipe->columns[i].name, "Freq") == 0;
    const struct label name = column_argument(recipe, i);
    if (cells > 0 && cells * FEW <= (double)body->row_count * ALL)
        recipe_force(recipe, i, ROLE_WEIGHT, "it is headed as a count, and no two lines agree in the rest");
    else if (may_count && inquiry->settings->format == FORMAT_UNKNOWN)
        return REFUSE(inquiry,
                      "%s may count the rows that each line stands for (--weight %s), or be an attribute "
                      "(--role number=%s); say which",
                      column_label(recipe, i).text, name.text, name.text);
    return NOT_FOUND;
}

/* Columns such as dx1, dx2, dx3 hold a set if they are filled from the first on with names or codes, none
 * twice. Two more signs must show: short rows, many names, or names in changing places. Returns the column
 * behind them. */
static uint32_t take_numbered_columns(const struct inquiry *inquiry, uint32_t first)
{
    const struct body *body = inquiry->body;
    uint32_t end = first + 1;
    const bool falls = serial_rise(cell_of(inquiry->top, end), cell_of(inquiry->top, first)) == 1;
    while (is_open(inquiry, end) &&
           serial_rise(cell_of(inquiry->top, end - !falls), cell_of(inquiry->top, end - falls)) == 1)
        end++;
    const struct profile *it = profile_of(body, falls ? end - 1 : first);
    const struct slice stem = cell_of(inquiry->top, first)->stem;
    const bool has_codes = reaches(it->kinds[CELL_CODE], it->filled, TRACE) || it->has_serial_numbers ||
                           slice_starts(stem, "dx") || slice_starts(stem, "diag") ||
                           slice_starts(stem, "icd");
    const bool has_names = it->numbers + it->kinds[CELL_DATE] == 0;
    if (end - first < (has_codes ? 2 : 3) || !(has_codes || has_names) || stem.length == 0)
        return end;
    const struct pattern set = pattern_of(body, NULL, first, end);
    const int signs = reaches(falls ? set.holed_rows : set.padded_rows, body->row_count, SOME) +
                      (it->distinct > FEW_NUMBERS) + reaches(set.wandering, set.cells, HALF);
    if (signs < 2 || reaches(falls ? set.padded_rows : set.holed_rows, body->row_count, TRACE) ||
        reaches(set.repeats, set.cells, FEW))
        return end;
    for (uint32_t i = first; i < end; i++)
        recipe_give(inquiry->recipe, i, ROLE_ITEM, "it is one of several numbered columns that hold a set");
    return end;
}

/* Ticks and lists. An empty column beside ticks is a box that nobody has ticked yet. */
static void take_set_column(const struct inquiry *inquiry, uint32_t i)
{
    const struct profile *it = profile_of(inquiry->body, i);
    const char *first = it->first->text.text;
    const bool has_coordinates =
        strchr(first, '.') != NULL && first[strspn(first, "[]-.,0123456789 \n")] == '\0';
    const bool is_beside_ticks = recipe_column(inquiry->recipe, i - 1)->role == ROLE_FLAG ||
                                 profile_of(inquiry->body, i + 1)->is_ticked;
    if (it->filled == 0 ? is_beside_ticks : it->is_ticked && it->filled < inquiry->body->row_count)
        recipe_give(inquiry->recipe, i, ROLE_FLAG, "its cells are empty or repeat its heading");
    else if (inquiry->settings->list_separator != SEPARATOR_NONE && !has_coordinates &&
             list_separator_of(inquiry, i, false) != '\0')
        recipe_give(inquiry->recipe, i, ROLE_LIST, reason_list);
}

/* A column that shows no numbers yet may have them further down. */
static void take_attribute(const struct inquiry *inquiry, uint32_t i, bool may_drop)
{
    const struct settings *settings = inquiry->settings;
    const struct profile *it = profile_of(inquiry->body, i);
    struct column *column = &inquiry->recipe->columns[i];
    const bool is_id = column->declared == NULL && it->is_id;
    const bool has_numbers =
        it->filled == 0 || (it->numbers > 0 && it->distinct_words <= FEW_WORDS + it->distinct * FEW / ALL);
    const bool has_codes = means_key(it->meaning) || it->meaning == MEANS_ITEM_CODE || it->has_addresses ||
                           it->has_dates || (is_id && settings->keep_ids);
    column->may_bin =
        (inquiry->recipe->is_declared ? column->is_numeric : has_numbers) && !has_codes && settings->bins > 0;
    if (!is_id && settings->format == FORMAT_UNKNOWN && it->distinct > FEW_NUMBERS &&
        (means_key(it->meaning) ? !reaches(it->runs, it->filled, HALF)
                                : it->is_grouped && it->has_serial_numbers && !has_codes))
        notice("%s: warning: neighbouring lines share their %s; if they make one row, use --order %s --item "
               "COLUMN",
               inquiry->preview.name, column_label(inquiry->recipe, i).text,
               column_argument(inquiry->recipe, i).text);
    const bool is_unfit =
        it->has_dates || (it->has_addresses && it->distinct > 2 && reaches(it->distinct, it->filled, HALF));
    const bool is_unknown = settings->like != NULL && items_count(settings->like->attributes) > 0;
    if (may_drop && (is_id || (is_unknown && means_key(it->meaning))))
        drop_as_id(inquiry, i);
    if (may_drop && !column->is_chosen &&
        (is_unknown || (is_unfit && column->declared == NULL && !settings->keep_ids)))
        recipe_give(inquiry->recipe, i, ROLE_IGNORE, reason_unused);
    if (inquiry->recipe->missing == NULL && it->first->kind == CELL_WORDS && it->first->text.text[0] == '.')
        inquiry->recipe->missing = MISSING_WORDS; /* beside ".py", ".c" is a file's ending */
    if (column->may_bin && it->distinct - it->distinct_words > MAX(FEW_NUMBERS, settings->bins))
        recipe_give(inquiry->recipe, i, ROLE_NUMBER, "it has many different numbers");
    recipe_give(inquiry->recipe, i, ROLE_CATEGORY,
                column->may_bin ? "it has few numbers so far" : "it has values of its own");
}

enum finding take_table(const struct inquiry *inquiry)
{
    struct recipe *recipe = inquiry->recipe;
    recipe_reopen(recipe, reason_id); /* what seemed to stand before a basket is judged anew */
    const bool finds_sets = inquiry->settings->format == FORMAT_UNKNOWN && inquiry->top != NULL;
    for (uint32_t i = 0; i < recipe->column_count && finds_sets;)
        i = is_open(inquiry, i) ? take_numbered_columns(inquiry, i) : i + 1;
    for (uint32_t i = 0, left = recipe_count_givers(recipe) + recipe_count(recipe, ROLE_OPEN);
         i < recipe->column_count; i++) {
        if (is_open(inquiry, i) && finds_sets)
            take_set_column(inquiry, i);
        if (is_open(inquiry, i)) {
            take_attribute(inquiry, i, left > 1);
            left -= recipe->columns[i].role == ROLE_IGNORE;
        }
    }
    return take(inquiry, FORMAT_TABLE, ROLE_IGNORE, reason_unused);
}
