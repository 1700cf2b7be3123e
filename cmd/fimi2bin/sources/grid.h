/* The cells of a sheet or of JSON, gathered in memory as lines in the dialect SEPARATOR_CELLS. */
#ifndef FIMI2BIN_SOURCES_GRID_H
#define FIMI2BIN_SOURCES_GRID_H

#include "base/memory.h"
#include "fimi2bin/settings.h"
#include "fimi2bin/text/record.h"

/* Starts zeroed. */
struct grid {
    char *bytes;
    size_t length, capacity;
    uint32_t column, width; /* of the last cell; the most that a line has */
    uint64_t line_count, cell_count;
    struct text text;
};

/* Cells come from left to right. Those that are left out are empty. */
void grid_put(struct grid *grid, uint32_t column, struct slice cell);
void grid_end_line(struct grid *grid);
void grid_free(struct grid *grid);

/* Fails, without the place, if the grid has outgrown the `read` bytes that it was made from. */
bool grid_check(const struct grid *grid, uint64_t read, struct error *error);
struct text *grid_text(struct grid *grid, const char *name);

/* Of the sheets of a workbook, the files of a zip or the lists of JSON: the one that --sheet names, or that
 * is far larger than all others; or NO_ITEM. Its name is added to that of the `file`. */
uint32_t choose_sheet(struct settings *settings, const struct items *names, const uint64_t *sizes,
                      struct error *file, struct error *error);

#endif
