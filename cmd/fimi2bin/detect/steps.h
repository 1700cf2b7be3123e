/* The steps of detection, by the files that have them. Their errors lack the name of the user's file. */
#ifndef FIMI2BIN_DETECT_STEPS_H
#define FIMI2BIN_DETECT_STEPS_H

#include "fimi2bin/detect/sample.h"

enum header {
    HEADER_NONE,
    HEADER_POSSIBLE, /* the first row's cells are found nowhere below, which may be chance */
    HEADER_LIKELY,   /* it is hardly chance */
    HEADER_SURE,     /* its words or their kinds show it, or an option says so */
};

/* What detection goes by, and the recipe that it completes. */
struct inquiry {
    const struct settings *settings;
    struct recipe *recipe;
    struct error *error;
    struct text preview;
    struct body *body;
    enum header header;
    const struct sample_row *top; /* the header's first line, or NULL */
    bool has_items;               /* the cells are items already, so no question is asked */
};

/* The answer of a step that gives roles. With FOUND, each column has one. */
enum finding { NOT_FOUND, FOUND, REFUSED };

#define REFUSE(inquiry, ...) (error_set((inquiry)->error, __VA_ARGS__), REFUSED)
#define AMBIGUOUS(inquiry, one, other) REFUSE(inquiry, "this may be %s or %s; say which", one, other)
#define AMBIGUOUS_HEADER(inquiry)                                                                            \
    REFUSE(inquiry, "the first line may be a header; say --header or --no-header")

/* dialect.c: separator and quote; moves the preview past remarks at the top. */
bool detect_dialect(struct inquiry *inquiry);
bool is_numeric_text(struct text preview); /* most lines that are no remarks hold only integers and blanks */

/* top.c: what is above the header. The first two move the preview past what they find. */
char take_declared_separator(struct text *preview); /* by Excel's "sep=;", or 0 */
uint64_t skip_remarks(struct text *preview);
uint32_t count_titles(const struct sample *sample, const struct dialect *dialect);

/* header.c: whether the row above a body is a header, by the sample alone; and by the options too, with the
 * number of rows that the header below the titles has, or would have. It may take in the last titles. */
enum header judge_header(const struct body *body);
uint32_t find_header(struct inquiry *inquiry, struct sample *sample, uint32_t *titles);
uint32_t numbered_from(const struct sample_row *row); /* the first of V1, V2, V3 at its end, or NO_COLUMN */
bool is_numbered_item(const struct value *value);     /* as Item3 */
bool is_line_of_types(const struct sample_row *row);  /* as Orange and Qualtrics put below their headings */

/* names.c: the columns' names before their roles are known, and after. */
void name_columns(const struct inquiry *inquiry);
void shorten_names(struct recipe *recipe);
void settle_names(struct recipe *recipe, bool folds_case);

/* selection.c: the roles that options give. Numbers may go beyond the columns if rows vary in length. */
bool apply_options(const struct inquiry *inquiry, bool is_ragged);
bool names_target(const struct inquiry *inquiry, bool *has_value); /* as --table-if age or "age<40" does */

/* columns.c: what one column is. */
bool has_many_attributes(const struct inquiry *inquiry);
bool settle_dates(const struct inquiry *inquiry, uint32_t index);
void drop_as_id(const struct inquiry *inquiry, uint32_t column);

/* lists.c: what separates the items of a column's lists, or 0 if it seems to have none. */
char list_separator_of(const struct inquiry *inquiry, uint32_t column, bool may_be_blank);

/* The questions, in their order. The first two are about single columns, and so never find. */
void follow_like(const struct inquiry *inquiry);
enum finding find_weight(const struct inquiry *inquiry);
enum finding find_matrix(const struct inquiry *inquiry);
enum finding find_lists(const struct inquiry *inquiry);
enum finding find_item_columns(const struct inquiry *inquiry);
enum finding find_long(const struct inquiry *inquiry);
enum finding find_baskets_or_table(const struct inquiry *inquiry);
enum finding take_baskets(const struct inquiry *inquiry);
enum finding take_table(const struct inquiry *inquiry);

static inline bool is_open(const struct inquiry *inquiry, uint32_t column)
{
    return recipe_column(inquiry->recipe, column)->role == ROLE_OPEN;
}

static inline enum finding take(const struct inquiry *inquiry, enum format format, enum role rest,
                                const char *why)
{
    inquiry->recipe->format = format;
    recipe_give_rest(inquiry->recipe, rest, why);
    return FOUND;
}

#endif
