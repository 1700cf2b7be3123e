/* The inner loops of EM, with the segments side by side in lanes. */
#ifndef MTV_SEGMENTS_MIXTURE_KERNELS_H
#define MTV_SEGMENTS_MIXTURE_KERNELS_H

#include "base/simd.h"
#include "mtv-segments/mixture.h"

/* The E step for one of `count` equal parts of the patterns. */
struct slice {
    struct mixture mixture; /* a copy, with counts of its own */
    const struct patterns *patterns;
    struct verdict *verdicts;
    uint64_t index, count;
};

struct mixture_kernels {
    void (*expect)(struct slice *slice);

    /* The M step. Returns the log-likelihood of the rows that the priors stand for. */
    double (*maximise)(struct mixture *mixture);

    /* The log-probability of the counts with the weights integrated out, less that under the weights. */
    double (*occam_factor)(const struct mixture *mixture);
};

SIMD_DECLARE(mixture_kernels);

#endif
