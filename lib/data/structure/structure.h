/* Finding what the columns of a table only restate of each other, so that it is not taken for news. */
#ifndef MTV_DATA_STRUCTURE_STRUCTURE_H
#define MTV_DATA_STRUCTURE_STRUCTURE_H

#include "data/structure/restatement.h"

extern const char *const relation_names[]; /* by enum relation, and then NULL */

/* Also empties the cells that only say that their column does not apply, such as "No internet service". Such
 * a value keeps its code, with a support of 0. The column `kept`, unless NO_COLUMN, is neither changed nor
 * left out, and none is left out for it. */
struct structure structure_find(struct columns *columns, uint32_t kept);

void structure_free(struct structure *structure);

#endif
