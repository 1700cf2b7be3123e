/* The default search: explore with a beam, try the best by fitting them, keep some, and now and then prune.
 */
#ifndef MTV_SEARCH_GREEDY_GREEDY_H
#define MTV_SEARCH_GREEDY_GREEDY_H

#include "search/space.h"

/* Grows the summary until it is `goal` long, nothing lowers the score, or a halt is requested. */
bool greedy_grow(struct model *model, const struct space *space, const struct search_options *options,
                 uint64_t goal, struct error *error);

/* As search_suggest, but without `expected` and `gain`. */
struct suggestion *greedy_suggest(struct model *model, const struct space *space,
                                  const struct search_options *options, uint32_t most, uint32_t *count);

#endif
