/* Putting the items of a row in order, which every reader of rows does for each. */
#ifndef MTV_DATA_ROW_SORT_H
#define MTV_DATA_ROW_SORT_H

#include <stddef.h>
#include <stdint.h>

/* sort_unique for items below `item_count`; several times faster where that is small, or the row long. */
uint32_t sort_row(uint32_t *items, size_t size, uint32_t item_count);

#endif
