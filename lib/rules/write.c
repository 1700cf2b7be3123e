#include "rules/file.h"
#include "text/fields.h"
#include "text/seal.h"

#include <inttypes.h>
#include <math.h>

const char *const caution_names[] = {"fixes", "names", NULL};

void write_value(struct output *output, const struct rules *rules, uint32_t value)
{
    write_itemset(output, rules->items, (struct itemset){&rules->target.values[value], 1});
}

static void write_header(struct output *output, const struct rules *rules)
{
    output_format(output, "#mtv\trules\t%d\n", rules->cut_count > 0 ? RULES_VERSION : 1);
    write_count_line(output, "rows", rules->rows);
    output_string(output, "#target\t");
    write_name(output, target_name(&rules->target, rules->items));
    output_format(output, "\n#bits\t%.6f\n#mdl\t%.6f\n#stop\t%s\n#background-bits\t%.6f\n", rules->bits,
                  rules->mdl, stop_name(rules->stop), rules->background_bits);
}

static void write_counts(struct output *output, const struct rules *rules, const struct rule *rule)
{
    output_format(output, "\t%" PRIu64 "\t", rule->support);
    write_value(output, rules, rule->value);
    write_real_field(output, rule->confidence);
}

static void write_rule(struct output *output, const struct rules *rules, const struct rule *rule)
{
    write_itemset(output, rules->items, rule->itemset);
    write_counts(output, rules, rule);
    output_format(output, "\t%.6f", rule->gain);
    write_real_field(output, rule->expected);
    if (rule->adjusts > 0)
        output_format(output, "\t%" PRIu32, rule->adjusts);
    else
        output_string(output, "\tNA");
    const bool has_range =
        literal_item(rule->itemset.literals[rule->itemset.size - 1]) >= rules_first_range(rules);
    output_string(output, has_range ? RANGES_MARK "\n" : rules->cut_count > 0 ? "\titems\n" : "\n");
}

static void write_parameters(struct output *output, const struct rules *rules)
{
    for (uint32_t value = 0; value < rules->target.value_count; value++) {
        output_string(output, "#value\t");
        write_value(output, rules, value);
        output_format(output, "\t%" PRIu64, rules->supports[value]);
        write_exact(output, rules->base_weights[value]);
        output_char(output, '\n');
    }
    for (uint32_t r = 0; r < rules->count; r++) {
        output_format(output, "#weight\t%" PRIu32, r + 1);
        for (uint32_t value = 0; value < rules->target.value_count; value++)
            write_exact(output, rules->at[r].weights[value]);
        output_char(output, '\n');
    }
}

static void write_items(struct output *output, const struct rules *rules)
{
    const struct items *items = rules->items;
    const uint32_t first_range = rules_first_range(rules);
    for (uint32_t item = 0; item < items_count(items); item++) {
        output_string(output, item < first_range ? "#item\t" : "#range\t");
        write_name(output, items_name(items, item));
        if (items_attribute(items, item) != NO_ATTRIBUTE) {
            output_char(output, '\t');
            write_name(output, items_attribute_name(items, items_attribute(items, item)));
        }
        if (item >= first_range) {
            output_format(output, "\t%s", comparison_signs[rules->cuts[item - first_range].comparison]);
            write_exact(output, rules->cuts[item - first_range].number);
        } else if (rules->places != NULL && !isnan(rules->places[item])) {
            write_exact(output, rules->places[item]);
        }
        output_char(output, '\n');
    }
}

/* The first readers of version 1 skip these lines, so the checksum must too. */
static void write_remarks(struct output *output, const struct rules *rules)
{
    if (rules->lone_rows > 0)
        write_count_line(output, "lone-rows", rules->lone_rows);
    for (size_t kind = 0; kind < CAUTION_KINDS; kind++) {
        if (rules->cautions[kind] == NULL)
            continue;
        output_format(output, "#caution\t%s\t", caution_names[kind]);
        write_name(output, rules->cautions[kind]);
        output_char(output, '\n');
    }
}

void rules_write(struct output *output, const struct rules *rules)
{
    struct output *lines = output_to_memory();
    write_header(lines, rules);
    output_format(lines, "#columns\titemset\tsupport\tvalue\tconfidence\tgain\texpected\tadjusts%s\n",
                  rules->cut_count > 0 ? "\tform" : "");
    for (uint32_t r = 0; r < rules->count; r++)
        write_rule(lines, rules, &rules->at[r]);
    output_string(lines, "#otherwise");
    write_counts(lines, rules, &rules->otherwise);
    output_char(lines, '\n');
    write_parameters(lines, rules);
    write_items(lines, rules);
    const uint32_t checksum = write_covered(output, lines);
    write_remarks(output, rules);
    write_end(output, checksum);
}
