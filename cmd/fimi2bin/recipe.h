/* How one file is to be read: what detection finds, and all that the reader knows. */
#ifndef FIMI2BIN_RECIPE_H
#define FIMI2BIN_RECIPE_H

#include "fimi2bin/settings.h"
#include "fimi2bin/text/record.h"

#define NO_COLUMN UINT32_MAX

enum { LISTED_MOST = 8 }; /* columns in a message */

/* What a column's cells give; formats/inputs.md has the table. The order is that of notices. */
enum role {
    ROLE_OPEN, /* not yet known */
    ROLE_ORDER,
    ROLE_ITEM,
    ROLE_LIST,
    ROLE_FLAG,
    ROLE_CATEGORY,
    ROLE_NUMBER,
    ROLE_DATE,
    ROLE_WEIGHT,
    ROLE_QUANTITY,
    ROLE_IGNORE,
    ROLE_NAME,     /* only in options: the column is ignored, for reason_id */
    ROLE_QUESTION, /* the two columns of --item A,B */
    ROLE_ANSWER,
    ROLES,
};

/* What a flag may hold, beside true and false. */
enum marks { MARKS_ANY, MARKS_NUMBERS, MARKS_NONE };

extern const char *const role_names[ROLES];

/* The reasons that more than --explain goes by. */
extern const char reason_stated[], reason_left_out[], reason_id[], reason_unused[], reason_list[];

struct column {
    char *top;     /* its cell in the header's first line; NULL without a header */
    char *heading; /* its cells in all the header's lines, joined; NULL without a header */
    char *name;    /* for items: the heading, perhaps shortened, or else the column's number */
    enum role role;
    const char *reason;
    bool is_chosen; /* by --columns, so it is never taken for an id */
    bool may_bin;   /* a category that is cut into ranges if it turns out to have many numbers */
    char list_separator;
    char *inner; /* the key that an option names for the objects in its lists, or NULL */
    enum date_order date_order;
    enum marks marks;
    size_t prefix_length;   /* of items and lists: so much of `name` and a "=" go before each item */
    bool is_numeric;        /* as ARFF declares it */
    struct items *declared; /* the values that ARFF allows, or NULL */
    struct items *wanted;   /* the values that --where allows, or NULL */
};

struct recipe {
    enum format format;
    struct dialect dialect;
    uint64_t top_lines, title_lines; /* above the header or the data; of those, skipped unasked */
    uint32_t header_rows;
    uint32_t width; /* the cells in each record; 0 if that may vary */
    struct column *columns;
    uint32_t column_count;
    struct column later;        /* stands for all beyond those columns; it has no name */
    const struct column *dated; /* the first that has dates and is not used, or NULL */
    const char *missing;        /* the words for a missing cell, or NULL for the usual ones */
    bool weighs_last;           /* the last cell of each line is its weight */
    bool has_echoes;            /* flags are set by repeating their headings */
    bool keeps_backslashes;     /* FIMI: they are not all escapes, so none is */
    bool keeps_empty;           /* a record without cells is a row, as in JSON */
    bool is_declared;           /* the file states its columns and their types, as ARFF does */
};

void recipe_free(struct recipe *recipe);

/* Adds columns like `later`, named by their numbers, until there are `count`. */
void recipe_widen(struct recipe *recipe, uint32_t count);

/* Adds a line of the header to a column's heading. */
void recipe_add_heading(struct recipe *recipe, uint32_t column, struct slice cell);

static inline const struct column *recipe_column(const struct recipe *recipe, uint32_t column)
{
    return column < recipe->column_count ? &recipe->columns[column] : &recipe->later;
}

/* Gives a column a role: in any case; unless it has one; and the same to all, and to the later ones. */
struct column *recipe_force(struct recipe *recipe, uint32_t column, enum role role, const char *reason);
void recipe_give(struct recipe *recipe, uint32_t column, enum role role, const char *reason);
void recipe_give_rest(struct recipe *recipe, enum role role, const char *reason);

/* Takes back the roles that detection gave for this reason. */
void recipe_reopen(struct recipe *recipe, const char *reason);

/* True if detection may make it the weight or the quantity. --columns only chooses among those of items. */
bool may_steer(const struct recipe *recipe, uint32_t column, enum role role);

/* How many columns have the role, and the first from `from` on that has it (or NO_COLUMN). */
uint32_t recipe_count(const struct recipe *recipe, enum role role);
uint32_t recipe_next(const struct recipe *recipe, enum role role, uint32_t from);

/* How many columns give items. */
uint32_t recipe_count_givers(const struct recipe *recipe);

/* True if a line is nothing but items, perhaps with some to leave out. */
bool recipe_is_plain(const struct recipe *recipe);

struct label {
    char text[128];
};

/* A column as a message shows it. Of a long name, that has the part in which it differs from the others. */
struct label column_label(const struct recipe *recipe, uint32_t column);

/* A column as an option takes it, safe in a shell. */
struct label column_argument(const struct recipe *recipe, uint32_t column);

/* Appends the labels of the first few columns with the role (or ROLES) and the reason (or NULL). */
void recipe_list(const struct recipe *recipe, enum role role, const char *reason, struct error *message);

/* explain.c: writes each column's role, the reason, and the options that say the same. */
void recipe_explain(const struct recipe *recipe, const struct text *text, struct output *output);

/* The role in a value of --role, "ROLE=COLUMNS"; ROLE_OPEN if it has none. */
enum role role_named(const char *value);

/* Words for separators, as options take them; separator_named answers 0 for any other word. */
const char *separator_name(char separator);
char separator_named(const char *word);

#endif
