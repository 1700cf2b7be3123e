#include "mtv-report/rules/outcomes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define RARE_SHARE 0.4   /* a value with fewer of the rows is the one that people ask about */
#define SLIGHT_ODDS 1.25 /* a ratio of odds that readers would take for no difference */

static double share(uint64_t part, uint64_t whole)
{
    return whole > 0 ? (double)part / (double)whole : NAN;
}

static bool is_training_data(const struct rules *rules, const struct accuracy *counted)
{
    bool is_same = counted->rows == rules->rows && memcmp(counted->supports, rules->supports,
                                                          rules->target.value_count * sizeof(uint64_t)) == 0;
    for (uint32_t r = 0; r < rules->count; r++) {
        const struct rule *rule = &rules->at[r];
        is_same = is_same && counted->by_rule[r].rows == rule->support &&
                  (double)counted->by_rule[r].hits == round(rule->confidence * (double)rule->support);
    }
    return is_same;
}

/* True if its share is close to the overall one, and too close to be the reason for its gain. The bits are
 * the second-order value of that difference, in a table of the rule against the value. */
static bool is_slight(const struct rules *rules, const struct rule *rule, double overall)
{
    const double excess = rule->confidence - overall;
    const double rows = (double)rule->support / (1 - share(rule->support, rules->rows));
    const double bits = rows * excess * excess / (2 * overall * (1 - overall)) / M_LN2;
    return rule->confidence * (1 - overall) < SLIGHT_ODDS * overall * (1 - rule->confidence) &&
           bits < rule->gain / 2;
}

/* A rule moves a share from `expected` to `confidence`. It is an adjustment if two thirds of that way only
 * lead back to the overall share, and an exception if it makes the rule what the rules above thought rare. */
static enum rule_role role_of(const struct rules *rules, const struct rule *rule)
{
    const double overall = share(rules->supports[rule->value], rules->rows);
    if (overall - rule->expected > 2 * (rule->confidence - overall) ||
        (rule > rules->at && is_slight(rules, rule, overall)))
        return RULE_ADJUSTMENT;
    return rule->adjusts > 0 && rule->confidence > 0.5 && rule->expected < overall / 2 ? RULE_EXCEPTION
                                                                                       : RULE_PLAIN;
}

static struct outcome outcome_of(const struct outcomes *outcomes, uint32_t r)
{
    const struct rules *rules = outcomes->rules;
    const struct rule *rule = rules_at(rules, r);
    const bool is_rule = r < rules->count;
    struct outcome outcome = {.rank = is_rule ? r + 1 : 0,
                              .rule = rule,
                              .role = is_rule ? role_of(rules, rule) : RULE_OTHERWISE,
                              .value = rule->value,
                              .support = (double)rule->support,
                              .confidence = rule->support > 0 ? rule->confidence : NAN,
                              .overall = share(outcomes->supports[rule->value], outcomes->rows),
                              .expected = is_rule ? rule->expected : NAN,
                              .tested_support = NAN,
                              .tested_confidence = NAN};
    if (outcomes->counted != NULL) {
        const struct rule_count count = outcomes->counted->by_rule[r];
        outcome.support = (double)count.rows;
        outcome.confidence = share(count.hits, count.rows);
    }
    if (outcomes->tested != NULL) {
        const struct rule_count count = outcomes->tested->by_rule[r];
        outcome.tested_support = (double)count.rows;
        outcome.tested_confidence = share(count.hits, count.rows);
    }
    return outcome;
}

struct outcomes outcomes_of(const struct rules *rules, const struct accuracy *counted,
                            const struct accuracy *tested)
{
    const bool is_other = counted->rows > 0 && !is_training_data(rules, counted);
    struct outcomes outcomes = {.rules = rules,
                                .counted = is_other ? counted : NULL,
                                .tested = tested->rows > 0 ? tested : NULL,
                                .rows = is_other ? counted->rows : rules->rows,
                                .supports = is_other ? counted->supports : rules->supports,
                                .at = allocate((size_t)rules->count + 1, sizeof(struct outcome))};
    for (uint32_t r = 0; r <= rules->count; r++)
        outcomes.at[r] = outcome_of(&outcomes, r);
    outcomes.count = rules->count + (rules->count > 0 && outcomes.at[rules->count].support > 0);
    return outcomes;
}

uint32_t outcomes_guess(const struct outcomes *outcomes)
{
    return commonest(outcomes->rules->supports, outcomes->rules->target.value_count);
}

/* Of two values that are about as common, the second is usually the event: 1, yes or true. */
static uint32_t value_to_read(const struct outcomes *outcomes)
{
    const struct rules *rules = outcomes->rules;
    if (target_is_item(&rules->target))
        return ITEM_PRESENT;
    return share(rules->supports[0], rules->rows) < RARE_SHARE ? 0 : 1;
}

struct outcome outcome_to_read(const struct outcomes *outcomes, uint32_t i)
{
    struct outcome outcome = outcomes->at[i];
    if (outcomes->rules->target.value_count > 2 || outcome.value == value_to_read(outcomes))
        return outcome;
    outcome.value = 1 - outcome.value;
    outcome.confidence = 1 - outcome.confidence;
    outcome.overall = 1 - outcome.overall;
    outcome.expected = 1 - outcome.expected;
    outcome.tested_confidence = 1 - outcome.tested_confidence;
    return outcome;
}

double outcomes_explained(const struct outcomes *outcomes)
{
    return 1 - outcomes->rules->mdl / (outcomes->rules->background_bits + 1);
}
