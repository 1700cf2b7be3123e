#include "model/fit/lbfgs.h"

#include "base/memory.h"
#include "model/fit/matrix_kernels.h"

struct lbfgs lbfgs_new(size_t size, size_t depth)
{
    struct secant *secants = allocate(depth, sizeof *secants);
    double *space = allocate_aligned(2 * depth * padded(size), sizeof *space);
    for (size_t i = 0; i < depth; i++, space += 2 * padded(size))
        secants[i] = (struct secant){.step = space, .change = space + padded(size)};
    return (struct lbfgs){size, depth, 0, secants};
}

void lbfgs_free(struct lbfgs *lbfgs)
{
    free(lbfgs->secants[0].step);
    free(lbfgs->secants);
}

struct secant *lbfgs_next(const struct lbfgs *lbfgs)
{
    return &lbfgs->secants[lbfgs->count % lbfgs->depth];
}

const struct secant *lbfgs_keep(struct lbfgs *lbfgs)
{
    struct secant *secant = &lbfgs->secants[lbfgs->count++ % lbfgs->depth];
    secant->curvature = SIMD_PICK(matrix_kernels)->dot(secant->step, secant->change, lbfgs->size);
    return secant;
}

void lbfgs_divide(const struct lbfgs *lbfgs, double *vector, void (*divide)(void *, double *), void *context)
{
    const struct matrix_kernels *kernels = SIMD_PICK(matrix_kernels);
    const size_t oldest = lbfgs->count - MIN(lbfgs->count, lbfgs->depth);
    for (size_t n = lbfgs->count; n-- > oldest;) {
        struct secant *secant = &lbfgs->secants[n % lbfgs->depth];
        secant->share = kernels->dot(secant->step, vector, lbfgs->size) / secant->curvature;
        kernels->add_scaled(vector, secant->change, -secant->share, lbfgs->size);
    }
    divide(context, vector);
    for (size_t n = oldest; n < lbfgs->count; n++) {
        const struct secant *secant = &lbfgs->secants[n % lbfgs->depth];
        const double excess = kernels->dot(secant->change, vector, lbfgs->size) / secant->curvature;
        kernels->add_scaled(vector, secant->step, secant->share - excess, lbfgs->size);
    }
}
