#include "fimi2bin/sources/grid.h"

#include "base/number.h"
#include "cli/tool.h"

#include <inttypes.h>

enum {
    GRID_FREE_MIB = 64,
    GRID_GROWTH = 16, /* shared strings and gaps make a grid larger than its file, but not by so much */
    SHEET_LEAD = 10,  /* times the size of notes and lookup tables, which the data has at least */
    SHEETS_SHOWN = 12,
};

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

void grid_free(struct grid *grid)
{
    free(grid->bytes);
    *grid = (struct grid){0};
}

bool grid_check(const struct grid *grid, uint64_t read, struct error *error)
{
    return grid->length <= ((uint64_t)GRID_FREE_MIB << 20) + GRID_GROWTH * read ||
           FAIL(error,
                "the cells take more than the limit of %d MiB and %d times their file; save them as CSV",
                GRID_FREE_MIB, GRID_GROWTH);
}

struct text *grid_text(struct grid *grid, const char *name)
{
    RESERVE(grid->bytes, grid->capacity, 1);
    grid->text = (struct text){name, .at = grid->bytes, .end = grid->bytes + grid->length};
    return &grid->text;
}

static uint32_t find_sheet(const struct items *names, const char *wanted)
{
    uint32_t found = items_find(names, wanted, strlen(wanted));
    for (uint32_t i = 0; i < items_count(names) && found == NO_ITEM; i++)
        found = slice_is(slice_trim(slice_of(items_name(names, i))), wanted) ? i : found;
    uint64_t number = 0;
    return found == NO_ITEM && parse_count(wanted, &number) && number <= items_count(names)
               ? (uint32_t)number - 1
               : found;
}

uint32_t choose_sheet(struct settings *settings, const struct items *names, const uint64_t *sizes,
                      struct error *file, struct error *error)
{
    uint32_t chosen = 0, filled = 0, rivals = 0;
    for (uint32_t i = 0; i < items_count(names); i++)
        chosen = sizes[i] > sizes[chosen] ? i : chosen;
    struct error list = {""};
    for (uint32_t i = 0; i < items_count(names); i++) {
        rivals += sizes[i] > sizes[chosen] / SHEET_LEAD;
        if (sizes[i] > 0 && filled++ < SHEETS_SHOWN)
            error_append(&list, "%s'%.*s' (--sheet %" PRIu32 ")", filled > 1 ? ", " : "",
                         SHOWN(slice_of(items_name(names, i))), i + 1);
    }
    error_append(&list, "%s", filled > SHEETS_SHOWN ? " and more" : "");
    const uint32_t named = settings->sheet != NULL ? find_sheet(names, settings->sheet) : NO_ITEM;
    if (named == NO_ITEM && (filled == 0 || (filled > 1 && (settings->sheet != NULL || rivals > 1)))) {
        error_set(error, "%s: %s%s", file->message,
                  filled == 0               ? "the input is empty"
                  : settings->sheet != NULL ? "--sheet names none of "
                                            : "say which to read: ",
                  list.message);
        return NO_ITEM;
    }
    if (named == NO_ITEM && filled > 1)
        notice("%s: read the largest of %s", file->message, list.message);
    settings->sheet = named != NO_ITEM ? NULL : settings->sheet; /* or it is left for a packed workbook */
    chosen = named != NO_ITEM ? named : chosen;
    error_append(file, ":%.*s", SHOWN(slice_of(items_name(names, chosen))));
    return chosen;
}
