/* Damped Newton steps. Where the Hessian costs many passes, it is kept for several steps and corrected by
 * the gradients met on the way (L-BFGS), until those steps have cost as much as a new one. */
#include "model/fit/fit.h"

#include "base/halt.h"
#include "base/memory.h"
#include "model/fit/curvature.h"
#include "model/fit/lbfgs.h"
#include "model/fit/matrix_kernels.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-10        /* of each mean, at full precision */
#define STALLED_TOLERANCE 1e-7 /* when no step helps: targets that were rounded cannot all be met */
#define FIRST_CAUTION 1e-2     /* damping per unit of gradient; it rises when steps overshoot */

enum {
    HISTORY = 24,           /* steps that correct the Hessian */
    WHOLE_BLOCK_MOST = 640, /* features whose whole Hessian is taken from the start */
    FIRST_BLOCK = 128,      /* beyond that: blocks start at this size, and double when progress is slow */
    LARGEST_BLOCK = 4096,
    LONG_TRELLIS = 100, /* levels */
    MOST_SHORTENINGS = 40,
    MOST_IDLE_HESSIANS = 40, /* in a row, without progress */
};

struct fitter {
    struct chain *chain;
    struct fit_goal goal;
    const struct matrix_kernels *kernels;
    double entropy;
    double residual; /* the largest distance of a mean from its target */
    uint64_t work;

    struct curvature curvature;
    uint32_t block_limit;
    double caution;
    struct lbfgs lbfgs; /* the steps since the last Hessian */

    double *gradient, *direction, *origin; /* padded, by place in goal.features */
};

double cross_entropy(const struct chain *chain, const double *targets)
{
    double entropy = chain->log_normaliser;
    for (uint32_t feature = 0; feature < chain->trellis->feature_count; feature++)
        entropy -= isnan(targets[feature]) ? 0 : chain->weights[feature] * targets[feature];
    return entropy;
}

static uint64_t pass_work(const struct trellis *trellis)
{
    return 2 * (uint64_t)trellis->edge_count + 60 * (uint64_t)trellis->level_count;
}

static void evaluate(struct fitter *fitter)
{
    chain_update(fitter->chain);
    fitter->work += pass_work(fitter->chain->trellis);
    fitter->entropy = cross_entropy(fitter->chain, fitter->goal.targets);
    fitter->residual = 0;
    for (uint32_t i = 0; i < fitter->goal.features.count; i++) {
        const uint32_t feature = fitter->goal.features.at[i];
        fitter->gradient[i] = fitter->chain->means[feature] - fitter->goal.targets[feature];
        fitter->residual = MAX(fitter->residual, fabs(fitter->gradient[i]));
    }
}

/* Newton's step overshoots wildly when a feature is far rarer, or far more common, than its target. This is
 * the variance to add so that a feature on its own would land on its target, as in iterative scaling. */
static double overshoot_guard(double mean, double target)
{
    if (!(target > 0 && target < 1) || fabs(mean - target) < 0.1 * MIN(target, 1 - target))
        return 0;
    const double with = MAX(mean, 1e-300);
    const double without = MAX(1 - mean, 1e-16);
    const double secant = (target - mean) / (log(target / (1 - target)) - log(with / without));
    return MAX(secant - with * without, 0);
}

static void take_hessian(struct fitter *fitter)
{
    double *damping = fitter->direction;
    for (uint32_t i = 0; i < fitter->goal.features.count; i++) {
        const uint32_t feature = fitter->goal.features.at[i];
        damping[i] = fitter->caution * fabs(fitter->gradient[i]) +
                     overshoot_guard(fitter->chain->means[feature], fitter->goal.targets[feature]);
    }
    curvature_measure(&fitter->curvature, fitter->chain, fitter->goal.features.at, damping);
    fitter->work += curvature_measure_work(&fitter->curvature, fitter->chain->trellis);
    fitter->lbfgs.count = 0;
}

static void divide_by_hessian(void *curvature, double *vector)
{
    curvature_solve(curvature, vector);
}

/* Sets the direction to go against, and returns the fall in entropy per unit of step that it starts with. */
static double choose_direction(struct fitter *fitter)
{
    const size_t count = fitter->goal.features.count;
    memcpy(fitter->direction, fitter->gradient, count * sizeof *fitter->direction);
    lbfgs_divide(&fitter->lbfgs, fitter->direction, divide_by_hessian, &fitter->curvature);
    fitter->work += curvature_solve_work(&fitter->curvature);
    return fitter->kernels->dot(fitter->gradient, fitter->direction, count);
}

static void move_from_origin(struct fitter *fitter, double step)
{
    for (uint32_t i = 0; i < fitter->goal.features.count; i++)
        fitter->chain->weights[fitter->goal.features.at[i]] = fitter->origin[i] - step * fitter->direction[i];
    evaluate(fitter);
}

/* Tries the whole step, then shorter ones. Returns the step taken, or 0 if none lowers the entropy. */
static double search_line(struct fitter *fitter, double slope)
{
    const double start = fitter->entropy;
    double magnitude = 1 + fabs(fitter->chain->log_normaliser);
    for (uint32_t i = 0; i < fitter->goal.features.count; i++) {
        fitter->origin[i] = fitter->chain->weights[fitter->goal.features.at[i]];
        magnitude += fabs(fitter->origin[i]);
    }
    const double noise = 1e-14 * magnitude;

    double step = 1;
    for (int attempt = 0; attempt < MOST_SHORTENINGS; attempt++) {
        move_from_origin(fitter, step);
        const double fall = start - fitter->entropy;
        if (fall > noise && fall >= 0.01 * step * slope)
            return step;
        /* Near the optimum the fall is lost in rounding, but the slopes at both ends still tell it. */
        const double end_slope =
            fitter->kernels->dot(fitter->gradient, fitter->direction, fitter->goal.features.count);
        if (fabs(fall) <= noise && end_slope > -0.8 * slope)
            return step;
        const double parabola_low = step * slope / (2 * (step * slope - fall));
        step *= fmin(fmax(parabola_low, 0.1), 0.5);
    }
    move_from_origin(fitter, 0);
    return 0;
}

/* With blocks, steps overshoot for what the blocks leave out. Damping does not help then, but history does.
 */
static bool has_whole_hessian(const struct fitter *fitter)
{
    return fitter->goal.features.count <= fitter->block_limit;
}

/* Returns false if no step along the direction helps. */
static bool take_step(struct fitter *fitter, double slope)
{
    const size_t count = fitter->goal.features.count;
    const struct secant *secant = lbfgs_next(&fitter->lbfgs);
    memcpy(secant->change, fitter->gradient, padded(count) * sizeof *secant->change);

    const double step = search_line(fitter, slope);
    if (has_whole_hessian(fitter))
        fitter->caution = step == 1 ? fitter->caution / 4
                                    : MIN(MAX(fitter->caution * 4, FIRST_CAUTION) / MAX(step, 0.01), 10);
    for (size_t i = 0; i < padded(count); i++) {
        secant->step[i] = -step * fitter->direction[i];
        secant->change[i] = fitter->gradient[i] - secant->change[i];
    }
    if (!(lbfgs_keep(&fitter->lbfgs)->curvature > 1e-6 * step * step * slope))
        fitter->lbfgs.count = 0;
    return step > 0;
}

static bool is_contradictory(const struct fitter *fitter)
{
    /* The cross-entropy of any weights is at least the entropy of any distribution that meets the targets. */
    return !(fitter->entropy > -1e-6);
}

/* Falls shrink slowest where a weight runs off to infinity, and even there all later ones sum to less than
 * twice the last. */
static bool is_hopeless(const struct fitter *fitter, double last_fall)
{
    return fitter->caution <= FIRST_CAUTION && fitter->entropy - 2 * last_fall > fitter->goal.bar;
}

/* Takes a Hessian and the steps that it is good for. Returns true when the fit is over. */
static bool run_round(struct fitter *fitter, uint32_t *steps_left)
{
    take_hessian(fitter);
    const struct trellis *trellis = fitter->chain->trellis;
    const uint64_t work_limit = fitter->work + curvature_measure_work(&fitter->curvature, trellis) +
                                (has_whole_hessian(fitter) ? 0 : HISTORY * pass_work(trellis));
    double last_fall = 0;
    do {
        if (halt_is_overdue())
            return false;
        const double slope = choose_direction(fitter);
        if (!(slope > 0))
            return false;
        /* Damping and an old Hessian can hide what is left, so the last step must have been small too. */
        if (slope <= fitter->goal.slack && last_fall <= 8 * fitter->goal.slack &&
            fitter->caution <= FIRST_CAUTION)
            return true;
        const double before = fitter->entropy;
        if (!take_step(fitter, slope))
            return false;
        last_fall = before - fitter->entropy;
        *steps_left = is_hopeless(fitter, last_fall) ? 0 : *steps_left - 1;
        if (*steps_left == 0 || fitter->residual <= TOLERANCE || is_contradictory(fitter))
            return true;
    } while (fitter->work < work_limit && fitter->caution <= 1);
    return false;
}

static void enlarge_blocks(struct fitter *fitter)
{
    if (fitter->block_limit >= MIN(fitter->goal.features.count, LARGEST_BLOCK))
        return;
    fitter->block_limit *= 2;
    curvature_free(&fitter->curvature);
    fitter->curvature = curvature_new(fitter->goal.features.count, fitter->block_limit);
}

static enum fit_status descend(struct fitter *fitter)
{
    uint32_t steps_left = fitter->goal.steps > 0 ? fitter->goal.steps : UINT32_MAX;
    double best_residual = INFINITY;
    double best_entropy = INFINITY;
    bool is_over = fitter->residual <= TOLERANCE || is_contradictory(fitter);
    for (uint32_t idle = 0; !is_over; idle++) {
        if (fitter->residual < best_residual / 2 || fitter->entropy < best_entropy - 1e-3) {
            best_residual = fitter->residual;
            best_entropy = fitter->entropy;
            idle = 0;
        } else if (idle % 4 == 0) {
            enlarge_blocks(fitter);
        }
        if (halt_is_overdue())
            return FIT_HALTED;
        if (idle == MOST_IDLE_HESSIANS)
            return fitter->residual <= STALLED_TOLERANCE ? FIT_CONVERGED : FIT_UNFINISHED;
        is_over = run_round(fitter, &steps_left);
    }
    if (is_contradictory(fitter))
        return FIT_CONTRADICTORY;
    return steps_left > 0 || fitter->residual <= TOLERANCE ? FIT_CONVERGED : FIT_UNFINISHED;
}

/* In a long trellis most features hardly bear on each other, and a rough fit loses little by blocks. */
static uint32_t first_block_limit(const struct trellis *trellis, struct fit_goal goal)
{
    const bool is_long = goal.slack > 0 && trellis->level_count > LONG_TRELLIS;
    return goal.features.count > WHOLE_BLOCK_MOST || is_long ? FIRST_BLOCK : WHOLE_BLOCK_MOST;
}

struct fit_result fit_chain(struct chain *chain, struct fit_goal goal)
{
    struct fitter fitter = {
        .chain = chain,
        .goal = goal,
        .kernels = SIMD_PICK(matrix_kernels),
        .block_limit = first_block_limit(chain->trellis, goal),
        .caution = FIRST_CAUTION,
        .lbfgs = lbfgs_new(goal.features.count, HISTORY),
    };
    fitter.curvature = curvature_new(goal.features.count, fitter.block_limit);
    const size_t stride = padded(goal.features.count);
    double *vectors = allocate_aligned(3 * stride, sizeof *vectors);
    fitter.gradient = memset(vectors, 0, 3 * stride * sizeof *vectors);
    fitter.direction = vectors + stride;
    fitter.origin = vectors + 2 * stride;

    evaluate(&fitter);
    const enum fit_status status = descend(&fitter);
    free(vectors);
    lbfgs_free(&fitter.lbfgs);
    curvature_free(&fitter.curvature);
    return (struct fit_result){status, fitter.entropy, fitter.work};
}
