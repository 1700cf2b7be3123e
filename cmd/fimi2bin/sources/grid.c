/* What workbooks, JSON and zips share: the grid of cells, and the choice among several tables. */
#include "fimi2bin/sources/source.h"

#include "base/number.h"
#include "cli/tool.h"
#include "fimi2bin/detect/shares.h"

#include <inttypes.h>

/* Shared strings and gaps make a grid larger than its file, but not by so much. */
enum { GRID_FREE_MIB = 64, GRID_GROWTH = 16 };

void grid_put(struct grid *grid, uint32_t column, struct slice cell)
{
    if (cell.length == 0)
        return;
    RESERVE(grid->bytes, grid->capacity, grid->length + (column - grid->column) + cell.length);
    char *to = grid->bytes + grid->length;
    for (; grid->column < column; grid->column++)
        *to++ = SEPARATOR_CELLS;
    for (size_t i = 0; i < cell.length; i++) {
        const char c = cell.text[i];
        if (c != '\n' || i == 0 || cell.text[i - 1] != '\r')
            *to++ = (char)(c == '\n' ? '\r' : c == SEPARATOR_CELLS || c == '\0' ? ' ' : c);
    }
    grid->length = (size_t)(to - grid->bytes);
    grid->width = MAX(grid->width, column + 1);
    grid->cell_count++;
}

void grid_end_line(struct grid *grid)
{
    RESERVE(grid->bytes, grid->capacity, grid->length + 1);
    grid->bytes[grid->length++] = '\n';
    grid->column = 0;
    grid->line_count++;
}

bool grid_check(const struct grid *grid, uint64_t read, struct error *error)
{
    return grid->length <= ((uint64_t)GRID_FREE_MIB << 20) + GRID_GROWTH * read ||
           FAIL(error,
                "the cells take more than the limit of %d MiB and %d times their file; save them as CSV",
                GRID_FREE_MIB, GRID_GROWTH);
}

bool source_take_grid(struct source *source, const char *kind, uint32_t width, uint64_t skip)
{
    struct grid *grid = &source->grid;
    RESERVE(grid->bytes, grid->capacity, 1);
    grid->text.name = source->name.message;
    grid->text.at = grid->bytes;
    grid->text.end = grid->bytes + grid->length;
    source->kind = kind;
    source->text = &grid->text;
    source->recipe->dialect = (struct dialect){SEPARATOR_CELLS, .width = width};
    return text_skip(source->text, skip, source->error) &&
           (source->settings.format != FORMAT_FIMI ||
            FAIL(source->error, "%s: this is not FIMI text; use --format baskets", grid->text.name));
}

static uint32_t find_sheet(const struct items *names, const char *wanted)
{
    uint32_t found = items_find(names, wanted, strlen(wanted));
    for (uint32_t i = 0; i < items_count(names) && found == NO_ITEM; i++)
        found = slice_is(slice_trim(slice_of(items_name(names, i))), wanted) ? i : found;
    uint64_t number = 0;
    const bool is_number = found == NO_ITEM && parse_count(wanted, &number) && number <= items_count(names);
    return is_number ? (uint32_t)number - 1 : found;
}

uint32_t choose_sheet(struct source *source, const struct items *names, const uint64_t *sizes)
{
    const char *wanted = source->settings.sheet;
    uint32_t chosen = 0, filled = 0, rivals = 0;
    for (uint32_t i = 0; i < items_count(names); i++)
        chosen = sizes[i] > sizes[chosen] ? i : chosen;
    struct error list = {""};
    for (uint32_t i = 0; i < items_count(names); i++) {
        rivals += reaches(sizes[i], sizes[chosen], FEW);
        if (sizes[i] > 0)
            error_append(&list, "%s'%.*s' (--sheet %" PRIu32 ")", filled++ > 0 ? ", " : "",
                         SHOWN(slice_of(items_name(names, i))), i + 1);
    }
    const uint32_t named = wanted != NULL ? find_sheet(names, wanted) : NO_ITEM;
    const char *question = filled == 0      ? "the input is empty"
                           : wanted != NULL ? "--sheet names none of "
                                            : "say which to read: ";
    if (named == NO_ITEM && filled != 1 && (wanted != NULL || rivals != 1)) {
        error_set(source->error, "%s: %s%s", source->name.message, question, list.message);
        return NO_ITEM;
    }
    if (named == NO_ITEM && filled > 1)
        notice("%s: read the largest of %s", source->name.message, list.message);
    source->settings.sheet = named != NO_ITEM ? NULL : wanted; /* or it is left for a packed workbook */
    chosen = named != NO_ITEM ? named : chosen;
    error_append(&source->name, ":%.*s", SHOWN(slice_of(items_name(names, chosen))));
    return chosen;
}
