#include "support/scenario.h"

#include "base/memory.h"
#include "model/distribution.h"
#include "model/query/structure.h"
#include "support/check.h"
#include "support/datasets.h"

#include <math.h>

enum { PROTOTYPES = 3, LONGEST_ITEMSET = 4, LARGEST_ATTRIBUTE = 3 };

struct row row_of_mask(uint32_t mask, uint32_t *space)
{
    uint32_t size = 0;
    for (uint32_t item = 0; item < SCENARIO_ITEM_LIMIT; item++)
        if (mask >> item & 1)
            space[size++] = item;
    return (struct row){space, size};
}

struct itemset itemset_of_mask(uint32_t mask, uint32_t *space)
{
    const uint32_t size = row_of_mask(mask, space).size;
    for (uint32_t at = 0; at < size; at++)
        space[at] = literal_present(space[at]);
    return (struct itemset){space, size};
}

uint32_t mask_of_row(struct row row)
{
    uint32_t mask = 0;
    for (uint32_t at = 0; at < row.size; at++)
        mask |= 1U << row.items[at];
    return mask;
}

static uint32_t mask_of(struct itemset itemset, bool absent)
{
    uint32_t mask = 0;
    for (uint32_t at = 0; at < itemset.size; at++)
        if (literal_is_absent(itemset.literals[at]) == absent)
            mask |= 1U << literal_item(itemset.literals[at]);
    return mask;
}

uint32_t present_mask(struct itemset itemset)
{
    return mask_of(itemset, false);
}

uint32_t absent_mask(struct itemset itemset)
{
    return mask_of(itemset, true);
}

static uint32_t draw_below(struct scenario *scenario, uint32_t bound)
{
    return (uint32_t)random_below(&scenario->random, bound);
}

/* An attribute's values are scattered among the items, and about a quarter of the items stay plain. */
static struct items *draw_items(struct scenario *scenario)
{
    struct items *items = items_new();
    const uint32_t attribute_count =
        scenario->shape.lumps ? 2 : scenario->shape.items / LARGEST_ATTRIBUTE + 1;
    for (uint32_t item = 0; item < scenario->shape.items; item++) {
        const char name = (char)('a' + item);
        items_add(items, &name, 1);
        if ((scenario->shape.background & BACKGROUND_ATTRIBUTES) != 0 &&
            draw_below(scenario, scenario->shape.lumps ? 2 : 4) > 0) {
            const char attribute[] = {(char)('A' + draw_below(scenario, attribute_count)), '\0'};
            items_set_attribute(items, item, attribute);
        }
    }
    return items;
}

/* Leaves one value, picked at random, of each attribute that `mask` has values of. */
static uint32_t thin_attributes(struct scenario *scenario, const struct items *items, uint32_t mask)
{
    uint32_t seen = 0;
    const uint32_t first = draw_below(scenario, MAX(scenario->shape.items, 1));
    for (uint32_t turn = 0; turn < scenario->shape.items; turn++) {
        const uint32_t item = (first + turn) % scenario->shape.items;
        const uint32_t attribute = items_attribute(items, item);
        if (attribute == NO_ATTRIBUTE || !(mask >> item & 1))
            continue;
        if (seen >> attribute & 1)
            mask &= ~(1U << item);
        seen |= 1U << attribute;
    }
    return mask;
}

/* Makes a imply b, c equal b, d the opposite of a, e present and f absent. */
static uint32_t press_to_boundary(uint32_t mask)
{
    const uint32_t a = mask & 1, b = a | (mask >> 1 & 1);
    return (mask & ~0x3fU) | a | b << 1 | b << 2 | (a ^ 1) << 3 | 1U << 4;
}

/* Each row is one of a few prototypes, with a quarter of its items flipped. */
static struct dataset *draw_dataset(struct scenario *scenario)
{
    struct items *items = draw_items(scenario);
    const uint32_t bound = 1U << scenario->shape.items;
    uint32_t prototypes[PROTOTYPES];
    for (uint32_t i = 0; i < PROTOTYPES; i++)
        prototypes[i] = draw_below(scenario, bound);

    struct row *rows = allocate(scenario->shape.rows, sizeof *rows);
    uint32_t *cells = allocate(scenario->shape.rows, SCENARIO_ITEM_LIMIT * sizeof *cells);
    for (size_t row = 0; row < scenario->shape.rows; row++) {
        uint32_t mask = draw_below(scenario, bound);
        mask &= draw_below(scenario, bound);
        mask ^= prototypes[draw_below(scenario, PROTOTYPES)];
        if (scenario->shape.boundary)
            mask = press_to_boundary(mask) % bound;
        rows[row] = row_of_mask(thin_attributes(scenario, items, mask), cells + row * SCENARIO_ITEM_LIMIT);
    }
    struct dataset *dataset = dataset_from_rows(items, rows, scenario->shape.rows);
    free(cells);
    free(rows);
    return dataset;
}

struct itemset scenario_itemset(struct scenario *scenario, uint32_t most)
{
    uint32_t mask = 0;
    for (uint32_t left = 1 + draw_below(scenario, most); left > 0;) {
        const uint32_t drawn = 1U << draw_below(scenario, scenario->shape.items) & scenario->clique;
        mask |= drawn;
        left -= drawn != 0;
    }

    uint32_t space[SCENARIO_ITEM_LIMIT];
    const struct itemset itemset = itemset_of_mask(mask, space);
    for (uint32_t at = 0; at < itemset.size; at++)
        if (scenario->shape.absent && draw_below(scenario, 3) == 0)
            space[at] = literal_absent(literal_item(space[at]));
    return itemset_copy(itemset);
}

double scenario_frequency(const struct scenario *scenario, struct itemset itemset)
{
    uint32_t support = 0;
    for (uint32_t row = 0; row < scenario->dataset->row_count; row++)
        support += row_supports(dataset_row(scenario->dataset, row), itemset);
    return (double)support / scenario->dataset->row_count;
}

static bool is_among(struct itemset itemset, const struct constraint *constraints, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (itemset_compare(constraints[i].itemset, itemset) == 0)
            return true;
    return false;
}

/* In a tree, goes on to a new clique two times in three, as long as there are items. */
static void draw_clique(struct scenario *scenario)
{
    const uint32_t end = MAX(scenario->clique_end, 1);
    if (!scenario->shape.tree || end >= scenario->shape.items ||
        (scenario->clique_end > 0 && draw_below(scenario, 3) == 0))
        return;
    const uint32_t added = 1 + draw_below(scenario, 2);
    scenario->clique_end = MIN(end + added, scenario->shape.items);
    scenario->clique = 1U << draw_below(scenario, end) | ((1U << scenario->clique_end) - (1U << end));
}

/* Single items are left to the background if they are part of it. */
static void draw_itemset(struct scenario *scenario, struct constraint *constraints, uint32_t *count)
{
    const uint32_t least = (scenario->shape.background & BACKGROUND_ITEMS) != 0 ? 2 : 1;
    draw_clique(scenario);
    for (uint32_t tries = 0; tries < 10; tries++) {
        const struct itemset itemset = scenario_itemset(scenario, LONGEST_ITEMSET);
        if (itemset.size >= least && !is_among(itemset, scenario->known, scenario->known_count) &&
            !is_among(itemset, scenario->summary, scenario->summary_count)) {
            constraints[(*count)++] = (struct constraint){
                .itemset = itemset,
                .frequency = scenario_frequency(scenario, itemset),
                .expected = NAN,
                .gain = NAN,
            };
            return;
        }
        free(itemset.literals);
    }
}

/* A rule's sides share no item, and its left side occurs. */
static void draw_rule(struct scenario *scenario)
{
    draw_clique(scenario);
    for (uint32_t tries = 0; tries < 10; tries++) {
        struct constraint rule = {.expected = NAN, .gain = NAN};
        rule.itemset = scenario_itemset(scenario, 2);
        rule.consequent = scenario_itemset(scenario, 2);
        const struct itemset both = itemset_union(rule.itemset, rule.consequent);
        const double left = scenario_frequency(scenario, rule.itemset);
        const uint32_t items = (uint32_t)__builtin_popcount(present_mask(both) | absent_mask(both));
        const bool is_sound = left > 0 && items == rule.itemset.size + rule.consequent.size;
        if (is_sound)
            rule.frequency = scenario_frequency(scenario, both) / left;
        free(both.literals);
        if (is_sound) {
            scenario->known[scenario->known_count++] = rule;
            return;
        }
        free(rule.itemset.literals);
        free(rule.consequent.literals);
    }
}

struct scenario *scenario_new(struct scenario_shape shape, uint64_t seed)
{
    check_case("seed %ju, %u items, %u rows, background %u", (uintmax_t)seed, shape.items, shape.rows,
               shape.background);
    struct scenario *scenario = allocate(1, sizeof *scenario);
    scenario->shape = shape;
    scenario->random = random_seeded(seed);
    scenario->clique = UINT32_MAX;
    scenario->dataset = draw_dataset(scenario);
    scenario->margins = margins_of(scenario->dataset);
    for (uint32_t i = 0; i < shape.known; i++)
        draw_itemset(scenario, scenario->known, &scenario->known_count);
    for (uint32_t i = 0; i < shape.rules; i++)
        draw_rule(scenario);
    for (uint32_t i = 0; i < shape.summary; i++)
        draw_itemset(scenario, scenario->summary, &scenario->summary_count);
    scenario->clique = UINT32_MAX;
    return scenario;
}

struct model *scenario_model(const struct scenario *scenario, struct error *error)
{
    struct model *model =
        model_new(scenario->dataset->items, &scenario->margins, scenario->shape.background, 0, error);
    for (uint32_t i = 0; model != NULL && scenario->shape.lumps && i < model_variable_count(model); i++) {
        const struct background *background = &model->distribution->background;
        if (variable_arity(&background->variables, i) > 2)
            background->separates[i] = false;
    }
    return model;
}

void scenario_free(struct scenario *scenario)
{
    for (uint32_t i = 0; i < scenario->known_count; i++) {
        free(scenario->known[i].itemset.literals);
        free(scenario->known[i].consequent.literals);
    }
    for (uint32_t i = 0; i < scenario->summary_count; i++)
        free(scenario->summary[i].itemset.literals);
    margins_free(&scenario->margins);
    dataset_free(scenario->dataset);
    free(scenario);
}
