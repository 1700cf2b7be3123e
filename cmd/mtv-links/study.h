/* A table as the search for links sees it: its structure, and a variable for each thing that may be linked.
 */
#ifndef MTV_LINKS_STUDY_H
#define MTV_LINKS_STUDY_H

#include "data/structure/structure.h"
#include "mtv-links/gain.h"

#define NO_VARIABLE UINT32_MAX

/* A column with its values in few groups, or whether a column is empty. */
struct variable {
    const struct column *column; /* for the latter a column of its own, in which "present" means empty */
    uint32_t source;             /* the table's column */
    bool is_gap;
    struct axis axis;
    uint16_t *groups; /* by the column's code: 0 for none, or 1 + the place on the axis */
    uint8_t *codes;   /* the same by row */
};

struct study {
    struct columns columns;
    struct structure structure;
    struct variable *variables;
    uint32_t count, row_count;
    uint32_t *variable_of; /* by column: the variable of its values, or NO_VARIABLE */
    struct column *gaps;   /* by column */
    uint32_t target;       /* a variable, or NO_VARIABLE */
    bool *outcome;         /* by code, if the target is only some values of its column; else NULL */
    double price;          /* the bits that say which pair a link joins */
};

/* `target` may be NULL, and is else as mtv-rules takes it. The study needs the dataset's items and numbers.
 */
bool study_prepare(struct study *study, const struct dataset *dataset, const char *target,
                   struct error *error);
void study_free(struct study *study);

/* Whether the value of one variable tells that of the other. Gaps neither fix nor are fixed. */
bool study_fixes(const struct study *study, uint32_t one, uint32_t other);

/* Makes labels of the numbers of a column such as "store_id", which are codes. A study does that itself. */
void label_codes(struct columns *columns);

#endif
