/* The values of an attribute that no constraint names are alike to the model: whatever else a row has, they
 * keep the proportions of their frequencies. So one edge of a trellis, the lump, serves them all. */
#ifndef MTV_MODEL_LUMP_H
#define MTV_MODEL_LUMP_H

#include "model/background.h"

/* A level has a choice for each value that is not lumped, in their order, and then one for the lump. */
struct route {
    uint32_t choice;
    double share; /* the chance of the value, given its choice */
};

/* One block of memory. Where a pointer to it is NULL, each value is a choice of its own. */
struct lump {
    uint32_t value_count, choice_count;
    uint32_t commonest;    /* of the lumped values */
    struct route routes[]; /* by value */
};

/* `named` lists values that must keep a choice of their own. NULL if there is nothing to lump. The variable
 * must not separate: its parts would name different values. */
struct lump *lump_new(const struct background *background, uint32_t variable, struct indices named);
struct lump *lump_copy(const struct lump *lump);

static inline struct route lump_route(const struct lump *lump, uint32_t value)
{
    return lump != NULL ? lump->routes[value] : (struct route){value, 1};
}

#endif
