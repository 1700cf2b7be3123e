#include "search/lead.h"

#include "base/memory.h"

#include <math.h>

#include "tune.h"

enum { BENCH_ARRAYS = 4 + RANKINGS };

double discount_for(const struct model *model, uint32_t size, double added_states)
{
    const double thrift = TUNE(ALPHA, 0.5) * MIN(model->summary_count / TUNE(PHASE, 32), 1);
    const double length = model->score == SCORE_MDL && size > 2 ? pow(1 + (size - 2) * 0.25, thrift) : 1;
    return 1 / (length * (1 + TUNE(CHARGE, 0.75) * MIN((model->summary_count+1e-9) / TUNE(CPHASE, 32), 1) * MAX(added_states, 0)));
}

struct bench bench_new(size_t capacity)
{
    const size_t stride = padded(capacity);
    double *arrays = allocate(stride, BENCH_ARRAYS * sizeof *arrays);
    return (struct bench){
        .table = {0,
                  0,
                  arrays,
                  arrays + stride,
                  arrays + 2 * stride,
                  arrays + 3 * stride,
                  {arrays + 4 * stride, arrays + 5 * stride}},
        .literals = allocate(capacity, sizeof(uint32_t)),
        .supports = allocate(capacity, sizeof(uint64_t)),
    };
}

void bench_free(struct bench *bench)
{
    free(bench->table.joint_frequencies);
    free(bench->literals);
    free(bench->supports);
}

void bench_begin(struct bench *bench, const struct model *model, uint64_t support, double log_estimate)
{
    bench->count = 0;
    bench->has_support = support != UNKNOWN_SUPPORT;
    bench->table.log_estimate = isfinite(log_estimate) ? MIN(log_estimate, 0) : -700;
    bench->table.frequency = support != UNKNOWN_SUPPORT ? (double)support / (double)model->margins.rows : 1;
}

void bench_judge(struct bench *bench)
{
    SIMD_PICK(merit_kernels)->judge(&bench->table, bench->count);
}

void bench_award(const struct bench *bench, const struct model *model, uint32_t entry, double merits[RANKINGS])
{
    const bool has_table = bench->has_support && !isnan(bench->table.own_frequencies[entry]);
    merits[BY_SURPRISE] = model_bits_of(model, bench->table.merits[BY_SURPRISE][entry]);
    merits[BY_ASSOCIATION] = has_table ? model_bits_of(model, bench->table.merits[BY_ASSOCIATION][entry]) : 0;
}
