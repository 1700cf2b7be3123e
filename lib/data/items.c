#include "data/items.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

enum { FIRST_SLOT_COUNT = 16, KEY_BYTES = sizeof(uint64_t) };

/* A name of up to KEY_BYTES is told from all others of its length by its key alone, so most look-ups touch
 * one slot and no text. */
struct slot {
    uint64_t key;
    uint32_t length;
    uint32_t successor; /* the item's number plus one; 0 in a free slot */
};

struct entry {
    size_t name_start; /* in `text` */
    uint32_t attribute;
};

struct items {
    struct entry *entries;
    size_t entry_capacity;
    uint32_t count;
    char *text; /* the names, each ended by NUL */
    size_t text_length, text_capacity;
    struct slot *slots; /* open addressing, at most five eighths full */
    size_t slot_count;
    struct items *attributes; /* their names; NULL until there is one */
};

static inline uint64_t load(const char *bytes, size_t length)
{
    uint64_t word = 0;
    uint32_t half = 0;
    memcpy(length == sizeof word ? (void *)&word : (void *)&half, bytes, length);
    return word | half;
}

/* Overlapping loads cover a name of any length without a loop over its bytes. */
static inline uint64_t key_of(const char *name, size_t length)
{
    if (length > KEY_BYTES) {
        uint64_t key = 0;
        for (size_t at = 0; at + KEY_BYTES < length; at += KEY_BYTES)
            key = scramble(key ^ load(name + at, KEY_BYTES));
        return key ^ load(name + length - KEY_BYTES, KEY_BYTES);
    }
    if (length >= 4)
        return load(name, 4) << 32 | load(name + length - 4, 4);
    const uint8_t *bytes = (const uint8_t *)name;
    return length == 0 ? 0 : (uint64_t)bytes[0] << 16 | (uint64_t)bytes[length / 2] << 8 | bytes[length - 1];
}

static inline size_t home_of(const struct items *items, uint64_t key, size_t length)
{
    return (size_t)scramble(key + length) & (items->slot_count - 1);
}

/* The slot that has the name, or the free one where it belongs. */
static inline struct slot *find_slot(const struct items *items, const char *name, size_t length)
{
    const uint64_t key = key_of(name, length);
    for (size_t at = home_of(items, key, length);; at = (at + 1) & (items->slot_count - 1)) {
        struct slot *slot = &items->slots[at];
        if (slot->successor == 0)
            return slot;
        if (slot->key == key && slot->length == length &&
            (length <= KEY_BYTES || memcmp(items_name(items, slot->successor - 1), name, length) == 0))
            return slot;
    }
}

static void double_slots(struct items *items)
{
    struct slot *old = items->slots;
    const size_t old_count = items->slot_count;
    items->slot_count *= 2;
    /* Cleared by hand: a fresh page that is read before it is written faults twice. */
    items->slots = reallocate(NULL, items->slot_count, sizeof *items->slots);
    memset(items->slots, 0, items->slot_count * sizeof *items->slots);
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].successor == 0)
            continue;
        size_t at = home_of(items, old[i].key, old[i].length);
        while (items->slots[at].successor != 0)
            at = (at + 1) & (items->slot_count - 1);
        items->slots[at] = old[i];
    }
    free(old);
}

struct items *items_new(void)
{
    struct items *items = allocate(1, sizeof *items);
    items->slot_count = FIRST_SLOT_COUNT;
    items->slots = allocate(items->slot_count, sizeof *items->slots);
    return items;
}

static struct items *copy_names(const struct items *items)
{
    struct items *copy = duplicate(items, 1, sizeof *items);
    copy->entries = duplicate(items->entries, items->count, sizeof *items->entries);
    copy->entry_capacity = items->count;
    copy->text = duplicate(items->text, items->text_length, 1);
    copy->text_capacity = items->text_length;
    copy->slots = duplicate(items->slots, items->slot_count, sizeof *items->slots);
    return copy;
}

struct items *items_copy(const struct items *items)
{
    struct items *copy = copy_names(items);
    if (items->attributes != NULL)
        copy->attributes = copy_names(items->attributes);
    return copy;
}

static void free_names(struct items *items)
{
    if (items == NULL)
        return;
    free(items->entries);
    free(items->text);
    free(items->slots);
    free(items);
}

void items_free(struct items *items)
{
    if (items != NULL)
        free_names(items->attributes);
    free_names(items);
}

uint32_t items_count(const struct items *items)
{
    return items->count;
}

const char *items_name(const struct items *items, uint32_t item)
{
    return items->text + items->entries[item].name_start;
}

uint32_t items_find(const struct items *items, const char *name, size_t length)
{
    return find_slot(items, name, length)->successor - 1; /* 0 wraps to NO_ITEM */
}

/* Not inlined, so that finding a known name does not pay for its registers. */
__attribute__((noinline)) static uint32_t fill_slot(struct items *items, struct slot *slot, const char *name,
                                                    size_t length)
{
    const uint32_t item = items->count++;
    *slot = (struct slot){key_of(name, length), (uint32_t)length, items->count};
    RESERVE(items->entries, items->entry_capacity, items->count);
    items->entries[item] = (struct entry){items->text_length, NO_ATTRIBUTE};
    RESERVE(items->text, items->text_capacity, items->text_length + length + 1);
    memcpy(items->text + items->text_length, name, length);
    items->text_length += length;
    items->text[items->text_length++] = '\0';
    if (items->count > items->slot_count / 8 * 5)
        double_slots(items);
    return item;
}

uint32_t items_add(struct items *items, const char *name, size_t length)
{
    struct slot *slot = find_slot(items, name, length);
    return slot->successor != 0 ? slot->successor - 1 : fill_slot(items, slot, name, length);
}

void items_set_attribute(struct items *items, uint32_t item, const char *attribute_name)
{
    if (attribute_name == NULL) {
        items->entries[item].attribute = NO_ATTRIBUTE;
        return;
    }
    if (items->attributes == NULL)
        items->attributes = items_new();
    items->entries[item].attribute = items_add(items->attributes, attribute_name, strlen(attribute_name));
}

uint32_t items_attribute(const struct items *items, uint32_t item)
{
    return items->entries[item].attribute;
}

uint32_t items_attribute_count(const struct items *items)
{
    return items->attributes == NULL ? 0 : items->attributes->count;
}

const char *items_attribute_name(const struct items *items, uint32_t attribute)
{
    return attribute == NO_ATTRIBUTE ? NULL : items_name(items->attributes, attribute);
}

struct numbered_name {
    const char *name;
    uint32_t item;
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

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

/* Numbers the attributes by their first items, and forgets those that have none. */
static void renumber_attributes(struct items *items)
{
    struct items *old = items->attributes;
    items->attributes = NULL;
    for (uint32_t item = 0; item < items->count; item++) {
        if (items_attribute(items, item) != NO_ATTRIBUTE)
            items_set_attribute(items, item, items_name(old, items_attribute(items, item)));
    }
    free_names(old);
}

uint32_t *items_sort(struct items *items)
{
    struct numbered_name *names = allocate(items->count, sizeof *names);
    bool is_sorted = true;
    for (uint32_t item = 0; item < items->count; item++) {
        names[item] = (struct numbered_name){items_name(items, item), item};
        is_sorted = is_sorted && (item == 0 || compare_names(&names[item - 1], &names[item]) < 0);
    }
    if (!is_sorted)
        qsort(names, items->count, sizeof *names, compare_names);

    uint32_t *numbers = allocate(items->count, sizeof *numbers);
    struct entry *old = duplicate(items->entries, items->count, sizeof *old);
    for (uint32_t item = 0; item < items->count; item++) {
        numbers[names[item].item] = item;
        items->entries[item] = old[names[item].item];
    }
    for (size_t i = 0; i < items->slot_count && !is_sorted; i++) {
        if (items->slots[i].successor != 0)
            items->slots[i].successor = numbers[items->slots[i].successor - 1] + 1;
    }
    renumber_attributes(items);
    free(old);
    free(names);
    return numbers;
}
