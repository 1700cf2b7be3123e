/* What a model decides at one level: a plain item, or a table attribute with all its items. */
#ifndef MTV_MODEL_VARIABLES_H
#define MTV_MODEL_VARIABLES_H

#include "data/items.h"

/* A variable's value 0 means that the row has none of its items; each other value is one item. */
struct variables {
    uint32_t count;
    uint32_t *of_item;
    uint32_t *value_of_item;
    uint32_t *first_value;   /* numbers the values of all variables in a row; count + 1 entries */
    uint32_t *item_of_value; /* by that number; NO_ITEM for a value 0 */
};

/* Unless `by_attribute`, every item is a variable of its own. */
struct variables variables_of(const struct items *items, bool by_attribute);
void variables_free(struct variables *variables);

static inline uint32_t variable_arity(const struct variables *variables, uint32_t variable)
{
    return variables->first_value[variable + 1] - variables->first_value[variable];
}

static inline uint32_t variable_item(const struct variables *variables, uint32_t variable, uint32_t value)
{
    return variables->item_of_value[variables->first_value[variable] + value];
}

#endif
