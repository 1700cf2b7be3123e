/* Item names and their numbers, and which items are values of one table attribute. */
#ifndef MTV_DATA_ITEMS_H
#define MTV_DATA_ITEMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_ITEM UINT32_MAX
#define NO_ATTRIBUTE UINT32_MAX

/* Readers refuse more than these before they call items_add. */
enum { NAME_LIMIT = 1 << 16 /* bytes */, ITEM_LIMIT = 1 << 28 };

/* Items are numbered from 0 as they are added, and so are attributes. A name is UTF-8, not empty, without
 * NUL. */
struct items;

struct items *items_new(void);
struct items *items_copy(const struct items *items);
void items_free(struct items *items);

uint32_t items_count(const struct items *items);

/* NUL-terminated; valid until the next item is added. */
const char *items_name(const struct items *items, uint32_t item);

/* The item's number; items_find answers NO_ITEM for a new name, and items_add adds it. */
uint32_t items_find(const struct items *items, const char *name, size_t length);
uint32_t items_add(struct items *items, const char *name, size_t length);

/* Makes `item` a value of the named attribute, of which a row has at most one; NULL makes it a plain item. */
void items_set_attribute(struct items *items, uint32_t item, const char *attribute_name);
uint32_t items_attribute(const struct items *items, uint32_t item); /* or NO_ATTRIBUTE */
uint32_t items_attribute_count(const struct items *items);
const char *items_attribute_name(const struct items *items, uint32_t attribute); /* NULL for none */
uint32_t items_find_attribute(const struct items *items, const char *name,
                              size_t length); /* or NO_ATTRIBUTE */

/* An attribute is "found" if it is no column of a table, but an exclusive set that was found in the rows. Its
 * name is then made up, and a reader is better served by its items. */
void items_mark_found(struct items *items, uint32_t attribute);
bool items_attribute_is_found(const struct items *items, uint32_t attribute); /* false for none */

/* "red" of the item "colour=red" and its attribute "colour"; all of an item that is named otherwise. */
const char *value_label(const char *item, const char *attribute);

/* Gives `item` the attribute that `source` has in `from`, if any. */
void items_take_attribute(struct items *items, uint32_t item, const struct items *from, uint32_t source);

/* Renumbers the items by name, runs of digits as numbers ("2" before "10"), so that results do not depend on
 * the order in which items were met. Attributes follow their first items, and those without items go.
 * Returns the new number of each old item; the caller frees it. */
uint32_t *items_sort(struct items *items);

#endif
