/* What rules are about: the values of one attribute, whether one item is present, or whether a number lies in
 * a range. */
#ifndef MTV_RULES_TARGET_H
#define MTV_RULES_TARGET_H

#include "data/dataset.h"
#include "rules/cut.h"

#define VALUE_MISSING UINT32_MAX      /* the row has no value of the attribute */
#define VALUE_UNSEEN (UINT32_MAX - 1) /* it has one that the rules were not made with */

enum { MOST_VALUES = 256 };
enum { ITEM_PRESENT, ITEM_ABSENT }; /* the values of a target that is an item or a range */

struct target {
    uint32_t *values; /* literals: those of an attribute's items, or an item's two */
    uint32_t value_count;
    uint32_t attribute; /* of those items, or NO_ATTRIBUTE */

    uint32_t *value_of_item; /* VALUE_MISSING for all items but the target's own */
    uint32_t item_count;

    /* A range counts as an item, whose number follows those of the data's items. */
    char *range; /* its name, such as "Profit<0"; NULL for other targets */
    struct cut cut;
};

/* Takes over `values`, which rise. */
struct target target_of(const struct items *items, uint32_t *values, uint32_t value_count);
void target_free(struct target *target);

/* The attribute of that name, or else the item, or else the range. It must have two values or more in the
 * data. */
bool target_find(struct target *target, const struct dataset *dataset, const char *name, struct error *error);

/* A copy of the data's items, and a range that is the target. */
struct items *target_items(const struct target *target, const struct items *items);

/* `items` are those of target_items, or of rules. */
const char *target_name(const struct target *target, const struct items *items);

/* True for a range too. */
static inline bool target_is_item(const struct target *target)
{
    return literal_is_absent(target->values[target->value_count - 1]);
}

/* True for the items that give the answer away: the values, and the rest of their attribute. */
static inline bool target_owns(const struct target *target, uint32_t item)
{
    return item < target->item_count && target->value_of_item[item] != VALUE_MISSING;
}

/* A row's place in `values`, VALUE_MISSING or VALUE_UNSEEN: by its items, or for a range by its number. A
 * range is missing where the bounds leave it open. */
uint32_t target_value(const struct target *target, struct row row, struct bounds number);

/* That of each row of the data in which the target was found; the caller frees it. */
uint32_t *target_values(const struct target *target, const struct dataset *dataset);

#endif
