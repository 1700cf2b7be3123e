/* Why cells hold no answer: the column does not apply to the row, or a block of questions was skipped. */
#ifndef MTV_DATA_STRUCTURE_GAPS_H
#define MTV_DATA_STRUCTURE_GAPS_H

#include "data/structure/restatement.h"

/* Adds each RELATION_APPLIES and RELATION_EMPTY, empties the cells that do not apply, and sets each
 * standing's `has_own_gaps`. Needs `fixed` and `is_left_out`. */
void explain_gaps(struct structure *structure, struct columns *columns);

#endif
