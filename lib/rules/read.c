#include "base/memory.h"
#include "rules/file.h"
#include "text/fields.h"
#include "text/result.h"

#include <math.h>
#include <string.h>

static const struct result_kind RULES = {.name = "rules", .version = RULES_VERSION, .maker = "mtv-rules"};

struct parser {
    struct rules *rules;
    uint32_t values[MOST_VALUES];
    uint32_t value_count, weighted_count;
    size_t cut_capacity, place_capacity;
};

static bool take_literal(const struct parser *parser, const struct result_line *line, size_t field,
                         uint32_t *literal)
{
    struct itemset itemset;
    if (!field_itemset(line, field, parser->rules->items, &itemset))
        return false;
    *literal = itemset.size == 1 ? itemset.literals[0] : 0;
    free(itemset.literals);
    return itemset.size == 1 || field_refuse(line, field, "one item");
}

static bool take_item(struct items *items, const struct result_line *line)
{
    const char *name = field_text(line, 1);
    const char *attribute = field_text(line, 2);
    if (!field_unescape(line, 1) || (attribute[0] != '\0' && !field_unescape(line, 2)))
        return false;
    const uint32_t item = items_count(items);
    if (item == ITEM_LIMIT || items_add(items, name, strlen(name)) != item)
        return field_refuse(line, 1, "a new item within the limits");
    items_set_attribute(items, item, attribute[0] != '\0' ? attribute : NULL);
    return true;
}

static bool take_plain_item(struct parser *parser, const struct result_line *line)
{
    struct rules *rules = parser->rules;
    const uint32_t item = items_count(rules->items);
    RESERVE(rules->places, parser->place_capacity, (size_t)item + 1)[item] = NAN;
    return (rules->cut_count == 0 || FAIL(line->error, "an #item line follows a #range line")) &&
           take_item(rules->items, line) && (line->count < 4 || field_real(line, 3, &rules->places[item]));
}

static bool take_range(struct parser *parser, const struct result_line *line)
{
    struct rules *rules = parser->rules;
    uint32_t comparison = 0;
    double number = 0;
    if (!field_choice(line, 3, comparison_signs, "a comparison", &comparison) ||
        !field_real(line, 4, &number) || !take_item(rules->items, line))
        return false;
    RESERVE(rules->cuts, parser->cut_capacity, (size_t)rules->cut_count + 1);
    rules->cuts[rules->cut_count++] = (struct cut){(enum comparison)comparison, number};
    return field_text(line, 2)[0] != '\0' || field_refuse(line, 2, "a column");
}

/* A later release may have further kinds. */
static bool take_caution(struct rules *rules, const struct result_line *line)
{
    uint32_t kind = 0;
    if (!field_choice(line, 1, caution_names, "a caution", &kind) || rules->cautions[kind] != NULL)
        return true;
    if (!field_unescape(line, 2))
        return false;
    rules->cautions[kind] = duplicate_text(line->fields[2], strlen(line->fields[2]));
    return true;
}

static bool take_header_and_items(void *context, const struct result_line *line)
{
    struct rules *rules = ((struct parser *)context)->rules;
    if (is_key(line, "#rows"))
        return field_count(line, 1, 1, ROW_LIMIT, &rules->rows);
    if (is_key(line, "#bits"))
        return field_real(line, 1, &rules->bits);
    if (is_key(line, "#mdl"))
        return field_real(line, 1, &rules->mdl);
    if (is_key(line, "#background-bits"))
        return field_real(line, 1, &rules->background_bits);
    if (is_key(line, "#stop"))
        rules->stop = field_stop(line, 1);
    if (is_key(line, "#lone-rows"))
        return field_count(line, 1, 0, ROW_LIMIT, &rules->lone_rows);
    if (is_key(line, "#caution"))
        return take_caution(rules, line);
    if (is_key(line, "#range"))
        return take_range(context, line);
    return !is_key(line, "#item") || take_plain_item(context, line);
}

/* The values are an item and its absence, or items of one attribute in their order. */
static bool can_follow(const struct parser *parser, uint32_t literal)
{
    if (parser->value_count == 0)
        return !literal_is_absent(literal);
    const struct items *items = parser->rules->items;
    const uint32_t last = parser->values[parser->value_count - 1];
    const uint32_t attribute = items_attribute(items, literal_item(last));
    if (literal_is_absent(literal))
        return parser->value_count == 1 && literal_item(literal) == literal_item(last);
    return parser->value_count < MOST_VALUES && literal > last && !literal_is_absent(last) &&
           attribute != NO_ATTRIBUTE && items_attribute(items, literal_item(literal)) == attribute;
}

static bool take_value(void *context, const struct result_line *line)
{
    struct parser *parser = context;
    struct rules *rules = parser->rules;
    uint32_t literal = 0;
    if (!is_key(line, "#value"))
        return true;
    if (!take_literal(parser, line, 1, &literal))
        return false;
    if (!can_follow(parser, literal))
        return field_refuse(line, 1, "a further value of the target");
    const uint32_t value = parser->value_count++;
    parser->values[value] = literal;
    return field_count(line, 2, 1, rules->rows, &rules->supports[value]) &&
           field_weight(line, 3, &rules->base_weights[value]);
}

static bool take_condition(const struct rules *rules, const struct result_line *line, struct itemset *itemset)
{
    if (!field_itemset(line, 0, rules->items, itemset))
        return false;
    bool is_fair = itemset->size > 0;
    for (uint32_t i = 0; i < itemset->size; i++)
        is_fair = is_fair && !target_owns(&rules->target, literal_item(itemset->literals[i]));
    return is_fair || field_refuse(line, 0, "an itemset without the target");
}

/* The support, the value and the confidence. */
static bool take_counts(const struct parser *parser, const struct result_line *line, struct rule *rule)
{
    uint32_t literal = 0;
    if (!field_count(line, 1, 0, parser->rules->rows, &rule->support) ||
        !take_literal(parser, line, 2, &literal))
        return false;
    for (rule->value = 0; rule->value < parser->value_count; rule->value++) {
        if (parser->values[rule->value] == literal)
            return field_share(line, 3, &rule->confidence);
    }
    return field_refuse(line, 2, "a value of the target");
}

static bool take_weights(struct parser *parser, const struct result_line *line)
{
    if (parser->weighted_count == parser->rules->count)
        return FAIL(line->error, "these weights have no rule");
    double *weights = allocate(parser->value_count, sizeof *weights);
    parser->rules->at[parser->weighted_count++].weights = weights;
    bool is_taken = true;
    for (uint32_t value = 0; is_taken && value < parser->value_count; value++)
        is_taken = field_weight(line, 2 + value, &weights[value]);
    return is_taken;
}

static bool take_rule(void *context, const struct result_line *line)
{
    struct parser *parser = context;
    struct rules *rules = parser->rules;
    if (is_key(line, "#otherwise"))
        return take_counts(parser, line, &rules->otherwise);
    if (!is_record(line))
        return !is_key(line, "#weight") || take_weights(parser, line);
    RESERVE(rules->at, rules->capacity, (size_t)rules->count + 1);
    struct rule *rule = &rules->at[rules->count++];
    *rule = (struct rule){0};
    uint64_t adjusts = 0;
    const bool is_taken = take_condition(rules, line, &rule->itemset) && take_counts(parser, line, rule) &&
                          field_real(line, 4, &rule->gain) && field_share(line, 5, &rule->expected) &&
                          (field_is_unknown(line, 6) || field_count(line, 6, 1, rules->count - 1, &adjusts));
    rule->adjusts = (uint32_t)adjusts;
    return is_taken;
}

static bool check_seal(const struct model_text *text, struct error *error)
{
    static const char *const keys[] = {
        "#mtv",     "#rows",      "#target", "#bits",   "#mdl",  "#stop",  "#background-bits",
        "#columns", "#otherwise", "#value",  "#weight", "#item", "#range", "#end",
        NULL};
    if (!result_is(text, RULES.name))
        return FAIL(error, "%s: %s; make rules with mtv-rules --target", text->name,
                    text->length == 0                 ? "this is empty"
                    : text->state == MODEL_PLAIN_LIST ? "this is no file of rules"
                                                      : "this is a summary's model, not rules");
    enum model_state state = MODEL_CUT;
    if (!result_read_seal(text, &RULES, keys, &state, error))
        return false;
    if (state == MODEL_CUT)
        return FAIL(error, "%s: the rules are cut short (they have no #end line); run mtv-rules again",
                    text->name);
    return state == MODEL_WHOLE ||
           FAIL(error,
                "%s: the rules were edited or damaged (their checksum differs); give them to mtv-rules -c to "
                "fit them anew",
                text->name);
}

/* Lines refer to others that follow them, so the text is read several times. */
static bool read_rules(struct parser *parser, const struct model_text *text, struct error *error)
{
    struct rules *rules = parser->rules;
    if (!check_seal(text, error) || !result_parse(text, &RULES, take_header_and_items, parser, error) ||
        !result_parse(text, &RULES, take_value, parser, error))
        return false;
    uint64_t rows = 0;
    for (uint32_t value = 0; value < parser->value_count; value++)
        rows += rules->supports[value];
    if (parser->value_count < 2 || rows != rules->rows)
        return FAIL(error, "%s: the #value lines do not add up to #rows; run mtv-rules again", text->name);
    rules->target = target_of(rules->items, duplicate(parser->values, parser->value_count, sizeof(uint32_t)),
                              parser->value_count);
    const uint32_t item = literal_item(parser->values[0]);
    if (item >= rules_first_range(rules)) {
        const char *name = items_name(rules->items, item);
        rules->target.range = duplicate_text(name, strlen(name));
        rules->target.cut = rules->cuts[item - rules_first_range(rules)];
    }
    return result_parse(text, &RULES, take_rule, parser, error) &&
           (parser->weighted_count == rules->count ||
            FAIL(error, "%s: a rule has no #weight line; run mtv-rules again", text->name));
}

struct rules *rules_from_text(const struct model_text *text, struct error *error)
{
    struct rules *rules = allocate(1, sizeof *rules);
    *rules = (struct rules){.items = items_new(),
                            .supports = allocate(MOST_VALUES, sizeof(uint64_t)),
                            .base_weights = allocate(MOST_VALUES, sizeof(double))};
    struct parser parser = {.rules = rules};
    if (read_rules(&parser, text, error))
        return rules;
    rules_free(rules);
    return NULL;
}
