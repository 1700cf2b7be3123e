/* Testing links on rows that the search never saw. */
#ifndef MTV_LINKS_HOLDOUT_H
#define MTV_LINKS_HOLDOUT_H

#include "mtv-links/sentence.h"

/* Sets each p_value by Fisher's exact test of the sentence's own values and cuts, in its direction, adjusted
 * by Holm's method. */
void test_sentences(struct sentences sentences, const struct columns *held);

#endif
