/* Fits, estimates, scores, rows and samples of the trellis, against enumeration of all rows. */
#include "base/memory.h"
#include "model/add_constraints.h"
#include "model/distribution.h"
#include "model/query/conditional.h"
#include "model/query/rows.h"
#include "model/removal.h"
#include "support/check.h"
#include "support/enumeration.h"
#include "text/model/file.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-6
#define FIT_TOLERANCE 1e-9    /* parts agree on the variables that they share only so far */
#define RAREST_CONDITION 0.01 /* dividing by less would magnify errors beyond the tolerance */

enum { BACKGROUND_MIXES = 8, QUERIES = 40, SAMPLES = 4000 };

/* One scenario, fitted both ways. */
struct trial {
    struct scenario *scenario;
    struct model *model;
    struct enumeration reference;
    struct estimator *estimator;
};

typedef void property(struct trial trial);

static bool add_one_by_one(struct model *model, const struct scenario *scenario, struct error *error)
{
    if (!model_add_list(model, scenario->known, scenario->known_count, scenario->known_count, NULL, error))
        return false;
    for (uint32_t i = 0; i < scenario->summary_count; i++)
        if (!model_add_summary(model, scenario->summary[i], error))
            return false;
    return true;
}

static bool add_as_list(struct model *model, const struct scenario *scenario, struct error *error)
{
    struct constraint list[2 * SCENARIO_CONSTRAINT_LIMIT];
    memcpy(list, scenario->known, scenario->known_count * sizeof list[0]);
    memcpy(list + scenario->known_count, scenario->summary, scenario->summary_count * sizeof list[0]);
    return model_add_list(model, list, scenario->known_count + scenario->summary_count, scenario->known_count,
                          NULL, error);
}

static struct model *fit(const struct scenario *scenario, bool as_list)
{
    struct error error = {""};
    struct model *model = scenario_model(scenario, &error);
    const bool fits = model != NULL && (as_list ? add_as_list : add_one_by_one)(model, scenario, &error);
    if (CHECK_TEXT(fits ? "" : error.message, ""))
        return model;
    model_free(model);
    return NULL;
}

/* Seeds take turns through every mix of background kinds, or for a tree those that can be cut, and both ways
 * to add constraints. */
static void for_seeds(struct scenario_shape shape, uint64_t seeds, property *check)
{
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        shape.background = shape.tree ? BACKGROUND_ITEMS | (seed % 2 == 0 ? BACKGROUND_ATTRIBUTES : 0)
                                      : seed % BACKGROUND_MIXES;
        shape.background |= shape.lumps ? BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES : 0;
        struct trial trial = {.scenario = scenario_new(shape, seed), .estimator = estimator_new()};
        trial.model = fit(trial.scenario, seed / BACKGROUND_MIXES % 2 == 1);
        trial.reference = enumeration_fit(trial.scenario, trial.scenario->summary_count);
        if (trial.model != NULL)
            check(trial);
        enumeration_free(&trial.reference);
        estimator_free(trial.estimator);
        model_free(trial.model);
        scenario_free(trial.scenario);
    }
}

static double estimate(struct trial trial, struct itemset itemset)
{
    return exp(estimate_log(trial.model, itemset));
}

static double joint_estimate(struct enumeration reference, struct itemset a, struct itemset b)
{
    const struct itemset joint = itemset_union(a, b);
    const double sum = enumeration_estimate(reference, joint);
    free(joint.literals);
    return sum;
}

/* Queries have absent items and any length, whatever the model's own itemsets have. */
static void draw_queries(struct trial trial, struct itemset *queries, uint32_t longest)
{
    trial.scenario->shape.absent = true;
    for (uint32_t i = 0; i < QUERIES; i++)
        queries[i] = scenario_itemset(trial.scenario, 1 + i % longest);
}

static void free_queries(struct itemset *queries)
{
    for (uint32_t i = 0; i < QUERIES; i++)
        free(queries[i].literals);
}

static void check_estimates(struct trial trial)
{
    struct itemset queries[QUERIES];
    double logs[QUERIES];
    draw_queries(trial, queries, trial.scenario->shape.items);
    estimate_logs(trial.estimator, trial.model, queries, QUERIES, logs);
    for (uint32_t i = 0; i < QUERIES; i++) {
        CHECK_NEAR(exp(logs[i]), enumeration_estimate(trial.reference, queries[i]), TOLERANCE);
        CHECK_NEAR(exp(logs[i]), estimate(trial, queries[i]), 0);
    }
    free_queries(queries);
}

static void check_fit(struct trial trial)
{
    check_estimates(trial);
    for (uint32_t i = 0; i < trial.scenario->summary_count; i++)
        CHECK_NEAR(estimate(trial, trial.scenario->summary[i].itemset), trial.scenario->summary[i].frequency,
                   TOLERANCE);
    CHECK_NEAR(model_bits(trial.model) / trial.scenario->shape.rows, enumeration_entropy(trial.reference),
               10 * TOLERANCE);
}

static void check_condition(struct trial trial, struct itemset given, const struct itemset *queries)
{
    const double chance = enumeration_estimate(trial.reference, given);
    double conditional[SCENARIO_ITEM_LIMIT], logs[QUERIES];
    CHECK_NEAR(exp(estimate_given(trial.estimator, trial.model, given, conditional)), chance, TOLERANCE);
    if (chance < RAREST_CONDITION)
        return;
    for (uint32_t item = 0; item < trial.scenario->shape.items; item++) {
        const struct itemset single = {(uint32_t[]){literal_present(item)}, 1};
        CHECK_NEAR(conditional[item], joint_estimate(trial.reference, given, single) / chance, TOLERANCE);
    }
    conditional_logs(trial.estimator, trial.model, given, estimate_log(trial.model, given), queries, QUERIES,
                     logs);
    for (uint32_t i = 0; i < QUERIES; i++)
        CHECK_NEAR(exp(logs[i]), joint_estimate(trial.reference, given, queries[i]) / chance, TOLERANCE);
}

static void check_conditions(struct trial trial)
{
    struct itemset queries[QUERIES];
    draw_queries(trial, queries, 3);
    check_condition(trial, (struct itemset){0}, queries);
    for (uint32_t i = 0; i < QUERIES; i++)
        check_condition(trial, queries[i], queries);
    free_queries(queries);
}

/* The paper's l_1 + l_2 |X|. */
static double mdl_cost(const struct scenario *scenario, struct itemset itemset)
{
    const double items = scenario->shape.items;
    return log2(scenario->shape.rows) + items * log2(1 + 1 / items) + 1 + itemset.size * log2(items);
}

static void check_scores(struct trial trial)
{
    const struct scenario *scenario = trial.scenario;
    const double rows = scenario->shape.rows, slack = 10 * TOLERANCE * rows;
    struct enumeration before = enumeration_fit(scenario, 0);
    CHECK_NEAR(trial.model->background_bits, rows * enumeration_entropy(before), slack);
    double cost = 1;
    for (uint32_t i = 0; i < scenario->summary_count; i++) {
        const struct constraint added = trial.model->summary[i];
        const struct enumeration after = enumeration_fit(scenario, i + 1);
        const double saved = rows * (enumeration_entropy(before) - enumeration_entropy(after));
        CHECK_NEAR(added.expected, enumeration_estimate(before, added.itemset), TOLERANCE);
        CHECK_NEAR(added.gain, saved - mdl_cost(scenario, added.itemset), slack);
        cost += mdl_cost(scenario, added.itemset);
        enumeration_free(&before);
        before = after;
    }
    enumeration_free(&before);
    const double bits = model_bits(trial.model);
    CHECK_NEAR(model_score(trial.model, SCORE_MDL), bits + cost, 1e-9);
    CHECK_NEAR(model_score(trial.model, SCORE_BIC), bits + scenario->summary_count * log2(rows) / 2, 1e-9);
}

static void check_row_bits(struct trial trial)
{
    struct row_model *rows = row_model_new(trial.model);
    uint32_t space[SCENARIO_ITEM_LIMIT];
    double total = 0;
    for (uint32_t mask = 0; mask < trial.reference.row_count; mask++) {
        const double bits = row_bits(rows, row_of_mask(mask, space));
        CHECK(isfinite(bits) && bits >= 0);
        CHECK_NEAR(exp2(-bits), trial.reference.probabilities[mask], TOLERANCE);
        total += exp2(-bits);
    }
    CHECK_NEAR(total, 1, 1e-10);
    row_model_free(rows);
}

static struct enumeration sampled(struct trial trial)
{
    struct enumeration shares = {trial.reference.row_count,
                                 allocate(trial.reference.row_count, sizeof(double))};
    struct row_model *rows = row_model_new(trial.model);
    for (uint32_t sample = 0; sample < SAMPLES; sample++) {
        const struct row row = row_sample(rows, &trial.scenario->random);
        for (uint32_t at = 1; at < row.size; at++)
            CHECK(row.items[at - 1] < row.items[at]);
        const uint32_t mask = mask_of_row(row);
        CHECK(trial.reference.probabilities[mask] > 1e-9);
        shares.probabilities[mask] += 1.0 / SAMPLES;
    }
    row_model_free(rows);
    return shares;
}

/* By Bernstein's inequality, a right sampler misses each bound with a chance below 1e-7. */
static void check_samples(struct trial trial)
{
    const double log_odds = 17;
    struct enumeration shares = sampled(trial);
    struct itemset queries[QUERIES];
    draw_queries(trial, queries, 4);
    for (uint32_t i = 0; i < QUERIES; i++) {
        const double chance = enumeration_estimate(trial.reference, queries[i]);
        const double bound = sqrt(2 * log_odds * fabs(chance * (1 - chance)) / SAMPLES) + log_odds / SAMPLES;
        CHECK_NEAR(enumeration_estimate(shares, queries[i]), chance, bound);
    }
    free_queries(queries);
    enumeration_free(&shares);
}

static char *text_of(const struct model *model)
{
    struct output *output = output_to_memory();
    model_write(output, model);
    size_t length = 0;
    const char *bytes = output_text(output, &length);
    char *text = duplicate_text(bytes, length);
    output_close(output);
    return text;
}

/* The same itemset among the items of a model that may number them otherwise; the caller frees it. */
static struct itemset renumbered(struct itemset itemset, const struct items *from, const struct items *to)
{
    const struct itemset copy = itemset_copy(itemset);
    for (uint32_t at = 0; at < copy.size; at++) {
        const char *name = items_name(from, literal_item(copy.literals[at]));
        const uint32_t item = items_find(to, name, strlen(name));
        copy.literals[at] =
            literal_is_absent(copy.literals[at]) ? literal_absent(item) : literal_present(item);
    }
    return (struct itemset){copy.literals, sort_unique(copy.literals, copy.size)};
}

static struct model *model_of(const char *text, struct error *error)
{
    struct input *input = input_from_memory("model", text, strlen(text));
    struct model_text lines = {0};
    struct model *model = model_text_read(&lines, input, error) ? model_from_text(&lines, error) : NULL;
    free(lines.bytes);
    input_close(input);
    return model;
}

static void check_round_trip(struct trial trial)
{
    char *text = text_of(trial.model);
    struct error error = {""};
    struct trial again = trial;
    again.model = model_of(text, &error);
    if (CHECK_TEXT(error.message, "") && CHECK(again.model != NULL)) {
        char *text_again = text_of(again.model);
        CHECK_TEXT(text_again, text);
        free(text_again);

        struct itemset queries[QUERIES];
        draw_queries(trial, queries, 4);
        for (uint32_t i = 0; i < QUERIES; i++) {
            const struct itemset query = renumbered(queries[i], trial.model->items, again.model->items);
            CHECK_NEAR(estimate(again, query), estimate(trial, queries[i]), FIT_TOLERANCE);
            free(query.literals);
        }
        free_queries(queries);
    }
    model_free(again.model);
    free(text);
}

static void check_without_summary(struct trial trial)
{
    struct error error = {""};
    struct trial bare = trial;
    bare.model = model_without_summary(trial.model, &error);
    bare.reference = enumeration_fit(trial.scenario, 0);
    if (CHECK_TEXT(error.message, "") && CHECK(bare.model != NULL && bare.model->summary_count == 0))
        check_estimates(bare);
    enumeration_free(&bare.reference);
    model_free(bare.model);
}

/* No itemset is more frequent than one of its subsets. */
static void check_contradiction(struct trial trial)
{
    const struct constraint subset = trial.scenario->summary[0];
    uint32_t item = 0, space[SCENARIO_ITEM_LIMIT];
    while ((present_mask(subset.itemset) | absent_mask(subset.itemset)) >> item & 1)
        item++;
    const struct constraint superset = {.itemset = itemset_with(subset.itemset, literal_present(item), space),
                                        .frequency = (1 + subset.frequency) / 2};
    struct error error = {""};
    CHECK(!model_add_summary(trial.model, superset, &error));
    CHECK(strstr(error.message, "contradict") != NULL);
    CHECK(trial.model->summary_count == trial.scenario->summary_count);
    check_fit(trial);
}

/* Takes out the first itemset of the summary, which may cut its part in pieces. */
static void check_removal(struct trial trial)
{
    struct scenario *scenario = trial.scenario;
    const struct removal removal = removal_try(trial.model, trial.model->known_count, 1e-3);
    removal_commit(&removal, trial.model, 0);
    free(removal.weights);
    free(scenario->summary[0].itemset.literals);
    memmove(scenario->summary, scenario->summary + 1,
            --scenario->summary_count * sizeof scenario->summary[0]);
    struct error error = {""};
    CHECK(model_polish(trial.model, &error) && model_recount_gains(trial.model, &error));
    trial.reference = enumeration_fit(scenario, scenario->summary_count);
    check_fit(trial);
    check_scores(trial);
    check_row_bits(trial);
    enumeration_free(&trial.reference);
}

/* Over all seeds: how often a variable lay between parts, and how often a part hung from one that did. */
static struct cuts {
    uint32_t items, attributes, deep;
} cuts;

static void check_tree(struct trial trial)
{
    const struct distribution *distribution = trial.model->distribution;
    const struct variables *variables = &distribution->background.variables;
    for (uint32_t variable = 0; variable < variables->count; variable++) {
        if (distribution->places[variable].count < 2)
            continue;
        *(variable_arity(variables, variable) > 2 ? &cuts.attributes : &cuts.items) += 1;
        cuts.deep += distribution->homes[variable].rank > 0;
    }
    check_fit(trial);
    check_conditions(trial);
    check_scores(trial);
    check_row_bits(trial);
    check_samples(trial);
    check_round_trip(trial);
}

/* Over all seeds: the lumps in roots, and those in parts that hang from another. */
static struct lump_counts {
    uint32_t in_roots, below;
} lump_counts;

static void check_lumps(struct trial trial)
{
    const struct distribution *distribution = trial.model->distribution;
    for (uint32_t variable = 0; variable < distribution->background.variables.count; variable++) {
        const struct home home = distribution->homes[variable];
        if (home.part != NULL && home.part->trellis.levels[home.level].lump != NULL)
            *(home.rank == 0 ? &lump_counts.in_roots : &lump_counts.below) += 1;
    }
    check_fit(trial);
    check_conditions(trial);
    check_scores(trial);
    check_row_bits(trial);
    check_samples(trial);
    if (trial.scenario->summary_count > 0)
        check_removal(trial);
}

static const struct scenario_shape PLAIN = {.items = 9, .rows = 1000, .summary = 6};
static const struct scenario_shape MIXED = {
    .items = 8, .rows = 500, .known = 2, .rules = 2, .summary = 4, .absent = true};
static const struct scenario_shape BOUNDARY = {
    .items = 8, .rows = 40, .known = 1, .rules = 1, .summary = 6, .absent = true, .boundary = true};

static void every_background_alone_agrees_with_enumeration(void)
{
    for_seeds((struct scenario_shape){.items = 9, .rows = 300}, 32, check_fit);
}

static void summaries_agree_with_enumeration(void)
{
    for_seeds(PLAIN, 48, check_fit);
}

static void known_itemsets_rules_and_absent_items_agree_with_enumeration(void)
{
    for_seeds(MIXED, 64, check_fit);
}

static void wide_models_agree_with_enumeration(void)
{
    for_seeds((struct scenario_shape){.items = 12, .rows = 5000, .summary = 40, .absent = true}, 16,
              check_fit);
    for_seeds((struct scenario_shape){.items = 16, .rows = 5000, .summary = 32}, 8, check_fit);
}

static void models_on_the_boundary_agree_with_enumeration(void)
{
    for_seeds(BOUNDARY, 64, check_fit);
    for_seeds((struct scenario_shape){.items = 7, .rows = 5, .summary = 8}, 64, check_fit);
}

static void one_row_and_one_item_agree_with_enumeration(void)
{
    for_seeds((struct scenario_shape){.items = 6, .rows = 1, .summary = 3, .absent = true}, 32, check_fit);
    for_seeds((struct scenario_shape){.items = 1, .rows = 10, .summary = 2, .absent = true}, 16, check_fit);
}

static void trees_of_parts_agree_with_enumeration(void)
{
    for_seeds((struct scenario_shape){.items = 10, .rows = 2000, .summary = 8, .tree = true}, 32, check_tree);
    for_seeds(
        (struct scenario_shape){
            .items = 10, .rows = 500, .known = 1, .rules = 2, .summary = 5, .absent = true, .tree = true},
        32, check_tree);
    for_seeds((struct scenario_shape){.items = 10,
                                      .rows = 40,
                                      .rules = 1,
                                      .summary = 7,
                                      .absent = true,
                                      .boundary = true,
                                      .tree = true},
              32, check_tree);
    check_case("all seeds");
    CHECK(cuts.items >= 50 && cuts.attributes >= 20 && cuts.deep >= 20);
}

static void values_that_share_an_edge_agree_with_enumeration(void)
{
    struct scenario_shape shape = {
        .items = 12, .rows = 500, .rules = 1, .summary = 3, .absent = true, .lumps = true};
    for_seeds(shape, 32, check_lumps);
    shape.tree = true;
    shape.summary = 5;
    for_seeds(shape, 64, check_lumps);
    shape.boundary = true;
    shape.rows = 40;
    for_seeds(shape, 32, check_lumps);
    check_case("all seeds");
    CHECK(lump_counts.in_roots >= 50 && lump_counts.below >= 5);
}

static void a_model_that_has_lost_an_itemset_agrees_with_enumeration(void)
{
    for_seeds(MIXED, 32, check_removal);
    for_seeds((struct scenario_shape){.items = 10, .rows = 500, .summary = 8, .tree = true}, 32,
              check_removal);
}

static void conditional_estimates_agree_with_enumeration(void)
{
    for_seeds(MIXED, 24, check_conditions);
    for_seeds(BOUNDARY, 16, check_conditions);
}

static void expected_frequencies_gains_and_scores_follow_the_paper(void)
{
    for_seeds(MIXED, 24, check_scores);
}

static void row_probabilities_are_positive_and_sum_to_one(void)
{
    for_seeds(MIXED, 24, check_row_bits);
    for_seeds(BOUNDARY, 24, check_row_bits);
}

static void samples_have_the_estimated_frequencies(void)
{
    for_seeds(MIXED, 24, check_samples);
    for_seeds(BOUNDARY, 16, check_samples);
}

static void models_survive_their_file_exactly(void)
{
    for_seeds(MIXED, 24, check_round_trip);
    for_seeds(BOUNDARY, 24, check_round_trip);
}

static void a_model_without_its_summary_is_the_background(void)
{
    for_seeds(MIXED, 24, check_without_summary);
}

static void a_contradiction_is_refused_and_leaves_the_model_as_it_was(void)
{
    for_seeds(PLAIN, 24, check_contradiction);
}

int main(void)
{
    RUN(every_background_alone_agrees_with_enumeration);
    RUN(summaries_agree_with_enumeration);
    RUN(known_itemsets_rules_and_absent_items_agree_with_enumeration);
    RUN(wide_models_agree_with_enumeration);
    RUN(models_on_the_boundary_agree_with_enumeration);
    RUN(one_row_and_one_item_agree_with_enumeration);
    RUN(trees_of_parts_agree_with_enumeration);
    RUN(values_that_share_an_edge_agree_with_enumeration);
    RUN(a_model_that_has_lost_an_itemset_agrees_with_enumeration);
    RUN(conditional_estimates_agree_with_enumeration);
    RUN(expected_frequencies_gains_and_scores_follow_the_paper);
    RUN(row_probabilities_are_positive_and_sum_to_one);
    RUN(samples_have_the_estimated_frequencies);
    RUN(models_survive_their_file_exactly);
    RUN(a_model_without_its_summary_is_the_background);
    RUN(a_contradiction_is_refused_and_leaves_the_model_as_it_was);
    return check_finish();
}
