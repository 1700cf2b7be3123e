#include "model/fit/matrix_kernels.h"

#include "base/vector.h"

#include <math.h>

static void add_scaled(double *to, const double *from, double factor, size_t size)
{
    for (size_t i = 0; i < size; i += LANES)
        pack_accumulate(to + i, pack_scale(pack_load(from + i), factor));
}

/* Takes the share of all earlier rows out of the LANES rows from `first`, a tile of registers at a time. */
static void eliminate_earlier(double *matrix, size_t stride, size_t first)
{
    for (size_t column = first; column < stride; column += VECTOR_SIZE) {
        vector tile[LANES];
        for (size_t i = 0; i < LANES; i++)
            tile[i] = vector_load(matrix + (first + i) * stride + column);
        for (const double *row = matrix; row < matrix + first * stride; row += stride) {
            const vector above = vector_load(row + column);
            for (size_t i = 0; i < LANES; i++)
                tile[i] -= above * row[first + i];
        }
        for (size_t i = 0; i < LANES; i++)
            vector_store(matrix + (first + i) * stride + column, tile[i]);
    }
}

static void factorise(double *matrix, size_t size, double least_pivot)
{
    const size_t stride = padded(size);
    for (size_t first = 0; first < size; first += LANES) {
        eliminate_earlier(matrix, stride, first);
        for (size_t i = first; i < size && i < first + LANES; i++) {
            double *row = matrix + i * stride;
            for (size_t earlier = first; earlier < i; earlier++)
                add_scaled(row + first, matrix + earlier * stride + first, -matrix[earlier * stride + i],
                           stride - first);
            /* A negative pivot shows how large the rounding errors have become. */
            const double root = sqrt(fabs(row[i]) > least_pivot ? fabs(row[i]) : least_pivot);
            for (size_t column = first; column < stride; column += LANES)
                pack_store(row + column, pack_scale(pack_load(row + column), 1 / root));
            for (size_t column = first; column < i; column++)
                row[column] = 0;
            row[i] = root;
        }
    }
}

static void solve_lower(const double *factor, size_t size, double *x)
{
    const size_t stride = padded(size);
    for (size_t i = 0; i < size; i++) {
        if (x[i] == 0)
            continue;
        const size_t first = i / LANES * LANES;
        const double solved = x[i] / factor[i * stride + i];
        add_scaled(x + first, factor + i * stride + first, -solved, stride - first);
        x[i] = solved;
    }
}

static void solve_upper(const double *factor, size_t size, double *x)
{
    const size_t stride = padded(size);
    for (size_t i = size; i-- > 0;) {
        const size_t first = i / LANES * LANES;
        const double wanted = x[i];
        x[i] = 0;
        x[i] = (wanted - vector_dot(factor + i * stride + first, x + first, stride - first)) /
               factor[i * stride + i];
    }
}

const struct matrix_kernels SIMD_NAME(matrix_kernels) = {factorise, solve_lower, solve_upper, vector_dot,
                                                         add_scaled};
