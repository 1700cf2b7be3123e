/* A mixture of segments, within each of which the variables are independent, and its fit by EM:
 *
 *     p(row) = Σ over segments of  p(segment) · Π over the row's features of  p(feature | segment) */
#ifndef MTV_SEGMENTS_MIXTURE_H
#define MTV_SEGMENTS_MIXTURE_H

#include "mtv-segments/patterns.h"
#include "segments/segments.h"

#define SIZE_PRIOR 1.0 /* rows that each segment's size is credited with */

/* One block of memory: free(mixture). A table has a line for each feature, and then one for the segments'
 * sizes. A line has `stride` numbers, which is whole lanes. Logarithms are natural ones. */
struct mixture {
    const struct features *features;
    uint32_t count; /* of segments */
    size_t stride;
    double *weights;               /* a table: the logarithms of p(feature | segment), and of p(segment) */
    double *counts;                /* a table: the rows that the weights give to each segment, in fractions */
    double log_likelihood;         /* of those rows */
    double score;                  /* set by mixture_fit */
    uint32_t sizes[SEGMENT_LIMIT]; /* the rows of which each segment is the likeliest */
};

/* Its weights and counts are 0. */
struct mixture *mixture_new(const struct features *features, uint32_t count);

/* Gives a segment of `to` the weights and counts of one of `from`. */
void mixture_take(struct mixture *to, uint32_t segment, const struct mixture *from, uint32_t source);

/* The E step: sets the counts, the sizes and the log-likelihood from the weights. `verdicts` may be NULL. */
void mixture_expect(struct mixture *mixture, const struct patterns *patterns, struct verdict *verdicts);

/* The E step, which returns its verdicts; the caller frees them. */
struct verdict *mixture_judge(struct mixture *mixture, const struct patterns *patterns);

struct precision {
    double least_rise; /* of the objective in a round, per row */
    uint32_t most_rounds;
};

/* Runs rounds of an M step, which sets the weights from the counts, and an E step: at least one, even after a
 * halt. Returns what they raise: the log-likelihood of the rows, and of those that the priors stand for.
 * The score is about the log-probability of the rows with all weights integrated out (Cheeseman and Stutz
 * 1996), which a needless segment lowers. It is -INFINITY if some segment is the likeliest of no row. */
double mixture_fit(struct mixture *mixture, const struct patterns *patterns, struct precision precision);

#endif
