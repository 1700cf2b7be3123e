/* Distinct itemsets, numbered from 0 as they are added. */
#ifndef MTV_DATA_ITEMSET_TABLE_H
#define MTV_DATA_ITEMSET_TABLE_H

#include "data/itemset.h"

/* Starts as {0}. */
struct itemset_table {
    size_t count;
    uint32_t *literals;
    size_t *ends;  /* of each itemset in `literals` */
    size_t *slots; /* an itemset's number plus one, or 0; open addressing, at most half full */
    size_t literal_capacity, end_capacity, slot_count;
};

void itemset_table_free(struct itemset_table *table);

/* The itemset's number. A new one is copied, and gets the number table->count had before. */
size_t itemset_table_add(struct itemset_table *table, struct itemset itemset);

/* The itemset's number, or SIZE_MAX if it is not there. */
size_t itemset_table_find(const struct itemset_table *table, struct itemset itemset);

/* Valid until the next itemset is added. */
struct itemset itemset_table_get(const struct itemset_table *table, size_t number);

#endif
