/* Signs that rules are too good to be of use. Held-out rows confirm such rules as well. */
#ifndef MTV_RULES_CAUTIONS_H
#define MTV_RULES_CAUTIONS_H

#include "rules/merit.h"
#include "rules/rules.h"

/* Fills rules->cautions. The rules' itemsets must have the numbers of the examples' items. */
void cautions_find(struct rules *rules, const struct merits *merits);

#endif
