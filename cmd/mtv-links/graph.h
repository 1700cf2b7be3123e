/* The links and the structure so far, and which variables could explain one more link. */
#ifndef MTV_LINKS_GRAPH_H
#define MTV_LINKS_GRAPH_H

#include "mtv-links/study.h"

struct graph {
    const struct study *study;
    struct indices *neighbours; /* by variable, in the order in which they were joined */
};

/* Without a target, it starts with the columns that fix another, or that a value of another restates. */
struct graph graph_new(const struct study *study);
void graph_free(struct graph *graph);

void graph_join(struct graph *graph, const uint32_t *ends);
void graph_part(struct graph *graph, const uint32_t *ends);
bool graph_joins(const struct graph *graph, uint32_t one, uint32_t other);

/* The neighbours of either end that lie on another path between them, those of both first; or else the other
 * neighbours of a target. free(at). */
struct indices graph_between(const struct graph *graph, const uint32_t *ends);

#endif
