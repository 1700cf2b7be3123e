/* The names that columns give to their items: short, and all different. */
#include "fimi2bin/detect/steps.h"

#include "fimi2bin/text/fold.h"

#include <inttypes.h>
#include <stdio.h>

static void rename_column(struct column *column, char *name)
{
    free(column->name);
    column->name = name;
}

/* In a header of several lines, a cell also heads the empty ones to its right that have a cell below. Survey
 * tools fill the lower lines with words that say nothing. */
void name_columns(const struct inquiry *inquiry)
{
    const struct body *body = inquiry->body;
    const struct sample_row *top = inquiry->top != NULL ? inquiry->top : body->rows;
    struct recipe *recipe = inquiry->recipe;
    recipe->width = MIN(body->widest, body->usual_width);
    for (const struct sample_row *row = top; row < body->rows; row++)
        recipe->width = MAX(row->used_width, MIN(row->width, recipe->width));
    recipe_widen(recipe, MAX(recipe->width, body->is_rectangular ? 0 : body->profile_count));
    for (const struct sample_row *row = top; row < body->rows; row++) {
        struct slice part = slice_of("");
        const bool has_types = is_line_of_types(row);
        for (uint32_t i = 0; i < recipe->width; i++) {
            const struct slice cell = cell_of(row, i)->text;
            const bool is_idle = slice_is_listed(cell, "Response,Open-Ended Response,-") || has_types ||
                                 cell_echoes(cell, recipe->columns[i].heading);
            if (cell.length > 0 || row + 1 == body->rows || cell_of(row + 1, i)->text.length == 0)
                part = row > top && is_idle ? slice_of("") : cell;
            if (row == top)
                recipe->columns[i].top = duplicate_text(cell.text, cell.length);
            recipe_add_heading(recipe, i, part);
        }
    }
}

/* The length of the start that two names share, up to where a question ends and an option begins. */
static size_t shared_stem(const char *one, const char *other)
{
    static const char *const ends[] = {"? ", ": ", " - ", " / ", " ["};
    size_t stem = 0;
    for (size_t at = 0;
         one[at] != '\0' && one[at] == other[at] && one[at + 1] != '\0' && other[at + 1] != '\0'; at++) {
        for (size_t i = 0; i < LENGTH(ends); i++)
            stem = slice_ends((struct slice){one, at + 1}, slice_of(ends[i])) ? at + 1 : stem;
    }
    return stem >= STEM_BYTES ? stem : 0;
}

static struct slice without_stem(const char *name, size_t stem)
{
    struct slice rest = slice_from(slice_of(name), stem);
    rest.length -= stem > 0 && name[stem - 1] == '[' && rest.length > 1 && rest.text[rest.length - 1] == ']';
    return rest;
}

/* What is left must tell the column from all others; if not, the stem's first words stay before it. */
void shorten_names(struct recipe *recipe)
{
    struct column *columns = recipe->columns;
    size_t *stems = allocate(recipe->column_count, sizeof *stems);
    struct items *rests[2] = {items_new(), items_new()}; /* met once, and again */
    for (uint32_t first = 0, end = 1; first < recipe->column_count; first = end++) {
        size_t stem = 0;
        for (size_t shared = 0;
             end < recipe->column_count && (shared = shared_stem(columns[first].name, columns[end].name)) > 0;
             end++)
            stem = stem > 0 ? MIN(stem, shared) : shared;
        for (uint32_t i = first; i < end; i++) {
            const struct slice rest = without_stem(columns[i].name, stems[i] = stem);
            items_add(rests[items_find(rests[0], rest.text, rest.length) != NO_ITEM], rest.text, rest.length);
        }
    }
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const struct slice rest = without_stem(columns[i].name, stems[i]);
        const bool is_telling =
            items_find(rests[1], rest.text, rest.length) == NO_ITEM && slice_digits(rest) < rest.length;
        size_t start = is_telling ? 0 : MIN(stems[i], (size_t)2 * STEM_BYTES);
        while (start > 0 && columns[i].name[start] != ' ')
            start--;
        if (is_telling ? stems[i] > 0 : stems[i] > (size_t)2 * STEM_BYTES)
            rename_column(&columns[i],
                          slices_join((struct slice){columns[i].name, start}, start > 0 ? "... " : "", rest));
    }
    items_free(rests[0]);
    items_free(rests[1]);
    free(stems);
}

/* Beside columns of another kind, an item says where it is from: "wants=tea", or for dx2, "dx=250". */
static size_t prefix_length(const struct column *column, bool is_mixed)
{
    struct slice stem = slice_of(column->heading != NULL && is_mixed ? column->name : "");
    const size_t whole = stem.length;
    while (column->role == ROLE_ITEM && stem.length > 0 &&
           is_one_of(stem.text[stem.length - 1], "0123456789_.- #"))
        stem.length--;
    const bool is_named =
        column->role == ROLE_LIST || (stem.length < whole && is_digit(stem.text[whole - 1]));
    return is_named && !means_item(heading_meaning(stem)) ? stem.length : 0;
}

/* A name that is taken gets the column's number: "size.3". Only a matrix may list an item twice. */
void settle_names(struct recipe *recipe, bool folds_case)
{
    const uint32_t givers = recipe_count_givers(recipe);
    const bool is_mixed = givers > 1 && recipe_count(recipe, ROLE_ITEM) < givers;
    struct items *taken = items_new();
    struct room folder = {0};
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        struct column *column = &recipe->columns[i];
        if (i == 0 && column->role == ROLE_FLAG && slice_starts(slice_of(column->name), "# ") &&
            column->name[2] != '\0')
            rename_column(column,
                          duplicate_text(column->name + 2, strlen(column->name) - 2)); /* as NumPy writes */
        const bool may_repeat = column->role == ROLE_FLAG && recipe->format == FORMAT_MATRIX &&
                                (column->heading == NULL || strcmp(column->name, column->heading) == 0);
        while (column->role >= ROLE_LIST && column->role <= ROLE_DATE) {
            const uint32_t known = items_count(taken);
            const struct slice key =
                folds_case ? fold_case(&folder, slice_of(column->name)) : slice_of(column->name);
            if (items_add(taken, key.text, key.length) == known || may_repeat)
                break;
            char number[16];
            (void)snprintf(number, sizeof number, "%" PRIu32, i + 1);
            rename_column(column, slices_join(slice_of(column->name), ".", slice_of(number)));
        }
        column->prefix_length =
            column->role == ROLE_ITEM || column->role == ROLE_LIST ? prefix_length(column, is_mixed) : 0;
    }
    free(folder.text);
    items_free(taken);
}
