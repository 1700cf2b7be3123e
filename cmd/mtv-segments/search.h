/* The search for the best mixture of each number of segments, and the choice of that number. EM finds only
 * the nearest optimum, so each step tries several starts, on threads. All starts are seeded. */
#ifndef MTV_SEGMENTS_SEARCH_H
#define MTV_SEGMENTS_SEARCH_H

#include "mtv-segments/mixture.h"

enum { MOST_CHOSEN = 8 };

struct search {
    struct mixture *best[SEGMENT_LIMIT + 1]; /* by number of segments, from 1; the caller frees them */
    uint32_t count;                          /* the number chosen, whose mixture is finished */
    uint32_t distinct;                       /* rows among those searched */
};

/* `wanted` is a number of segments, or 0 to choose one. The count is below it after a halt, or if the rows
 * do not divide so finely. `on_step` is told each number that is reached. There must be a row. */
struct search search_segments(const struct patterns *rows, uint32_t wanted, void (*on_step)(uint32_t count));

/* Fits search->best[count] closely to all rows, and puts its largest segment first. */
struct mixture *search_finish(struct search *search, uint32_t count, const struct patterns *rows);

#endif
