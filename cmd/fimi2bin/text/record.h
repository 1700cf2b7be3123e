/* Lines cut into cells, as in CSV. */
#ifndef FIMI2BIN_TEXT_RECORD_H
#define FIMI2BIN_TEXT_RECORD_H

#include "fimi2bin/text/text.h"

#define SEPARATOR_BLANKS ' '   /* any run of blanks and tabs */
#define SEPARATOR_NONE '\n'    /* a line is one cell */
#define SEPARATOR_CELLS '\x1f' /* a grid's: no quotes, no remarks, and CR for a line end within a cell */
#define QUOTE_NONE '\0'

enum { CELL_LIMIT = 1 << 22 }; /* in one record */

struct dialect {
    char separator;
    char quote;
    bool is_numeric; /* items are numbers, so #, % and @ can only start a remark */
    uint32_t width;  /* shorter lines get empty cells */
};

/* Starts zeroed. The cells are trimmed and unquoted, and valid until the next read. */
struct record {
    struct slice *cells;
    uint32_t count;       /* at least 1 */
    uint32_t used_count;  /* up to the last cell that is not empty */
    uint64_t line_number; /* where it starts */
    bool starts_quoted;
    size_t capacity;
    char *unquoted;
    size_t unquoted_length, unquoted_capacity;
};

/* After a failure, the record's first line is still unread. */
enum read_status record_read(struct text *text, const struct dialect *dialect, struct record *record,
                             struct error *error);
void record_free(struct record *record);

/* True for a spreadsheet's line of sums: a word such as Total, numbers, and perhaps empty cells. */
bool record_is_totals(const struct record *record);

/* How many of bin2fimi's escapes the text has; -1 if it has a backslash that starts none. */
long count_escapes(struct slice text);

/* True for a line that starts with # or % and then a blank; among numbers, with #, % or @. */
bool is_remark(struct slice line, const struct dialect *dialect);

#endif
