#include "rules/solve.h"

#include "base/halt.h"
#include "base/memory.h"
#include "model/fit/lbfgs.h"
#include "model/fit/matrix_kernels.h"

#include <math.h>
#include <string.h>

enum { HISTORY = 8, STEPS_PER_DIAGONAL = 16, MOST_STEPS = 500, MOST_HALVINGS = 30 };

#define LONGEST_STEP 4.0    /* for any weight */
#define LEAST_PROGRESS 1e-4 /* the share of what the slope promises that a step must deliver */

struct point {
    double *weights, *gradient;
    double loss, objective; /* without the ridge, and with it */
};

struct solver {
    const struct softmax *softmax;
    const struct matrix_kernels *kernels;
    struct prior prior;
    size_t size;
    struct point now, next;
    double *direction, *scaled;
    double *variances; /* from a few steps ago, which serves as well */
    struct lbfgs lbfgs;
    const struct secant *last; /* NULL before the first step */
};

/* Returns the one block that holds all vectors. */
static double *allocate_vectors(struct solver *solver)
{
    double **vectors[] = {&solver->now.weights,   &solver->now.gradient, &solver->next.weights,
                          &solver->next.gradient, &solver->direction,    &solver->scaled,
                          &solver->variances};
    double *space = allocate_aligned(LENGTH(vectors) * solver->size, sizeof *space);
    for (size_t i = 0; i < LENGTH(vectors); i++)
        *vectors[i] = space + i * solver->size;
    return space;
}

static void evaluate(const struct solver *solver, struct point *point)
{
    const struct prior prior = solver->prior;
    point->loss = softmax_loss(solver->softmax, point->weights, point->gradient);
    double penalty = 0;
    for (size_t i = solver->softmax->stride; i < solver->size; i++) { /* all but the base weights */
        const double weight = point->weights[i];
        const double root = sqrt(1 + prior.easing * weight * weight);
        penalty += prior.ridge * weight * weight / (1 + root);
        point->gradient[i] += prior.ridge * weight / root;
    }
    point->objective = point->loss + penalty;
}

/* Divides by the Hessian's diagonal. Where that is tiny it does not hold far, so the gradient is added. */
static void precondition(const struct solver *solver, const double *from, double *to)
{
    for (size_t i = 0; i < solver->size; i++)
        to[i] = from[i] / (solver->variances[i] + fabs(solver->now.gradient[i]) / 2 + solver->prior.ridge);
    for (size_t row = 0; row < solver->size; row += solver->softmax->stride)
        center_row(to + row, solver->softmax->value_count);
}

/* The rough Hessian is the diagonal, scaled to agree with the last step. */
static void divide_roughly(void *context, double *vector)
{
    const struct solver *solver = context;
    const struct secant *last = solver->last;
    double scale = 0.5; /* rules overlap, so the diagonal alone overshoots */
    if (last != NULL) {
        precondition(solver, last->change, solver->scaled);
        scale = last->curvature / solver->kernels->dot(last->change, solver->scaled, solver->size);
    }
    precondition(solver, vector, vector);
    for (size_t i = 0; i < solver->size; i++)
        vector[i] *= scale;
}

/* Finds a `next` that is enough of an improvement. */
static bool search_line(struct solver *solver)
{
    const double slope = solver->kernels->dot(solver->direction, solver->now.gradient, solver->size);
    double longest = LONGEST_STEP;
    for (size_t i = 0; i < solver->size; i++)
        longest = MAX(longest, fabs(solver->direction[i]));
    for (int halvings = 0; slope > 0 && halvings < MOST_HALVINGS; halvings++) {
        const double length = ldexp(LONGEST_STEP / longest, -halvings);
        memcpy(solver->next.weights, solver->now.weights, solver->size * sizeof(double));
        solver->kernels->add_scaled(solver->next.weights, solver->direction, -length, solver->size);
        evaluate(solver, &solver->next);
        if (solver->next.objective <= solver->now.objective - LEAST_PROGRESS * length * slope)
            return true;
    }
    return false;
}

/* False if the step was so short that rounding hides its curvature. */
static bool advance(struct solver *solver)
{
    const struct secant *secant = lbfgs_next(&solver->lbfgs);
    const struct point before = solver->now;
    solver->now = solver->next;
    solver->next = before;
    for (size_t i = 0; i < solver->size; i++) {
        secant->step[i] = solver->now.weights[i] - before.weights[i];
        secant->change[i] = solver->now.gradient[i] - before.gradient[i];
    }
    solver->last = lbfgs_keep(&solver->lbfgs);
    return secant->curvature > 0;
}

void softmax_solve(struct softmax *softmax, struct prior prior, double tolerance)
{
    struct solver solver = {.softmax = softmax,
                            .prior = prior,
                            .kernels = SIMD_PICK(matrix_kernels),
                            .size = softmax->feature_count * softmax->stride};
    double *space = allocate_vectors(&solver);
    solver.lbfgs = lbfgs_new(solver.size, HISTORY);
    memcpy(solver.now.weights, softmax->weights, solver.size * sizeof(double));
    evaluate(&solver, &solver.now);

    double earlier = INFINITY; /* the objective two steps back */
    for (int step = 0; step < MOST_STEPS && halt_requested() == HALT_NONE; step++) {
        if (step % STEPS_PER_DIAGONAL == 0)
            softmax_variances(softmax, solver.now.weights, solver.variances);
        memcpy(solver.direction, solver.now.gradient, solver.size * sizeof(double));
        lbfgs_divide(&solver.lbfgs, solver.direction, divide_roughly, &solver); /* it points uphill */
        if (!search_line(&solver) || !advance(&solver) || earlier - solver.now.objective < tolerance)
            break;
        earlier = solver.next.objective;
    }
    memcpy(softmax->weights, solver.now.weights, solver.size * sizeof(double));
    softmax->loss = solver.now.loss;
    lbfgs_free(&solver.lbfgs);
    free(space);
}
