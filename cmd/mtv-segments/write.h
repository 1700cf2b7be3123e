/* The two results of mtv-segments; formats/segments.md specifies the first. */
#ifndef MTV_SEGMENTS_WRITE_H
#define MTV_SEGMENTS_WRITE_H

#include "mtv-segments/marks.h"
#include "mtv-segments/search.h"

struct outcome {
    struct table table;
    struct patterns *rows, *held; /* `held` is NULL without a holdout */
    struct search search;
    struct verdict *verdicts; /* by row */
    enum stop stop;
};

void write_segments(struct output *output, struct outcome *outcome);

/* Adds the items of SEGMENT_ATTRIBUTE, which must be new, to the dataset's. */
void write_labelled(struct output *output, const struct outcome *outcome);

#endif
