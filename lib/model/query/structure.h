/* What a search may know of how a model is built: its variables, its groups, and what has changed. */
#ifndef MTV_MODEL_QUERY_STRUCTURE_H
#define MTV_MODEL_QUERY_STRUCTURE_H

#include "model/model.h"

uint32_t model_variable_count(const struct model *model);

/* By item: its variable, and its probability. */
const uint32_t *model_variables(const struct model *model);
const double *model_marginals(const struct model *model);

/* The known constraints are numbered first, then the summary. */
static inline const struct constraint *model_constraint(const struct model *model, uint32_t number)
{
    return &model->known[number];
}

/* True if the itemset, which is not empty, is one of the constraints. */
bool model_has_itemset(const struct model *model, struct itemset itemset);

/* The version rises with each change. An item's is the one that last changed its group. */
uint64_t model_version(const struct model *model);
uint64_t model_item_version(const struct model *model, uint32_t item);

/* True if the weight of one of its items has moved noticeably since that version. */
bool model_has_moved(const struct model *model, struct itemset itemset, uint64_t since_version);

/* The numbers of all constraints in the part of one, rising; borrowed. */
struct indices model_part_members(const struct model *model, uint32_t number);

/* Itemsets with the same key have the same largest group, and are best estimated together. */
uint32_t model_batch_key(const struct model *model, struct itemset itemset);

/* True if only constraints link items, and neither attributes nor row sizes do. Just then, a group of n items
 * can be tabulated: table[i] gets the probability of the items whose bits are set in i, for all i below
 * `length`, which is 2^n. */
bool model_can_tabulate(const struct model *model);
void model_tabulate(const struct model *model, uint32_t item, double *table, uint32_t length);
uint32_t model_table_bit(const struct model *model, uint32_t item);

#endif
