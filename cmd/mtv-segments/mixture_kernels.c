#include "mtv-segments/mixture_kernels.h"

#include "base/memory.h"
#include "base/vector.h"

#include <math.h>

/* Each step of `expect` runs over a batch of patterns, so that the processor can overlap their long chains
 * of dependent operations. */
enum { BATCH = 16 };

static inline __attribute__((always_inline)) void expect_batch(struct slice *slice, size_t first,
                                                               size_t count, size_t stride)
{
    struct mixture *mixture = &slice->mixture;
    const struct pattern *patterns = slice->patterns->at + first;
    const size_t sizes = mixture->features->count * stride;
    _Alignas(CACHE_LINE) double odds[BATCH * SEGMENT_LIMIT];
    struct verdict verdicts[BATCH];
    double totals[BATCH] = {0};
    for (size_t b = 0; b < count; b++) {
        for (size_t lane = 0; lane < stride; lane += LANES) {
            struct pack sum = pack_load(mixture->weights + sizes + lane);
            for (uint32_t i = 0; i < patterns[b].features.size; i++)
                sum = pack_add(
                    sum, pack_load(mixture->weights + patterns[b].features.literals[i] * stride + lane));
            pack_store(odds + b * stride + lane, sum);
        }
    }
    for (size_t b = 0; b < count; b++) {
        verdicts[b] = (struct verdict){.log_likelihood = odds[b * stride]};
        for (uint32_t s = 1; s < stride; s++) {
            verdicts[b].label +=
                (s - verdicts[b].label) * (odds[b * stride + s] > verdicts[b].log_likelihood);
            verdicts[b].log_likelihood = MAX(odds[b * stride + s], verdicts[b].log_likelihood);
        }
    }
    for (size_t b = 0; b < count; b++) {
        for (size_t at = b * stride; at < (b + 1) * stride; at += VECTOR_SIZE)
            vector_store(odds + at, vector_exp(vector_load(odds + at) - verdicts[b].log_likelihood));
        for (size_t at = b * stride; at < (b + 1) * stride; at += LANES)
            totals[b] += pack_total(pack_load(odds + at));
    }
    double logs[BATCH];
    for (size_t b = 0; b < count; b += VECTOR_SIZE)
        vector_store(logs + b, vector_log(vector_load(totals + b)));
    for (size_t b = 0; b < count; b++) {
        const struct itemset features = patterns[b].features;
        verdicts[b].chance = 1 / totals[b];
        verdicts[b].log_likelihood += logs[b];
        for (size_t lane = 0; lane < stride; lane += LANES) {
            const struct pack shares =
                pack_scale(pack_load(odds + b * stride + lane), patterns[b].copies * verdicts[b].chance);
            double *counts = mixture->counts + lane;
            for (uint32_t i = 0; i < features.size; i++)
                pack_accumulate(counts + features.literals[i] * stride, shares);
            pack_accumulate(counts + sizes, shares);
        }
        mixture->sizes[verdicts[b].label] += patterns[b].copies;
        mixture->log_likelihood += patterns[b].copies * verdicts[b].log_likelihood;
    }
    if (slice->verdicts != NULL)
        memcpy(slice->verdicts + first, verdicts, count * sizeof *verdicts);
}

static void expect(struct slice *slice)
{
    struct mixture *mixture = &slice->mixture;
    memset(mixture->counts, 0, (mixture->features->count + 1) * mixture->stride * sizeof(double));
    memset(mixture->sizes, 0, sizeof mixture->sizes);
    mixture->log_likelihood = 0;
    const uint64_t end = slice->patterns->count * (slice->index + 1) / slice->count;
    for (uint64_t first = slice->patterns->count * slice->index / slice->count; first < end; first += BATCH) {
        if (mixture->stride == LANES) /* a constant stride makes faster code */
            expect_batch(slice, (size_t)first, (size_t)MIN(BATCH, end - first), LANES);
        else
            expect_batch(slice, (size_t)first, (size_t)MIN(BATCH, end - first), mixture->stride);
    }
}

static double maximise(struct mixture *mixture)
{
    const struct features *features = mixture->features;
    const size_t stride = mixture->stride;
    double of_priors[SEGMENT_LIMIT] = {0};
    for (size_t lane = 0; lane < stride; lane += VECTOR_SIZE) {
        const double *counts = mixture->counts + lane;
        vector sum = vector_of(0);
        for (uint32_t v = 0; v < features->variable_count; v++) {
            vector total = vector_of(0);
            for (size_t f = features->starts[v]; f < features->starts[v + 1]; f++)
                total += vector_load(counts + f * stride) + features->priors[f];
            const vector scale = 1.0 / total;
            for (size_t f = features->starts[v]; f < features->starts[v + 1]; f++) {
                const vector weight =
                    vector_log((vector_load(counts + f * stride) + features->priors[f]) * scale);
                vector_store(mixture->weights + f * stride + lane, weight);
                sum += weight * features->priors[f];
            }
        }
        vector_store(of_priors + lane, sum);
    }
    const size_t sizes = features->count * stride;
    double total = 0;
    double sum = 0;
    for (uint32_t s = 0; s < mixture->count; s++)
        total += mixture->counts[sizes + s] + SIZE_PRIOR;
    for (uint32_t s = 0; s < mixture->count; s++) {
        mixture->weights[sizes + s] = log((mixture->counts[sizes + s] + SIZE_PRIOR) / total);
        sum += of_priors[s] + SIZE_PRIOR * mixture->weights[sizes + s];
    }
    return sum;
}

/* ln Γ(x) for x > 0, less the constant ln √(2π), to eight decimals: Stirling's series at x + 4. */
static inline vector log_gamma(vector x)
{
    const vector y = x + 4.0;
    const vector z = 1.0 / (y * y);
    const vector series = (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680)))) / y;
    return (y - 0.5) * vector_log(y) - y + series - vector_log(x * (x + 1.0) * (x + 2.0) * (x + 3.0));
}

/* ln of prior · (prior + 1) · ... with `count` factors. */
static inline vector log_rising(double prior, vector count)
{
    return log_gamma(count + prior) - log_gamma(vector_of(prior));
}

static double occam_factor(const struct mixture *mixture)
{
    const struct features *features = mixture->features;
    const size_t stride = mixture->stride;
    const size_t sizes = features->count * stride;
    double factors[SEGMENT_LIMIT] = {0};
    for (size_t lane = 0; lane < stride; lane += VECTOR_SIZE) {
        const vector size = vector_load(mixture->counts + sizes + lane);
        vector sum = log_rising(SIZE_PRIOR, size) - size * vector_load(mixture->weights + sizes + lane);
        for (uint32_t v = 0; v < features->variable_count; v++) {
            vector draws = vector_of(0);
            double priors = 0;
            for (size_t f = features->starts[v]; f < features->starts[v + 1]; f++) {
                const vector count = vector_load(mixture->counts + f * stride + lane);
                sum += log_rising(features->priors[f], count) -
                       count * vector_load(mixture->weights + f * stride + lane);
                draws += count;
                priors += features->priors[f];
            }
            sum -= log_rising(priors, draws);
        }
        vector_store(factors + lane, sum);
    }
    double rows = 0;
    double sum = 0;
    for (uint32_t s = 0; s < mixture->count; s++) {
        rows += mixture->counts[sizes + s];
        sum += factors[s];
    }
    return sum - log_rising(SIZE_PRIOR * mixture->count, vector_of(rows))[0];
}

const struct mixture_kernels SIMD_NAME(mixture_kernels) = {expect, maximise, occam_factor};
