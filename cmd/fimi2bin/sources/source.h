/* Where records come from: text, ARFF, a workbook or JSON, which may be packed. */
#ifndef FIMI2BIN_SOURCES_SOURCE_H
#define FIMI2BIN_SOURCES_SOURCE_H

#include "fimi2bin/recipe.h"
#include "fimi2bin/sources/grid.h"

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

struct source {
    /* The user's, and what the file says of itself. A source that cuts its own cells gives the recipe their
     * dialect, and one that declares its columns gives it those. */
    struct settings settings;
    struct recipe *recipe;
    const char *kind;  /* for notices: "ARFF ", or "" for plain text */
    struct text *text; /* the unread records, of which detection takes a preview */

    /* Reads the next record of data. It has the recipe's width. */
    enum read_status (*next)(struct source *source, struct record *record, struct error *error);
    struct slice weight;                 /* that record's own; with no text if it has none */
    uint64_t skipped[SKIPS], unanswered; /* lines; and cells that ARFF marks with a ? */

    struct error name; /* the file's, then ":" and that of each sheet or packed file */
    struct text *file;
    struct grid grid;
};

/* lines.c: `next` for records that are lines of cells. */
enum read_status next_line(struct source *source, struct record *record, struct error *error);

/* arff.c, json_file.c: each takes over a source whose text starts as its own does. */
bool is_arff(struct text preview);
bool open_arff(struct source *source, struct error *error);
bool is_json(struct slice start);
bool open_json(struct source *source, struct error *error);

#endif
