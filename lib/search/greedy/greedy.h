/* The default search: explore with a beam, try the best by fitting them, keep some, and now and then prune.
 */
#ifndef MTV_SEARCH_GREEDY_GREEDY_H
#define MTV_SEARCH_GREEDY_GREEDY_H

#include "search/space.h"

struct greedy;

struct greedy *greedy_new(struct model *model, const struct space *space,
                          const struct search_options *options);
void greedy_free(struct greedy *greedy);

/* Lowers the score, by dropping itemsets or by adding some, but not beyond a summary that is `goal` long.
 * False if it finds no way, or is to halt. */
bool greedy_step(struct greedy *greedy, uint64_t goal);

/* Drops what does not pay, if pruning is on. */
void greedy_prune(struct greedy *greedy);

/* Makes the next step the same as the first step of a new search would be. */
void greedy_forget(struct greedy *greedy);

/* If so, the `expected` and `gain` of the summary no longer refer to the lines before them. */
bool greedy_has_dropped(const struct greedy *greedy);

/* How many itemsets of the last look would have paid, but did not fit the width. */
uint32_t greedy_too_wide(const struct greedy *greedy);

/* The counted nanoseconds so far. */
uint64_t greedy_work(const struct greedy *greedy);

/* As search_suggest, but without `expected` and `gain`. */
struct suggestion *greedy_suggest(struct greedy *greedy, uint32_t most, uint32_t *count);

#endif
