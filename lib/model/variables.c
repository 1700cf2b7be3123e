#include "model/variables.h"

#include "base/memory.h"

struct variables variables_of(const struct items *items, bool by_attribute)
{
    const uint32_t item_count = items_count(items);
    struct variables variables = {
        .of_item = allocate(item_count, sizeof(uint32_t)),
        .value_of_item = allocate(item_count, sizeof(uint32_t)),
        .first_value = allocate((size_t)item_count + 1, sizeof(uint32_t)),
        .item_of_value = allocate((size_t)item_count * 2, sizeof(uint32_t)),
    };
    uint32_t *sizes = variables.first_value + 1;                           /* summed into offsets below */
    uint32_t *seen = allocate(items_attribute_count(items), sizeof *seen); /* the variable plus one, or 0 */
    for (uint32_t item = 0; item < item_count; item++) {
        const uint32_t attribute = by_attribute ? items_attribute(items, item) : NO_ATTRIBUTE;
        if (attribute != NO_ATTRIBUTE && seen[attribute] == 0)
            seen[attribute] = ++variables.count;
        variables.of_item[item] = attribute != NO_ATTRIBUTE ? seen[attribute] - 1 : variables.count++;
        variables.value_of_item[item] = ++sizes[variables.of_item[item]];
    }
    free(seen);

    for (uint32_t variable = 0; variable < variables.count; variable++) {
        variables.first_value[variable + 1] += variables.first_value[variable] + 1;
        variables.item_of_value[variables.first_value[variable]] = NO_ITEM;
    }
    for (uint32_t item = 0; item < item_count; item++)
        variables
            .item_of_value[variables.first_value[variables.of_item[item]] + variables.value_of_item[item]] =
            item;
    return variables;
}

void variables_free(struct variables *variables)
{
    free(variables->of_item);
    free(variables->value_of_item);
    free(variables->first_value);
    free(variables->item_of_value);
}
