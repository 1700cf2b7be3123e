/* What one column only restates of another. */
#ifndef MTV_DATA_STRUCTURE_RESTATEMENT_H
#define MTV_DATA_STRUCTURE_RESTATEMENT_H

#include "base/indices.h"
#include "base/memory.h"
#include "data/condition.h"

/* The share of rows that may go against a restatement, as typing mistakes do. */
#define STRAY_SHARE 0.01

enum relation {
    RELATION_LINK,    /* a finding, and no restatement */
    RELATION_SAME,    /* the second says the same as the first */
    RELATION_FIXES,   /* the first's value tells the second's, as a town tells its county */
    RELATION_APPLIES, /* the second applies only for some values of the first */
    RELATION_EMPTY,   /* the second is left empty where the first is */
};

struct restatement {
    enum relation relation;
    uint32_t first, second;
    struct condition unless; /* RELATION_APPLIES: on the first, where the second does not apply */
    bool has_mark;           /* RELATION_APPLIES: the second says so with a value, and is not just empty */
};

/* What the structure says of one column. */
struct standing {
    struct indices fixed; /* all that it fixes, in rising order, also through others and both ways */
    uint32_t block;       /* the first of the columns that are left empty with it, or itself */
    bool is_left_out;     /* it is the second of a RELATION_SAME */
    bool has_own_gaps;    /* where it is empty is told by no other column, and may be news */
};

struct structure {
    struct restatement *at; /* no pair twice, and no RELATION_FIXES that two others imply */
    size_t count, capacity;
    struct standing *standings; /* by column */
    uint32_t column_count;
    uint32_t kept;   /* a column that stays as it is, or NO_COLUMN */
    double evidence; /* the bits, or rows, that a restatement needs so as not to be chance */
};

static inline struct restatement *structure_add(struct structure *structure, enum relation relation,
                                                uint32_t first, uint32_t second)
{
    RESERVE(structure->at, structure->capacity, structure->count + 1);
    structure->at[structure->count] =
        (struct restatement){.relation = relation, .first = first, .second = second};
    return &structure->at[structure->count++];
}

static inline bool structure_fixes(const struct structure *structure, uint32_t first, uint32_t second)
{
    return indices_hold(structure->standings[first].fixed, second);
}

#endif
