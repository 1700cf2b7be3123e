/* Where records come from: text, ARFF, a workbook or JSON, which may be packed. */
#ifndef FIMI2BIN_SOURCES_SOURCE_H
#define FIMI2BIN_SOURCES_SOURCE_H

#include "base/memory.h"
#include "fimi2bin/recipe.h"
#include "fimi2bin/sources/zip.h"

/* Why a line gives no row. */
enum skip {
    SKIP_TITLE,
    SKIP_REMARK,
    SKIP_HEADER,
    SKIP_TOTALS,
    SKIP_UNWANTED,
    SKIP_WEIGHTLESS,
    SKIP_RETURN,
    SKIP_NO_ORDER,
    SKIP_NO_ITEM,
    SKIPS
};

/* The cells of a sheet or of JSON, gathered in memory as lines in the dialect SEPARATOR_CELLS. */
struct grid {
    char *bytes;
    size_t length, capacity;
    uint32_t column, width; /* of the last cell; the most that a line has */
    uint64_t line_count, cell_count;
    struct text text;
};

enum { ZIPS_MOST = 2 }; /* one within another, as a packed workbook is */

/* Starts with its first four members. */
struct source {
    /* The user's, and what the file says of itself. A source that cuts its own cells gives the recipe their
     * dialect, and one that declares its columns gives it those. */
    struct settings settings;
    struct recipe *recipe;
    struct error *error;
    const char *kind;  /* for notices: "ARFF ", or "" for plain text */
    struct text *text; /* the unread records, of which detection takes a preview */

    /* Reads the next record of data. It has the recipe's width. */
    enum read_status (*next)(struct source *source, struct record *record);
    struct slice weight;                 /* that record's own; with no text if it has none */
    uint64_t skipped[SKIPS], unanswered; /* lines; and cells that ARFF marks with a ? */

    struct error name; /* the file's, then ":" and that of each sheet or packed file */
    struct text *file;
    struct grid grid;
    struct unpacker *unpackers[ZIPS_MOST + 1];
    struct zip zips[ZIPS_MOST];
};

/* open.c: tells the kind of a file by its content, and moves below the lines that --skip names. Closing
 * follows even a failure. */
bool source_open(struct source *source, struct input *input);
void source_close(struct source *source);

/* grid.c: cells come from left to right. Those that are left out are empty. */
void grid_put(struct grid *grid, uint32_t column, struct slice cell);
void grid_end_line(struct grid *grid);

/* Fails, without the place, if the grid has outgrown the `read` bytes that it was made from. */
bool grid_check(const struct grid *grid, uint64_t read, struct error *error);

/* Makes the grid's lines, padded to `width`, the source's records, from below the first `skip`. */
bool source_take_grid(struct source *source, const char *kind, uint32_t width, uint64_t skip);

/* Of the sheets of a workbook, the files of a zip or the lists of JSON: the one that --sheet names, or that
 * is far larger than all others; or NO_ITEM. Its name is added to the source's. */
uint32_t choose_sheet(struct source *source, const struct items *names, const uint64_t *sizes);

/* lines.c: `next` for records that are lines of cells. */
enum read_status next_line(struct source *source, struct record *record);

/* arff.c, json_file.c, workbook.c: each takes over a source that starts as its own kind does. */
bool is_arff(struct text preview);
bool open_arff(struct source *source);
bool is_json(struct slice start);
bool open_json(struct source *source);
bool open_workbook(struct source *source, const struct zip *zip);

#endif
