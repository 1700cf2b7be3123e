/* The links and the structure so far, and which variables could explain one more link. */
#ifndef MTV_LINKS_GRAPH_H
#define MTV_LINKS_GRAPH_H

#include "base/heap.h"
#include "mtv-links/study.h"

struct graph {
    const struct study *study;
    struct heap *edges; /* by variable: its neighbours as they were joined, each with the pair's plain gain */
};

/* Without a target, it starts with the columns that fix another, or that a value of another restates. */
struct graph graph_new(const struct study *study);
void graph_free(struct graph *graph);

void graph_join(struct graph *graph, const uint32_t *ends, double plain_gain);
void graph_part(struct graph *graph, const uint32_t *ends);
bool graph_joins(const struct graph *graph, uint32_t one, uint32_t other);

/* The neighbours of either end that lie on another path between them, those of both first; or else the other
 * neighbours of a target. A path explains no more than its weakest edge, so there are none unless some path
 * has `least_gain` in every edge. free(at). */
struct indices graph_between(const struct graph *graph, const uint32_t *ends, double least_gain);

#endif
