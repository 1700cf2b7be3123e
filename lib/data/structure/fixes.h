/* Which columns tell the value of which others. */
#ifndef MTV_DATA_STRUCTURE_FIXES_H
#define MTV_DATA_STRUCTURE_FIXES_H

#include "data/structure/restatement.h"

/* Fills each standing's `fixed`. */
void find_fixed_columns(struct structure *structure, const struct columns *columns);

#endif
