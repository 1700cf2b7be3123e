/* What is read off a trellis without a fit: covariances and growth, against slower ways to the same. */
#include "base/lanes.h"
#include "base/memory.h"
#include "model/add_constraints.h"
#include "model/addition.h"
#include "model/distribution.h"
#include "model/merge/width_estimate.h"
#include "support/check.h"
#include "support/scenario.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define NUDGE 1e-5 /* of a weight, for a derivative */

enum { SEEDS = 12 };

typedef void property(struct scenario *scenario, struct model *model);

static void for_seeds(unsigned background, bool lumps, property *check)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const struct scenario_shape shape = {.items = 14,
                                             .rows = 300,
                                             .background = background,
                                             .rules = 1,
                                             .summary = lumps ? 3 : 14,
                                             .absent = true,
                                             .lumps = lumps};
        struct scenario *scenario = scenario_new(shape, seed);
        struct error error;
        struct model *model = scenario_model(scenario, &error);
        bool is_fitted = model != NULL && model_add_list(model, scenario->known, scenario->known_count,
                                                         scenario->known_count, NULL, &error);
        for (uint32_t i = 0; is_fitted && i < scenario->summary_count; i++)
            is_fitted = model_add_summary(model, scenario->summary[i], &error);
        if (CHECK(is_fitted))
            check(scenario, model);
        model_free(model);
        scenario_free(scenario);
    }
}

static double *means_at(struct chain *chain, uint32_t feature, double shift)
{
    const double weight = chain->weights[feature];
    chain->weights[feature] += shift;
    chain_update(chain);
    chain->weights[feature] = weight;
    return duplicate(chain->means, chain->trellis->feature_count, sizeof(double));
}

/* In an exponential family, the covariance of f and g is the derivative of f's mean by g's weight. */
static void check_covariance(struct scenario *scenario, struct model *model)
{
    (void)scenario;
    struct part *part = distribution_part_of(model->distribution, 0);
    const struct indices features = part_free_features(part);
    const size_t stride = padded(features.count);
    double *matrix = allocate(stride * stride, sizeof *matrix);
    chain_covariance(&part->chain, features.at, features.count, matrix);
    for (size_t j = 0; j < features.count; j++) {
        double *above = means_at(&part->chain, features.at[j], NUDGE);
        double *below = means_at(&part->chain, features.at[j], -NUDGE);
        for (size_t i = 0; i <= j; i++)
            CHECK_NEAR(matrix[i * stride + j], (above[features.at[i]] - below[features.at[i]]) / (2 * NUDGE),
                       1e-8);
        free(above);
        free(below);
    }
    free(matrix);
    free(features.at);
}

/* Several variables, all at home in one part. Like the search's, it has one literal at most on a lump's
 * level. */
static bool lies_in_one_part(const struct distribution *distribution, struct itemset itemset)
{
    const struct home first = distribution_home(distribution, literal_item(itemset.literals[0]));
    bool has_several = false;
    for (uint32_t i = 1; i < itemset.size; i++) {
        const struct home home = distribution_home(distribution, literal_item(itemset.literals[i]));
        if (home.part != first.part)
            return false;
        has_several = has_several || home.level != first.level;
        for (uint32_t j = 0; home.part != NULL && home.part->trellis.levels[home.level].lump != NULL && j < i;
             j++) {
            if (distribution_home(distribution, literal_item(itemset.literals[j])).level == home.level)
                return false;
        }
    }
    return has_several;
}

static void check_growth(struct scenario *scenario, struct model *model)
{
    struct itemset itemsets[WIDTH_BATCH];
    struct width_estimate estimates[WIDTH_BATCH];
    for (size_t i = 0; i < WIDTH_BATCH; i++)
        itemsets[i] = scenario_itemset(scenario, 5);
    estimate_widths(model, itemsets, WIDTH_BATCH, estimates);
    for (size_t i = 0; i < WIDTH_BATCH; i++) {
        if (lies_in_one_part(model->distribution, itemsets[i])) {
            const struct constraint constraint = {.itemset = itemsets[i], .frequency = 0.5};
            struct addition *addition = addition_new(model, &constraint, WIDTH_LIMIT);
            CHECK(estimates[i].states == addition_added_states(addition));
            CHECK(estimates[i].width <= addition->part->trellis.most_states);
            addition_free(addition);
        }
        free(itemsets[i].literals);
    }
}

static void covariances_are_the_derivatives_of_the_means(void)
{
    for_seeds(BACKGROUND_ITEMS, false, check_covariance);
    for_seeds(BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES | BACKGROUND_SIZES, false, check_covariance);
}

static void growth_within_a_part_is_that_of_the_rebuilt_trellis(void)
{
    for_seeds(BACKGROUND_ITEMS, false, check_growth);
    for_seeds(BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES, false, check_growth);
    for_seeds(BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES, true, check_growth);
}

/* Value 0, the value that is named and the lump each have an edge from each of the plain item's two states.
 */
static void a_thousand_values_take_few_edges(void)
{
    enum { VALUES = 1000 };
    struct items *items = items_new();
    struct margins margins = {.rows = 100000, .frequencies = allocate(VALUES + 1, sizeof(double))};
    for (uint32_t item = 0; item <= VALUES; item++) {
        char name[16];
        items_add(items, name, (size_t)snprintf(name, sizeof name, "%u", item));
        items_set_attribute(items, item, item > 0 ? "large" : NULL);
        margins.frequencies[item] = item > 0 ? 1.0 / VALUES : 0.5;
    }
    struct error error;
    struct model *model = model_new(items, &margins, BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES, 0, &error);
    const struct constraint pair = {.itemset = {(uint32_t[]){literal_present(0), literal_present(1)}, 2},
                                    .frequency = 0.9 / VALUES};
    if (CHECK(model != NULL && model_add_summary(model, pair, &error)))
        CHECK(distribution_part_of(model->distribution, 0)->trellis.edge_count <= 2 + 2 * 3);
    model_free(model);
    margins_free(&margins);
    items_free(items);
}

int main(void)
{
    RUN(a_thousand_values_take_few_edges);
    RUN(covariances_are_the_derivatives_of_the_means);
    RUN(growth_within_a_part_is_that_of_the_rebuilt_trellis);
    return check_finish();
}
