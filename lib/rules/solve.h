/* The most likely weights for a set of rules, by L-BFGS. */
#ifndef MTV_RULES_SOLVE_H
#define MTV_RULES_SOLVE_H

#include "rules/softmax.h"

/* A weight w of a rule adds ridge w² / (1 + √(1 + easing w²)) to the loss. That is ridge w² / 2 for a small
 * one. With easing it grows only linearly for a large one, so a rule without exceptions can be nearly sure.
 */
struct prior {
    double ridge, easing;
};

/* Improves the weights until two steps running gain less than `tolerance` nats, and sets the loss. A halt
 * ends it early. */
void softmax_solve(struct softmax *softmax, struct prior prior, double tolerance);

#endif
