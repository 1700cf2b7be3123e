/* Links that a reader takes in as one finding. */
#ifndef MTV_LINKS_GROUPS_H
#define MTV_LINKS_GROUPS_H

#include "mtv-links/sentence.h"

/* Numbers the groups from 1, by their best links. A group is either the links among three or more columns of
 * one scale, every two of which are answered alike, or the links of one column with three or more of one
 * scale, which have the same sentence but for their names. */
void fold_sentences(const struct study *study, struct sentences sentences);

#endif
