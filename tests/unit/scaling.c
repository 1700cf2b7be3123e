/* The paper's blocks and iterative scaling, against its running example and against enumeration. */
#include "model/scaling/scaling.h"
#include "base/memory.h"
#include "support/check.h"
#include "support/enumeration.h"

#include <math.h>
#include <string.h>

enum { SEEDS = 40 };

/* A scenario over a..h whose summary is these masks with these frequencies. */
static struct scenario *stated(const uint32_t *masks, const double *frequencies, uint32_t count)
{
    struct scenario *scenario = scenario_new((struct scenario_shape){.items = 8, .rows = 1}, 0);
    uint32_t space[SCENARIO_ITEM_LIMIT];
    for (uint32_t i = 0; i < count; i++)
        scenario->summary[scenario->summary_count++] = (struct constraint){
            .itemset = itemset_copy(itemset_of_mask(masks[i], space)), .frequency = frequencies[i]};
    return scenario;
}

static struct scaling *solve(const struct scenario *scenario, struct error *error)
{
    const bool has_items = (scenario->shape.background & BACKGROUND_ITEMS) != 0;
    const struct scaling_problem problem = {
        .items = scenario->dataset->items,
        .item_frequencies = has_items ? scenario->margins.frequencies : NULL,
        .constraints = scenario->summary,
        .constraint_count = scenario->summary_count,
    };
    return scaling_solve(&problem, error);
}

static double probability_of(const struct scenario *scenario, const struct scaling *scaling, struct row row)
{
    double sum = -scaling->log_normaliser;
    for (uint32_t at = 0; at < row.size; at++)
        sum += scaling->item_weights[row.items[at]];
    for (uint32_t i = 0; i < scenario->summary_count; i++)
        if (row_supports(row, scenario->summary[i].itemset))
            sum += scaling->itemset_weights[i];
    return exp(sum);
}

/* The summed difference over all rows bounds that of every estimate. */
static void check_against_enumeration(const struct scenario *scenario)
{
    struct error error = {""};
    struct scaling *scaling = solve(scenario, &error);
    if (!CHECK_TEXT(error.message, "") || !CHECK(scaling != NULL))
        return;
    struct enumeration reference = enumeration_fit(scenario, scenario->summary_count);
    uint32_t space[SCENARIO_ITEM_LIMIT];
    double distance = 0;
    for (uint32_t row = 0; row < reference.row_count; row++)
        distance +=
            fabs(probability_of(scenario, scaling, row_of_mask(row, space)) - reference.probabilities[row]);
    CHECK_NEAR(distance, 0, 1e-6);
    enumeration_free(&reference);
    scaling_free(scaling);
}

static void check_shape(struct scenario_shape shape)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        shape.background = seed % 2 == 0 ? BACKGROUND_ITEMS : 0;
        struct scenario *scenario = scenario_new(shape, seed);
        check_against_enumeration(scenario);
        scenario_free(scenario);
    }
}

static void the_running_example_has_the_parameters_of_the_paper(void)
{
    struct scenario *scenario = stated((uint32_t[]){0x07, 0x0c, 0x38}, (double[]){0.5, 0.4, 0.8}, 3);
    struct error error;
    struct scaling *scaling = solve(scenario, &error);
    if (CHECK(scaling != NULL)) {
        CHECK_NEAR(exp(scaling->itemset_weights[0]), 28.5, 0.05);
        CHECK_NEAR(exp(scaling->itemset_weights[1]), 0.12, 0.005);
        CHECK_NEAR(exp(scaling->itemset_weights[2]), 85.45, 0.05); /* the paper cuts it to 85.4 */
        CHECK_NEAR(exp(-scaling->log_normaliser), 3e-4, 0.5e-4);
    }
    check_against_enumeration(scenario);
    scaling_free(scaling);
    scenario_free(scenario);
}

static bool is_in_block(const struct blocks *blocks, uint32_t block, const struct scenario *scenario,
                        struct row row)
{
    for (uint32_t i = 0; i < scenario->summary_count; i++)
        if (row_supports(row, scenario->summary[i].itemset) != blocks_support(blocks, block, i))
            return false;
    return true;
}

static void block_sizes_are_counts_of_rows(void)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const struct scenario_shape shape = {.items = 8, .rows = 1, .summary = 9, .absent = seed % 2 == 0};
        struct scenario *scenario = scenario_new(shape, seed);
        struct itemset itemsets[SCENARIO_CONSTRAINT_LIMIT];
        for (uint32_t i = 0; i < scenario->summary_count; i++)
            itemsets[i] = scenario->summary[i].itemset;
        struct blocks *blocks = blocks_new(itemsets, scenario->summary_count);
        long double *masses = allocate(blocks_count(blocks), sizeof *masses);
        blocks_weigh(blocks, (double[SCENARIO_ITEM_LIMIT]){0}, masses);

        uint32_t space[SCENARIO_ITEM_LIMIT], total = 0;
        for (uint32_t block = 0; block < blocks_count(blocks); block++) {
            uint32_t size = 0;
            for (uint32_t row = 0; row < 256; row++)
                size += is_in_block(blocks, block, scenario, row_of_mask(row, space));
            CHECK_NEAR((double)masses[block] * 256, size, 0);
            total += size;
        }
        CHECK(total == 256);
        free(masses);
        blocks_free(blocks);
        scenario_free(scenario);
    }
}

static void fits_agree_with_enumeration(void)
{
    check_shape((struct scenario_shape){.items = 9, .rows = 2000, .summary = 7});
}

static void fits_with_absent_items_agree_with_enumeration(void)
{
    check_shape((struct scenario_shape){.items = 8, .rows = 2000, .summary = 7, .absent = true});
}

static void fits_on_the_boundary_agree_with_enumeration(void)
{
    check_shape((struct scenario_shape){.items = 8, .rows = 40, .summary = 7, .boundary = true});
    check_shape((struct scenario_shape){.items = 7, .rows = 5, .summary = 7, .absent = true});
    check_shape((struct scenario_shape){.items = 6, .rows = 1, .summary = 4});
}

static void check_refused(struct scenario *scenario, const char *cause)
{
    struct error error = {""};
    CHECK(solve(scenario, &error) == NULL);
    CHECK(strstr(error.message, cause) != NULL);
    scenario_free(scenario);
}

static void frequencies_that_contradict_each_other_are_refused(void)
{
    check_refused(stated((uint32_t[]){0x3, 0x7}, (double[]){0.2, 0.3}, 2), "contradict each other");
    check_refused(stated((uint32_t[]){0x3, 0x7}, (double[]){0.2, 0.2001}, 2), "contradict each other");
    check_refused(stated((uint32_t[]){0x3, 0x3}, (double[]){0.2, 0.5}, 2), "contradict each other");
    check_refused(stated((uint32_t[]){0x3, 0x6, 0x7}, (double[]){0.9, 0.9, 0.7}, 3), "'a,b', 'b,c', 'a,b,c'");
}

/* Any choice of the pairs {0, i} is a block of its own. */
static void too_many_blocks_are_refused(void)
{
    enum { PAIRS = 17 };
    uint32_t literals[PAIRS][2];
    struct itemset pairs[PAIRS];
    for (uint32_t i = 0; i < PAIRS; i++) {
        literals[i][0] = literal_present(0);
        literals[i][1] = literal_present(i + 1);
        pairs[i] = (struct itemset){literals[i], 2};
    }
    struct blocks *blocks = blocks_new(pairs, PAIRS - 1);
    CHECK(blocks != NULL && blocks_count(blocks) == BLOCK_LIMIT);
    blocks_free(blocks);
    CHECK(blocks_new(pairs, PAIRS) == NULL);
}

int main(void)
{
    RUN(the_running_example_has_the_parameters_of_the_paper);
    RUN(block_sizes_are_counts_of_rows);
    RUN(fits_agree_with_enumeration);
    RUN(fits_with_absent_items_agree_with_enumeration);
    RUN(fits_on_the_boundary_agree_with_enumeration);
    RUN(frequencies_that_contradict_each_other_are_refused);
    RUN(too_many_blocks_are_refused);
    return check_finish();
}
