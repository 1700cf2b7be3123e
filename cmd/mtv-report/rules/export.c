/* The JSON and the CSV of rules; formats/rules.md specifies them. */
#include "mtv-report/rules/outcomes.h"
#include "mtv-report/wording.h"

#include <math.h>

static void put_value(struct datum *object, const char *key, const struct rules *rules, uint32_t value)
{
    const uint32_t literal = rules->target.values[value];
    struct output *name = output_to_memory();
    output_format(name, "%s%s", literal_is_absent(literal) ? "!" : "",
                  items_name(rules->items, literal_item(literal)));
    put_text(object, key, output_text(name, NULL));
    output_close(name);
}

static void put_outcome(struct datum *object, const struct rules *rules, const struct outcome *outcome)
{
    static const char *const roles[] = {"plain", "exception", "adjustment", "otherwise"};
    const struct rule *rule = outcome->rule;
    put_number(object, "rank", outcome->rank > 0 ? (double)outcome->rank : NAN);
    put_itemset(object, rules->items, rule->itemset);
    put_text(object, "itemset", itemset_text(rules->items, rule->itemset))->is_csv_only = true;
    put_value(object, "value", rules, outcome->value);
    put_text(object, "value", literal_text(rules->items, rules->target.values[outcome->value]))->is_csv_only =
        true;
    put_word(object, "role", roles[outcome->role]);
    put_number(object, "support", outcome->support);
    put_number(object, "confidence", outcome->confidence);
    put_number(object, "overall", outcome->overall);
    put_number(object, "expected", outcome->expected);
    put_number(object, "gain", outcome->rank > 0 ? rule->gain : NAN);
    put_number(object, "adjusts",
               outcome->role != RULE_PLAIN && rule->adjusts > 0 ? (double)rule->adjusts : NAN);
    put_number(object, "holdout_support", outcome->tested_support);
    put_number(object, "holdout_confidence", outcome->tested_confidence);
}

static void put_holdout(struct datum *object, const struct outcomes *outcomes)
{
    const struct accuracy *tested = outcomes->tested;
    put_number(object, "rows", (double)tested->rows);
    put_number(object, "right", (double)tested->right);
    put_value(object, "commonest", outcomes->rules, outcomes_guess(outcomes));
    put_number(object, "commonest_right", (double)tested->supports[outcomes_guess(outcomes)]);
    put_number(object, "bits", tested->bits);
}

void outcomes_export(const struct outcomes *outcomes, struct section *section)
{
    const struct rules *rules = outcomes->rules;
    struct datum *data = section->data;
    put_text(data, "target", target_name(&rules->target, rules->items));
    put_number(data, "rows", (double)outcomes->rows);
    put_word(data, "stop", stop_name(rules->stop));
    put_number(data, "bits", rules->bits);
    put_number(data, "mdl", rules->mdl);
    put_number(data, "explained", outcomes_explained(outcomes));
    if (outcomes->tested != NULL)
        put_holdout(put_object(data, "holdout"), outcomes);
    else
        put_text(data, "holdout", NULL);
    struct datum *list = put_list(data, "values");
    for (uint32_t value = 0; value < rules->target.value_count; value++) {
        struct datum *object = put_object(list, NULL);
        put_value(object, "value", rules, value);
        put_number(object, "support", (double)outcomes->supports[value]);
    }
    list = put_list(data, "rules");
    for (uint32_t r = 0; r < rules->count; r++)
        put_outcome(put_object(list, NULL), rules, &outcomes->at[r]);
    put_outcome(put_object(data, "otherwise"), rules, &outcomes->at[rules->count]);
    section->csv_columns = "rank,itemset,value,role,support,confidence,overall,expected,gain,adjusts,"
                           "holdout_support,holdout_confidence";
    section->csv_rows = list;
}
