#include "rules/learn.h"

#include "base/halt.h"
#include "base/lanes.h"
#include "base/memory.h"
#include "base/threads.h"
#include "rules/cautions.h"
#include "rules/solve.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH_PER_EFFORT = 2,
    LAST_LOOK = 8,     /* times the effort, before the search gives up */
    TRIAL_WORK = 5000, /* lanes of cells that the trials of a step may have together, per unit of effort */
};

/* A fit ends when its steps gain less than this share of the loss, or for a trial of the best merit. What a
 * fit leaves undone is credited to the next rule, so it must be little beside a rule's cost. */
#define FIT_SHARE 1e-5
#define TRIAL_SHARE 0.01
#define TRIAL_SLACK 5.0      /* times the tolerance of the rule that is chosen */
#define LEAST_TOLERANCE 0.01 /* nats */
#define MOST_TOLERANCE 1.0
#define TIE 0.5 /* bits: gains so close differ by the ridge, or by an unfinished fit */

struct learner {
    const struct learning_options *options;
    struct examples examples;
    struct merits merits;
    struct prices prices;
    struct softmax softmax;
    struct rules *rules;
};

/* A candidate, fitted together with the rules so far. */
struct trial {
    const struct rule_candidate *candidate;
    double *tally; /* of its rows, before */
    struct softmax softmax;
    double gain;
};

struct trials {
    const struct learner *learner;
    struct trial *at;
    size_t count;
    double tolerance;
};

static void fit_trial(const struct learner *learner, struct trial *trial, double tolerance)
{
    softmax_solve(&trial->softmax, learner->prices.prior, tolerance);
    trial->gain = (learner->softmax.loss - trial->softmax.loss) / M_LN2 -
                  price_of(&learner->prices, trial->candidate->itemset, trial->candidate->support);
}

static void run_trial(void *context, size_t index, uint32_t thread)
{
    const struct trials *trials = context;
    const struct learner *learner = trials->learner;
    struct trial *trial = &trials->at[index];
    const struct indices cover = examples_cover(&learner->examples, trial->candidate->itemset, thread);
    trial->tally = allocate(learner->merits.stride, sizeof *trial->tally);
    tally_of_cover(&learner->merits, cover, trial->tally);
    trial->softmax = softmax_with(&learner->softmax, &learner->examples, cover,
                                  tally_expected(&learner->merits, trial->tally));
    fit_trial(learner, trial, trials->tolerance);
}

/* Of two rules that say the same, as the two values of a column do, the one about fewer rows is the news. */
static struct trial *best_trial(const struct trials *trials)
{
    const struct prices *prices = &trials->learner->prices;
    struct trial *best = trials->at;
    for (struct trial *trial = trials->at; trial < trials->at + trials->count; trial++) {
        const double lead = rating_of(prices, trial->candidate->itemset, trial->gain) -
                            rating_of(prices, best->candidate->itemset, best->gain);
        const bool is_tie = fabs(lead) < TIE && (trial->gain > 0) == (best->gain > 0);
        if (is_tie ? trial->candidate->support < best->candidate->support : lead > 0)
            best = trial;
    }
    return best;
}

/* The rank of the rule that does most to lower a value in the rows of an itemset, or 0. */
static uint32_t strongest_against(const struct learner *learner, struct itemset itemset, uint32_t value)
{
    const struct rules *rules = learner->rules;
    uint32_t strongest = 0;
    double lowest = 0;
    for (uint32_t rank = 1; rank <= rules->count; rank++) {
        const double weight = learner->softmax.weights[rank * learner->softmax.stride + value];
        if (weight >= 0)
            continue;
        const struct itemset both = itemset_union(itemset, rules->at[rank - 1].itemset);
        const struct indices cover = examples_cover(&learner->examples, both, 0);
        double sum = 0;
        for (uint32_t i = 0; i < cover.count; i++)
            sum += weight * learner->examples.repeats[cover.at[i]];
        free(both.literals);
        strongest = sum < lowest ? rank : strongest;
        lowest = MIN(sum, lowest);
    }
    return strongest;
}

static struct rule describe(const struct learner *learner, const struct trial *trial)
{
    const struct rules *rules = learner->rules;
    const double *observed = trial->tally + TALLY_OBSERVED;
    const double *expected = tally_expected(&learner->merits, trial->tally);
    struct rule rule = {itemset_copy(trial->candidate->itemset), trial->candidate->support,
                        .gain = trial->gain};
    for (uint32_t v = 1; v < rules->target.value_count; v++) {
        if (observed[v] - expected[v] > observed[rule.value] - expected[rule.value])
            rule.value = v;
    }
    rule.confidence = observed[rule.value] / (double)rule.support;
    rule.expected = expected[rule.value] / (double)rule.support;
    if (rule.expected < (double)rules->supports[rule.value] / (double)rules->rows)
        rule.adjusts = strongest_against(learner, rule.itemset, rule.value);
    return rule;
}

static void accept(struct learner *learner, struct trial *trial)
{
    struct rules *rules = learner->rules;
    const struct rule rule = describe(learner, trial);
    RESERVE(rules->at, rules->capacity, (size_t)rules->count + 1);
    rules->at[rules->count++] = rule;
    rules->bits = trial->softmax.loss / M_LN2;
    rules->mdl -= rule.gain;
    learner->prices.rank++;

    const struct softmax before = learner->softmax;
    learner->softmax = trial->softmax;
    trial->softmax = before;
}

/* Fits as many of the candidates as the effort allows, and adds the best if it pays. */
static bool try_candidates(struct learner *learner, const struct rule_candidates *candidates, size_t effort)
{
    const size_t work = learner->softmax.cell_count * learner->softmax.stride / LANES;
    const size_t count = MIN(candidates->count, MAX(effort * TRIAL_WORK / work, (effort + 1) / 2));
    const double tolerance = MIN(MAX(FIT_SHARE * learner->softmax.loss, LEAST_TOLERANCE), MOST_TOLERANCE);
    struct trials trials = {learner, allocate(count, sizeof *trials.at), count,
                            MAX(TRIAL_SHARE * candidates->at[0].merit * M_LN2, TRIAL_SLACK * tolerance)};
    for (size_t i = 0; i < count; i++)
        trials.at[i].candidate = &candidates->at[i];
    parallel_for(count, run_trial, &trials);

    struct trial *best = best_trial(&trials);
    fit_trial(learner, best, tolerance);
    const bool pays = best->gain > 0 && halt_requested() == HALT_NONE;
    if (pays)
        accept(learner, best);
    for (size_t i = 0; i < count; i++) {
        softmax_free(&trials.at[i].softmax);
        free(trials.at[i].tally);
    }
    free(trials.at);
    return pays;
}

static bool add_rule(struct learner *learner, size_t effort)
{
    struct rule_candidates candidates =
        beam_search(&learner->merits, &learner->prices, &learner->options->space, effort * WIDTH_PER_EFFORT);
    const bool is_added =
        candidates.count > 0 && halt_requested() == HALT_NONE && try_candidates(learner, &candidates, effort);
    rule_candidates_free(&candidates);
    return is_added;
}

static enum stop add_rules(struct learner *learner)
{
    const struct learning_options *options = learner->options;
    while (learner->rules->count < options->most_rules) {
        merits_update(&learner->merits, &learner->softmax);
        if (!add_rule(learner, options->effort) && !add_rule(learner, (size_t)options->effort * LAST_LOOK))
            return stop_by_halt(STOP_CONVERGED);
        if (options->on_step != NULL)
            options->on_step(learner->rules);
    }
    return STOP_STEPS;
}

/* The root cell keeps the rows that no rule has taken. */
static struct rule describe_rest(const struct learner *learner)
{
    const struct examples *examples = &learner->examples;
    uint64_t supports[MOST_VALUES] = {0};
    for (uint32_t e = 0; e < examples->count; e++)
        supports[examples->values[e]] += learner->softmax.cell_of[e] == 0 ? examples->repeats[e] : 0;
    struct rule rest = {.support = learner->softmax.cells[0].rows,
                        .value = commonest(supports, examples->value_count)};
    rest.confidence = (double)supports[rest.value] / (double)MAX(rest.support, 1);
    return rest;
}

static double *weights_of(const struct softmax *softmax, uint32_t feature)
{
    return duplicate(softmax->weights + feature * softmax->stride, softmax->value_count, sizeof(double));
}

/* A label counts as the number at which it starts. The first has none, so it gets one below the second. */
static void note_places(struct rules *rules, const struct column *column)
{
    for (uint32_t code = 1; code <= column->count && column->numbers == NULL; code++)
        rules->places[column->values[code].item] =
            code > 1 ? column->values[code].from : column->values[2].from - 1;
}

/* Gives the rules those of the examples' ranges that they use, and renumbers them. */
static void keep_ranges(struct rules *rules, const struct examples *examples)
{
    const struct items *items = examples->distinct->items;
    uint32_t *numbers = allocate(items_count(items), sizeof *numbers); /* first only whether it is used */
    for (uint32_t r = 0; r < rules->count; r++) {
        for (uint32_t i = 0; i < rules->at[r].itemset.size; i++)
            numbers[literal_item(rules->at[r].itemset.literals[i])] = true;
    }
    rules->cuts = allocate(items_count(items) - examples->first_range + 1, sizeof *rules->cuts);
    rules->places = allocate(examples->first_range, sizeof *rules->places);
    if (rules->target.range != NULL)
        rules->cuts[rules->cut_count++] = rules->target.cut;
    for (uint32_t item = 0; item < items_count(items); item++) {
        if (item < examples->first_range) {
            numbers[item] = item;
            rules->places[item] = NAN;
        } else if (numbers[item]) {
            const struct scale *scale = examples_scale(examples, item);
            numbers[item] = items_add(rules->items, items_name(items, item), strlen(items_name(items, item)));
            items_take_attribute(rules->items, numbers[item], items, item);
            rules->cuts[rules->cut_count++] = scale_cut(scale, item);
            note_places(rules, scale->column);
        }
    }
    for (uint32_t r = 0; r < rules->count; r++)
        itemset_renumber(rules->at[r].itemset, numbers);
    free(numbers);
}

struct rules *rules_learn(const struct dataset *dataset, struct target target,
                          const struct learning_options *options)
{
    struct rules *rules = allocate(1, sizeof *rules);
    struct learner learner = {
        .options = options, .examples = examples_of(dataset, &target, options->columns), .rules = rules};
    learner.merits = merits_new(&learner.examples);
    learner.prices = prices_new(&learner.examples);
    learner.softmax = softmax_new(&learner.examples);
    const double bits = learner.softmax.loss / M_LN2;
    *rules = (struct rules){.items = target_items(&target, dataset->items),
                            .target = target,
                            .rows = learner.examples.rows,
                            .lone_rows = learner.examples.lone_rows,
                            .supports = allocate(target.value_count, sizeof(uint64_t)),
                            .background_bits = bits,
                            .bits = bits,
                            .mdl = bits + 1};
    for (uint32_t v = 0; v < target.value_count; v++)
        rules->supports[v] = (uint64_t)learner.softmax.observed[v];

    rules->stop = add_rules(&learner);
    rules->otherwise = describe_rest(&learner);
    rules->base_weights = weights_of(&learner.softmax, 0);
    for (uint32_t r = 0; r < rules->count; r++)
        rules->at[r].weights = weights_of(&learner.softmax, r + 1);
    cautions_find(rules, &learner.merits);
    keep_ranges(rules, &learner.examples);
    softmax_free(&learner.softmax);
    prices_free(&learner.prices);
    merits_free(&learner.merits);
    examples_free(&learner.examples);
    return rules;
}
