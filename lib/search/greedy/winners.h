/* Adding the trials that have won a step: the best, and with it those that change other parts. */
#ifndef MTV_SEARCH_GREEDY_WINNERS_H
#define MTV_SEARCH_GREEDY_WINNERS_H

#include "search/greedy/trials.h"

/* Fits the winners and adds them, best first, until the summary is `goal` long. Returns how many it added.
 * Fitting one part is hard to share out, so `meanwhile`, unless NULL, runs beside the fits and may read the
 * model as it still is. */
uint32_t winners_add(struct trials *trials, struct model *model, uint64_t goal, void (*meanwhile)(void *),
                     void *context);

#endif
