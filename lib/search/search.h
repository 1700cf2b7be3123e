/* Growing a summary: find the most informative itemset, add it, and go on. */
#ifndef MTV_SEARCH_SEARCH_H
#define MTV_SEARCH_SEARCH_H

#include "search/space.h"

/* Grows the summary until it is long enough, nothing lowers the score, or a halt is requested, and sets
 * model->stop. The model is then fitted to full precision. It needs model->margins.rows. */
bool search_grow(struct model *model, const struct space *space, const struct search_options *options,
                 struct error *error);

/* At most `most` suggestions, best first, with the `expected` and `gain` that each would get. Free each
 * constraint, and then the array. */
struct suggestion *search_suggest(struct model *model, const struct space *space,
                                  const struct search_options *options, uint32_t most, uint32_t *count);

#endif
