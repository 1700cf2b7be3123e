#include "rules/accuracy.h"

#include "base/memory.h"
#include "rules/file.h"
#include "text/fields.h"
#include "text/result.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

struct accuracy accuracy_new(const struct rules *rules)
{
    return (struct accuracy){.supports = allocate(rules->target.value_count, sizeof(uint64_t)),
                             .by_rule = allocate((size_t)rules->count + 1, sizeof(struct rule_count))};
}

void accuracy_free(struct accuracy *accuracy)
{
    free(accuracy->supports);
    free(accuracy->by_rule);
}

void accuracy_count(struct accuracy *accuracy, const struct rules *rules, const struct prediction *prediction,
                    uint32_t value)
{
    if (value == VALUE_MISSING)
        return;
    accuracy->rows++;
    accuracy->right += value == prediction->value;
    for (uint32_t i = 0; i < MAX(prediction->matched.count, 1); i++) {
        const uint32_t r = prediction->matched.count > 0 ? prediction->matched.at[i] : rules->count;
        accuracy->by_rule[r].rows++;
        accuracy->by_rule[r].hits += value == rules_at(rules, r)->value;
    }
    if (value != VALUE_UNSEEN) {
        accuracy->supports[value]++;
        accuracy->bits -= prediction->log_probabilities[value] / M_LN2;
    }
}

bool accuracy_is_known(const struct accuracy *accuracy, const struct rules *rules)
{
    return (rules->target.attribute == NO_ATTRIBUTE ? accuracy->supports[0] : accuracy->rows) > 0;
}

void accuracy_write(struct output *output, const struct accuracy *accuracy, const struct rules *rules)
{
    write_count_line(output, "tested", accuracy->rows);
    write_count_line(output, "right", accuracy->right);
    output_format(output, "#bits\t%.6f\n", accuracy->bits);
    for (uint32_t value = 0; value < rules->target.value_count; value++) {
        output_string(output, "#value\t");
        write_value(output, rules, value);
        output_format(output, "\t%" PRIu64 "\n", accuracy->supports[value]);
    }
    for (uint32_t r = 0; r <= rules->count; r++) {
        output_string(output, "#rule\t");
        write_itemset(output, rules->items, rules_at(rules, r)->itemset);
        output_format(output, "\t%" PRIu64 "\t%" PRIu64 "\n", accuracy->by_rule[r].rows,
                      accuracy->by_rule[r].hits);
    }
}

struct loader {
    struct accuracy *accuracy;
    const struct rules *rules;
    bool has_rows;
    uint32_t value_count, rule_count; /* lines so far */
};

static bool names(const struct rules *rules, const struct result_line *line, struct itemset wanted)
{
    struct itemset itemset;
    if (!field_itemset(line, 1, rules->items, &itemset))
        return false;
    const bool is_same = itemset_compare(itemset, wanted) == 0;
    free(itemset.literals);
    return is_same;
}

static bool fits(struct loader *loader, const struct result_line *line)
{
    struct accuracy *accuracy = loader->accuracy;
    const struct rules *rules = loader->rules;
    loader->has_rows = loader->has_rows || is_key(line, "#rows");
    if (is_key(line, "#tested"))
        return field_count(line, 1, 0, UINT64_MAX, &accuracy->rows);
    if (is_key(line, "#right"))
        return field_count(line, 1, 0, accuracy->rows, &accuracy->right);
    if (is_key(line, "#bits"))
        return field_real(line, 1, &accuracy->bits);
    if (is_key(line, "#value")) {
        const uint32_t value = loader->value_count++;
        return value < rules->target.value_count &&
               names(rules, line, (struct itemset){&rules->target.values[value], 1}) &&
               field_count(line, 2, 0, accuracy->rows, &accuracy->supports[value]);
    }
    if (is_key(line, "#rule")) {
        const uint32_t r = loader->rule_count++;
        return r <= rules->count && names(rules, line, rules_at(rules, r)->itemset) &&
               field_count(line, 2, 0, accuracy->rows, &accuracy->by_rule[r].rows) &&
               field_count(line, 3, 0, accuracy->by_rule[r].rows, &accuracy->by_rule[r].hits);
    }
    return true;
}

static bool take_line(void *loader, const struct result_line *line)
{
    return is_record(line) || fits(loader, line) ||
           FAIL(line->error, "this line does not fit the rules; run mtv-predict with them again");
}

bool accuracy_load(struct accuracy *accuracy, const struct rules *rules, const char *path,
                   struct error *error)
{
    static const struct result_kind predictions = {
        .name = "predictions", .version = 1, .maker = "mtv-predict"};
    struct loader loader = {.accuracy = accuracy, .rules = rules};
    if (!result_load(path, &predictions, take_line, &loader, error))
        return false;
    const bool has_all = loader.value_count == rules->target.value_count && loader.rule_count > rules->count;
    return (loader.has_rows && (has_all || accuracy->rows == 0)) ||
           FAIL(error, "%s: the predictions are cut short, or of other rules; run mtv-predict again",
                strcmp(path, "-") == 0 ? "standard input" : path);
}
