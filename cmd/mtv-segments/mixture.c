#include "mtv-segments/mixture.h"

#include "base/halt.h"
#include "base/lanes.h"
#include "base/memory.h"
#include "base/threads.h"
#include "mtv-segments/mixture_kernels.h"

#include <math.h>
#include <string.h>

#define NEVER (-1e30) /* the weight of a lane that holds no segment */

/* The E step takes the patterns in slices, each with counts of its own, and adds those up in order. A slice
 * has enough cells to be worth a thread, and to outweigh its table. */
enum { MOST_SLICES = 16, SLICE_CELLS = 60000, SLICE_CELLS_PER_FEATURE = 40 };

static size_t table_size(const struct mixture *mixture)
{
    return ((size_t)mixture->features->count + 1) * mixture->stride;
}

struct mixture *mixture_new(const struct features *features, uint32_t count)
{
    const struct mixture head = {.features = features, .count = count, .stride = padded(count)};
    const size_t start = padded(sizeof head / sizeof(double) + 1);
    const size_t size = table_size(&head);
    double *block = allocate_aligned(start + 2 * size, sizeof(double));
    struct mixture *mixture = memcpy(block, &head, sizeof head);
    mixture->weights = memset(block + start, 0, 2 * size * sizeof(double));
    mixture->counts = mixture->weights + size;
    for (size_t lane = count; lane < head.stride; lane++)
        mixture->weights[size - head.stride + lane] = NEVER;
    return mixture;
}

void mixture_take(struct mixture *to, uint32_t segment, const struct mixture *from, uint32_t source)
{
    for (size_t f = 0; f <= to->features->count; f++) {
        to->weights[f * to->stride + segment] = from->weights[f * from->stride + source];
        to->counts[f * to->stride + segment] = from->counts[f * from->stride + source];
    }
}

static void expect_slice(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    SIMD_PICK(mixture_kernels)->expect((struct slice *)context + index);
}

void mixture_expect(struct mixture *mixture, const struct patterns *patterns, struct verdict *verdicts)
{
    const size_t size = table_size(mixture);
    const size_t least_cells = SLICE_CELLS + (size_t)mixture->features->count * SLICE_CELLS_PER_FEATURE;
    const uint32_t count = (uint32_t)MIN(MOST_SLICES, 1 + patterns->cells / least_cells);
    double *more_counts = allocate_aligned((count - 1) * size, sizeof(double));
    struct slice slices[MOST_SLICES];
    for (uint32_t i = 0; i < count; i++) {
        slices[i] = (struct slice){*mixture, patterns, verdicts, i, count};
        slices[i].mixture.counts = i > 0 ? more_counts + (i - 1) * size : mixture->counts;
    }
    parallel_for(count, expect_slice, slices);
    *mixture = slices[0].mixture;
    for (uint32_t i = 1; i < count; i++) {
        mixture->log_likelihood += slices[i].mixture.log_likelihood;
        for (size_t cell = 0; cell < size; cell++)
            mixture->counts[cell] += slices[i].mixture.counts[cell];
        for (uint32_t s = 0; s < mixture->count; s++)
            mixture->sizes[s] += slices[i].mixture.sizes[s];
    }
    free(more_counts);
}

struct verdict *mixture_judge(struct mixture *mixture, const struct patterns *patterns)
{
    struct verdict *verdicts = allocate(patterns->count, sizeof *verdicts);
    mixture_expect(mixture, patterns, verdicts);
    return verdicts;
}

double mixture_fit(struct mixture *mixture, const struct patterns *patterns, struct precision precision)
{
    const struct mixture_kernels *kernels = SIMD_PICK(mixture_kernels);
    double objective = -INFINITY;
    double rise = 0;
    do {
        const double of_priors = kernels->maximise(mixture);
        mixture_expect(mixture, patterns, NULL);
        rise = mixture->log_likelihood + of_priors - objective;
        objective = mixture->log_likelihood + of_priors;
    } while (rise > precision.least_rise * patterns->rows && --precision.most_rounds > 0 &&
             halt_requested() == HALT_NONE);
    mixture->score = mixture->log_likelihood + kernels->occam_factor(mixture);
    for (uint32_t s = 0; s < mixture->count; s++)
        mixture->score = mixture->sizes[s] > 0 ? mixture->score : -INFINITY;
    return objective;
}
