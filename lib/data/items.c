#include "data/items.h"

#include "base/key_table.h"
#include "base/memory.h"
#include "base/number.h"

#include <string.h>

struct items {
    struct key_table names, attribute_names;
    struct key_table found; /* the numbers of the attributes that are */
    uint32_t *attributes;   /* of the first `attributed` items; the others have none */
    size_t attributed, attribute_capacity;
};

struct items *items_new(void)
{
    return allocate(1, sizeof(struct items));
}

struct items *items_copy(const struct items *items)
{
    const struct items copy = {key_table_copy(&items->names),
                               key_table_copy(&items->attribute_names),
                               key_table_copy(&items->found),
                               duplicate(items->attributes, items->attributed, sizeof *items->attributes),
                               items->attributed,
                               items->attributed};
    return duplicate(&copy, 1, sizeof copy);
}

void items_free(struct items *items)
{
    if (items == NULL)
        return;
    key_table_free(&items->names);
    key_table_free(&items->attribute_names);
    key_table_free(&items->found);
    free(items->attributes);
    free(items);
}

const char *value_label(const char *item, const char *attribute)
{
    const size_t length = strlen(attribute);
    return strncmp(item, attribute, length) == 0 && item[length] == '=' ? item + length + 1 : item;
}

uint32_t items_count(const struct items *items)
{
    return items->names.count;
}

const char *items_name(const struct items *items, uint32_t item)
{
    return key_table_get(&items->names, item);
}

uint32_t items_find(const struct items *items, const char *name, size_t length)
{
    return key_table_find(&items->names, name, length);
}

uint32_t items_add(struct items *items, const char *name, size_t length)
{
    return key_table_add(&items->names, name, length);
}

void items_set_attribute(struct items *items, uint32_t item, const char *attribute_name)
{
    RESERVE(items->attributes, items->attribute_capacity, (size_t)item + 1);
    while (items->attributed <= item)
        items->attributes[items->attributed++] = NO_ATTRIBUTE;
    if (attribute_name == NULL)
        items->attributes[item] = NO_ATTRIBUTE;
    else
        items->attributes[item] =
            key_table_add(&items->attribute_names, attribute_name, strlen(attribute_name));
}

uint32_t items_attribute(const struct items *items, uint32_t item)
{
    return item < items->attributed ? items->attributes[item] : NO_ATTRIBUTE;
}

uint32_t items_attribute_count(const struct items *items)
{
    return items->attribute_names.count;
}

const char *items_attribute_name(const struct items *items, uint32_t attribute)
{
    return attribute == NO_ATTRIBUTE ? NULL : key_table_get(&items->attribute_names, attribute);
}

uint32_t items_find_attribute(const struct items *items, const char *name, size_t length)
{
    return key_table_find(&items->attribute_names, name, length);
}

void items_mark_found(struct items *items, uint32_t attribute)
{
    key_table_add(&items->found, &attribute, sizeof attribute);
}

bool items_attribute_is_found(const struct items *items, uint32_t attribute)
{
    return key_table_find(&items->found, &attribute, sizeof attribute) != NO_KEY;
}

void items_take_attribute(struct items *items, uint32_t item, const struct items *from, uint32_t source)
{
    const uint32_t attribute = items_attribute(from, source);
    if (attribute != NO_ATTRIBUTE)
        items_set_attribute(items, item, items_attribute_name(from, attribute));
    if (items_attribute_is_found(from, attribute))
        items_mark_found(items, items_attribute(items, item));
}

struct numbered_name {
    const char *name;
    uint32_t item;
};

/* Compares two runs of digits by value, and moves past them if they are equal. */
static int compare_digit_runs(const char **a, const char **b)
{
    while (**a == '0')
        ++*a;
    while (**b == '0')
        ++*b;
    int order = 0;
    for (; is_digit(**a) && is_digit(**b); ++*a, ++*b)
        order = order != 0 ? order : **a - **b;
    return is_digit(**a) ? 1 : is_digit(**b) ? -1 : order;
}

static int compare_names(const void *left, const void *right)
{
    const char *const whole_a = ((const struct numbered_name *)left)->name;
    const char *const whole_b = ((const struct numbered_name *)right)->name;
    const char *a = whole_a;
    const char *b = whole_b;
    int order = 0;
    while (order == 0 && (*a != '\0' || *b != '\0')) {
        if (is_digit(*a) && is_digit(*b))
            order = compare_digit_runs(&a, &b);
        else
            order = (uint8_t)*a++ - (uint8_t)*b++;
    }
    return order != 0 ? order : strcmp(whole_a, whole_b); /* "07" and "7" */
}

uint32_t *items_sort(struct items *items)
{
    const uint32_t count = items_count(items);
    struct numbered_name *names = allocate(count, sizeof *names);
    bool is_sorted = true;
    for (uint32_t item = 0; item < count; item++) {
        names[item] = (struct numbered_name){items_name(items, item), item};
        is_sorted = is_sorted && (item == 0 || compare_names(&names[item - 1], &names[item]) < 0);
    }
    if (!is_sorted)
        qsort(names, count, sizeof *names, compare_names);

    struct items old = *items;
    *items = (struct items){.names = old.names};
    uint32_t *numbers = allocate(count, sizeof *numbers);
    for (uint32_t item = 0; item < count; item++) {
        numbers[names[item].item] = item;
        items_take_attribute(items, item, &old, names[item].item);
    }
    if (!is_sorted)
        key_table_renumber(&items->names, numbers);
    key_table_free(&old.attribute_names);
    key_table_free(&old.found);
    free(old.attributes);
    free(names);
    return numbers;
}
