/* Adding the trials that have won a step: the best, and with it those that change other parts. */
#ifndef MTV_SEARCH_GREEDY_WINNERS_H
#define MTV_SEARCH_GREEDY_WINNERS_H

#include "search/greedy/trials.h"

struct winners {
    struct trials *trials;
    struct indices places;     /* among the gaining trials */
    enum fit_status *statuses; /* by winner */
};

struct winners winners_choose(struct trials *trials);

/* Fits the whole part of one. It only reads the model, and different ones may run in parallel. */
void winner_fit(struct winners *winners, size_t index);

/* Adds them, best first, until the summary is `goal` long, and frees `winners`. One that has no fit is passed
 * over, and so is one that an earlier one has got in the way of. Returns how many were added. */
uint32_t winners_commit(struct winners *winners, struct model *model, uint64_t goal);

#endif
