/* How one file is to be read: what detection finds, and all that a reader knows. */
#ifndef FIMI2BIN_PLAN_H
#define FIMI2BIN_PLAN_H

#include "record.h"
#include "settings.h"

enum role {
    ROLE_ITEMS,
    ROLE_ORDER,   /* of a long table */
    ROLE_DROPPED, /* by an option */
    ROLE_ID,      /* dropped because it names the row */
    ROLE_UNUSED,  /* beside the order and item columns, or beside a list */
};

struct column {
    char *heading; /* as in the header; NULL without one */
    char *name;    /* the heading, or the column's number if it has none */
    enum role role;
    bool is_chosen; /* by an option, so it is never taken for an id */
    bool may_bin;
    bool is_numeric;        /* as ARFF declares it */
    struct items *declared; /* the values that ARFF allows, or NULL */
};

struct plan {
    enum layout layout;
    struct dialect dialect;
    uint64_t title_lines; /* skipped at the top without being asked */
    bool has_header;
    uint32_t width; /* the cells in each record; 0 if that may vary */
    struct column *columns;
    uint32_t column_count;
    enum role later_role; /* of cells beyond those columns */

    bool has_escapes;    /* FIMI: as bin2fimi writes it */
    char list_separator; /* baskets: cells are lists; 0 if each is an item */
    bool is_padded;      /* baskets: missing cells fill up short rows */
    const char *filler;  /* baskets: and so does this word; or NULL */
    bool has_quantities; /* matrix */
    bool has_echoes;     /* matrix: a cell that repeats its heading is true */
    bool is_arff;        /* table */
};

void plan_free(struct plan *plan);

/* Adds columns with `later_role`, named by their numbers, until there are `count`. */
void plan_widen(struct plan *plan, uint32_t count);
void plan_set_heading(struct plan *plan, uint32_t column, struct slice heading);

static inline enum role plan_role(const struct plan *plan, uint32_t column)
{
    return column < plan->column_count ? plan->columns[column].role : plan->later_role;
}

/* How many columns have the role, and the first from `from` on that has it (column_count if none has). */
uint32_t plan_count(const struct plan *plan, enum role role);
uint32_t plan_next(const struct plan *plan, enum role role, uint32_t from);

/* Gives `role` to all ROLE_ITEMS columns but one. */
void plan_single_out(struct plan *plan, uint32_t column, enum role role);

/* Appends the names of the first few columns with the role, in quotes. */
void plan_list(const struct plan *plan, enum role role, struct error *message);

/* Appends what the file was taken for, such as "baskets, comma-separated". */
void plan_describe(const struct plan *plan, struct error *message);

const char *separator_name(char separator);

#endif
