/* The steps of detection, each in a detect_*.c. Their errors lack the file's name. */
#ifndef FIMI2BIN_DETECT_STEPS_H
#define FIMI2BIN_DETECT_STEPS_H

#include "heading.h"
#include "sample.h"

enum {
    FEW_ROWS = 8,   /* below this, the way that values recur says nothing */
    MANY_ROWS = 20, /* from this on, values that never recur will not do so by chance */
};

enum header {
    HEADER_NONE,
    HEADER_POSSIBLE, /* the first row's cells are found nowhere below, which may be chance */
    HEADER_LIKELY,   /* it is hardly chance */
    HEADER_SURE,     /* its words or their kinds show it, or an option says so */
};

/* What the choice of a layout goes by, and the plan that it completes. */
struct evidence {
    const struct settings *settings;
    struct body body;
    enum header header;
    struct plan *plan;
};

/* The answer of a step that looks for one layout. A refusal fills the error. */
enum finding { NOT_FOUND, FOUND, REFUSED };

/* detect_dialect.c: separator and quote; a separator that `dialect` has is kept. */
bool detect_dialect(struct text preview, const struct settings *settings, struct dialect *dialect,
                    struct error *error);

/* True if nearly all lines that are no remarks hold only integers and blanks. */
bool is_numeric_text(struct text preview);

/* True if names are escaped as bin2fimi does it. */
bool has_escaped_names(struct text preview);

/* detect_header.c: how many of the first rows are titles, and whether a row is a header. */
uint32_t count_titles(const struct sample *sample, const struct dialect *dialect);
enum header judge_header(const struct sample *sample, uint32_t row);

/* The column from which a row's cells count up to its end, as Item1, Item2, Item3; UINT32_MAX if none. */
uint32_t numbered_from(const struct sample *sample, uint32_t row);

/* detect_columns.c: what one column is. */
enum meaning column_meaning(const struct evidence *evidence, uint32_t column);
bool column_is_id(const struct evidence *evidence, uint32_t column);
bool column_counts_rows(const struct body *body, uint32_t column);
void drop_as_id(const struct evidence *evidence, uint32_t column);
void plan_table_columns(const struct evidence *evidence);

/* Each looks for its layout, and if it finds it, completes the plan. An option can force the finding. */
enum finding find_matrix(const struct evidence *evidence, struct error *error);
enum finding find_list_column(const struct evidence *evidence, struct error *error);
enum finding find_long(const struct evidence *evidence, struct error *error);

/* detect_baskets.c: what is left is baskets, FIMI or a table. */
enum finding find_baskets_or_table(const struct evidence *evidence, struct error *error);

/* Says that the file may be read in two ways, and yields REFUSED. */
enum finding ambiguous(struct error *error, const char *one, const char *other);

#endif
