#include "rules/softmax_kernels.h"

#include "base/memory.h"
#include "base/vector.h"

enum { LOGS_AT_ONCE = 32 * LANES };

/* A level of the path is the probabilities of an open cell, and then the sums of its subtree so far. */
static double *level_at(const struct cell_pass *pass, size_t depth)
{
    return pass->path + (depth + 1) * PATH_ROWS * pass->stride;
}

/* Finds a cell's probabilities from its parent's, and returns the factor by which Z has grown. */
static inline double enter(const struct cell_pass *pass, struct cell cell)
{
    const size_t stride = pass->stride;
    const double *factors = pass->factors + cell.feature * stride;
    double *level = level_at(pass, cell.depth);
    const double *parent = level - PATH_ROWS * stride;
    struct pack sums = {0};
    for (size_t v = 0; v < stride; v += LANES)
        sums = pack_add(sums, pack_multiply(pack_load(parent + v), pack_load(factors + v)));
    const double growth = pack_total(sums);
    const double scale = 1 / growth;
    for (size_t v = 0; v < stride; v += VECTOR_SIZE) {
        const vector probability = vector_load(parent + v) * vector_load(factors + v) * scale;
        const vector expected = probability * (double)cell.rows;
        vector_store(level + v, probability);
        vector_store(level + stride + v,
                     pass->wants_variances ? expected - expected * probability : expected);
    }
    return growth;
}

/* Hands the sums of a finished subtree to its feature and to its parent. */
static inline void leave(const struct cell_pass *pass, size_t depth, size_t feature)
{
    const size_t stride = pass->stride;
    double *sums = level_at(pass, depth) + stride;
    double *parent_sums = sums - PATH_ROWS * stride;
    double *feature_sums = pass->sums + feature * stride;
    for (size_t v = 0; v < stride; v += LANES) {
        const struct pack sum = pack_load(sums + v);
        pack_accumulate(feature_sums + v, sum);
        pack_accumulate(parent_sums + v, sum);
    }
}

/* Σ rows × log growth. It overwrites both arrays, which have room for whole lanes. */
static double sum_logs(double *growths, double *rows, size_t count)
{
    for (size_t i = count; i < padded(count); i++) {
        growths[i] = 1;
        rows[i] = 0;
    }
    for (size_t i = 0; i < padded(count); i += VECTOR_SIZE)
        vector_store(growths + i, vector_log(vector_load(growths + i)));
    return vector_dot(growths, rows, count);
}

static double run_pass(const struct cell_pass *given)
{
    const struct cell_pass pass = *given;
    for (size_t v = 0; v < PATH_ROWS * pass.stride; v++)
        pass.path[v] = 1; /* the root's parent */
    double log_sum = 0;
    size_t open = 0;
    for (size_t start = 0; start < pass.cell_count; start += LOGS_AT_ONCE) {
        double growths[LOGS_AT_ONCE];
        double rows[LOGS_AT_ONCE];
        const size_t count = MIN(pass.cell_count - start, LOGS_AT_ONCE);
        for (size_t i = 0; i < count; i++) {
            const struct cell cell = pass.cells[start + i];
            for (; open > cell.depth; open--)
                leave(&pass, open - 1, pass.features[open - 1]);
            pass.features[open++] = cell.feature;
            growths[i] = enter(&pass, cell);
            rows[i] = cell.rows_below;
            if (pass.probabilities != NULL)
                memcpy(pass.probabilities + (start + i) * pass.stride, level_at(&pass, cell.depth),
                       pass.stride * sizeof(double));
        }
        log_sum += sum_logs(growths, rows, count);
    }
    for (; open > 0; open--)
        leave(&pass, open - 1, pass.features[open - 1]);
    return log_sum;
}

static void scatter(const struct dataset *data, struct indices rows, const double *terms, size_t stride,
                    double *sums)
{
    for (uint32_t r = 0; r < rows.count; r++) {
        const struct row row = dataset_row(data, rows.at[r]);
        for (size_t v = 0; v < stride; v += LANES) {
            const struct pack term = pack_load(terms + rows.at[r] * stride + v);
            if (v > 0 && pack_total(term) == 0)
                continue; /* no term is negative, and a row has just one of a target's many values */
            for (uint32_t i = 0; i < row.size; i++)
                pack_accumulate(sums + row.items[i] * stride + v, term);
        }
    }
}

static void gather(struct indices rows, const double *terms, size_t stride, double *sum)
{
    memset(sum, 0, stride * sizeof *sum);
    for (uint32_t r = 0; r < rows.count; r++) {
        for (size_t v = 0; v < stride; v += LANES)
            pack_accumulate(sum + v, pack_load(terms + rows.at[r] * stride + v));
    }
}

const struct softmax_kernels SIMD_NAME(softmax_kernels) = {run_pass, scatter, gather};
