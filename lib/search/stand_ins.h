/* Of two columns with many values, one may fix the other, as a postcode tells its town. A summary would take
 * an itemset for each value just to say so, or else find everything twice. So one stands in for both. */
#ifndef MTV_SEARCH_STAND_INS_H
#define MTV_SEARCH_STAND_INS_H

#include "data/counter.h"
#include "model/model.h"

/* By attribute: the one that stands in for it, or NO_ATTRIBUTE. Of each pair, the column that tells more
 * about the columns of few values and the plain items stands in for the other. free(result). */
uint32_t *stand_ins_find(const struct model *model, struct counter *counter);

#endif
