/* L-BFGS: corrects a rough Hessian by the last steps, and by how the gradient changed along them. */
#ifndef MTV_MODEL_FIT_LBFGS_H
#define MTV_MODEL_FIT_LBFGS_H

#include <stddef.h>

struct secant {
    double *step, *change; /* of the weights, and of the gradient; padded */
    double curvature;      /* their product */
    double share;          /* scratch */
};

struct lbfgs {
    size_t size;            /* of a vector */
    size_t depth, count;    /* secants that it can hold, and that it was given; a count of 0 forgets all */
    struct secant *secants; /* a ring */
};

struct lbfgs lbfgs_new(size_t size, size_t depth);
void lbfgs_free(struct lbfgs *lbfgs);

/* The secant that lbfgs_keep will remember, for the caller to fill. */
struct secant *lbfgs_next(const struct lbfgs *lbfgs);
const struct secant *lbfgs_keep(struct lbfgs *lbfgs);

/* Divides `vector` by the corrected Hessian, given a function that divides by the rough one. */
void lbfgs_divide(const struct lbfgs *lbfgs, double *vector, void (*divide)(void *, double *), void *context);

#endif
