/* An adversary walks the chains backward and picks the literals that make a row least likely to pass. It may
 * pick differently in each state, so it does at least as well as any fixed extension. It also picks the
 * value that each part hangs from, unless the itemset fixes that. */
#include "model/query/lower_bounds.h"

#include "base/memory.h"
#include "model/distribution.h"

#include <math.h>

enum role { ROLE_NONE, ROLE_FIXED, ROLE_EXTRA };

struct bounds_scratch {
    uint8_t *roles;  /* by literal; ROLE_NONE between calls */
    bool *is_done;   /* by variable that stands for a part; false between calls */
    uint32_t *zeros; /* where the edges of a lone variable lead */
    struct lower_bounds *states;
    size_t capacity;
};

struct bounds_scratch *bounds_scratch_new(uint32_t item_count)
{
    struct bounds_scratch *scratch = allocate(1, sizeof *scratch);
    scratch->roles = allocate(item_count, 2);
    scratch->is_done = allocate(item_count, sizeof(bool));
    scratch->zeros = allocate((size_t)item_count + 1, sizeof(uint32_t));
    return scratch;
}

void bounds_scratch_free(struct bounds_scratch *scratch)
{
    free(scratch->roles);
    free(scratch->is_done);
    free(scratch->zeros);
    free(scratch->states);
    free(scratch);
}

/* The edges from one state, one per choice, `stride` apart. */
struct fan {
    const uint32_t *items; /* by value; NULL if their literals are decided elsewhere */
    uint32_t arity;
    const double *chances;
    const uint32_t *next;
    size_t stride;
    const struct lump *lump;
};

/* The least chance of passing from a state on, for each number of literals left to pick. */
static struct lower_bounds worst_of_state(const uint8_t *roles, struct fan fan,
                                          const struct lower_bounds *after, uint32_t most)
{
    struct lower_bounds whole = {{0}};
    for (size_t value = 0; value < fan.arity; value++) {
        for (uint32_t left = 0; left <= most; left++)
            whole.at[left] += fan.chances[value * fan.stride] * after[fan.next[value * fan.stride]].at[left];
    }
    struct lower_bounds worst = whole;
    const uint32_t value_count = fan.lump != NULL ? fan.lump->value_count : fan.arity;
    for (uint32_t value = 1; fan.items != NULL && value < value_count; value++) {
        const struct route route = lump_route(fan.lump, value);
        const enum role present = roles[literal_present(fan.items[value])];
        const enum role absent = roles[literal_absent(fan.items[value])];
        const double chance = fan.chances[route.choice * fan.stride] * route.share;
        const double *onward = after[fan.next[route.choice * fan.stride]].at;
        for (uint32_t left = 0; left <= most && (present != ROLE_NONE || absent != ROLE_NONE); left++) {
            const double with = chance * onward[left];
            const double without = MAX(whole.at[left] * (1 - 1e-14) - with, 0);
            if (present == ROLE_FIXED || absent == ROLE_FIXED)
                worst.at[left] = present == ROLE_FIXED ? with : without;
            else if (left < most)
                worst.at[left + 1] = MIN(worst.at[left + 1], present == ROLE_NONE  ? without
                                                             : absent == ROLE_NONE ? with
                                                                                   : MIN(with, without));
        }
    }
    return worst;
}

static struct lower_bounds worst_of_chain(struct bounds_scratch *scratch, const struct part *part,
                                          const struct chain *chain, const struct variables *variables,
                                          struct lower_bounds end, uint32_t most)
{
    const struct trellis *trellis = &part->trellis;
    struct lower_bounds *after =
        RESERVE(scratch->states, scratch->capacity, 2 * (size_t)trellis->most_states);
    struct lower_bounds *before = after + trellis->most_states;
    after[0] = end;
    for (uint32_t i = trellis->level_count; i-- > 0;) {
        const struct level *level = &trellis->levels[i];
        const uint32_t *items = variables->item_of_value + variables->first_value[level->variable];
        for (uint32_t state = 0; state < level->width; state++) {
            const struct fan fan = {i != part->top ? items : NULL,
                                    level->arity,
                                    chain->chances + level->first_edge + state,
                                    trellis->next + level->first_edge + state,
                                    level->width,
                                    level->lump};
            before[state] = worst_of_state(scratch->roles, fan, after, most);
        }
        struct lower_bounds *const passed = after;
        after = before;
        before = passed;
    }
    return after[0];
}

/* False if no row that has the itemset can have that value of the part's top. */
static bool may_hang_from(const struct bounds_scratch *scratch, const struct background *background,
                          const struct part *part, uint32_t value)
{
    if (part->top == NO_LEVEL)
        return true;
    const struct level *top = &part->trellis.levels[part->top];
    for (uint32_t other = 1; other < top->arity; other++) {
        const uint32_t item = variable_item(&background->variables, top->variable, other);
        if (scratch->roles[other == value ? literal_absent(item) : literal_present(item)] == ROLE_FIXED)
            return false;
    }
    return part->targets[top->first_value + value] > 0;
}

static struct lower_bounds worst_of_part(struct bounds_scratch *scratch, const struct background *background,
                                         const struct part *part, struct lower_bounds end, uint32_t most)
{
    struct lower_bounds worst = end;
    for (uint32_t value = 0; value < part_top_arity(part); value++) {
        if (!may_hang_from(scratch, background, part, value))
            continue;
        const struct lower_bounds given =
            worst_of_chain(scratch, part, part_given(part, value), &background->variables, end, most);
        for (uint32_t left = 0; left <= most; left++)
            worst.at[left] = MIN(worst.at[left], given.at[left]);
    }
    return worst;
}

static struct lower_bounds worst_of_lone(const struct bounds_scratch *scratch,
                                         const struct background *background, uint32_t variable,
                                         struct lower_bounds end, uint32_t most)
{
    const uint32_t first = background->variables.first_value[variable];
    const struct fan fan = {background->variables.item_of_value + first,
                            variable_arity(&background->variables, variable),
                            background->lone_chances + first,
                            scratch->zeros,
                            1,
                            NULL};
    return worst_of_state(scratch->roles, fan, &end, most);
}

/* The variable that stands for all that have the same home as `item`. */
static uint32_t representative(const struct distribution *distribution, uint32_t item)
{
    const struct home home = distribution_home(distribution, item);
    return home.part == NULL ? home.group : home.part->trellis.levels[home.part->top == 0].variable;
}

static struct lower_bounds pass_parts(struct bounds_scratch *scratch, const struct distribution *distribution,
                                      struct itemset literals, struct lower_bounds chances, uint32_t most)
{
    for (uint32_t i = 0; i < literals.size; i++) {
        const uint32_t variable = representative(distribution, literal_item(literals.literals[i]));
        if (scratch->is_done[variable])
            continue;
        scratch->is_done[variable] = true;
        const struct part *part = distribution->homes[variable].part;
        chances = part != NULL ? worst_of_part(scratch, &distribution->background, part, chances, most)
                               : worst_of_lone(scratch, &distribution->background, variable, chances, most);
    }
    return chances;
}

static void assign(struct bounds_scratch *scratch, const struct distribution *distribution,
                   struct itemset literals, enum role role)
{
    for (uint32_t i = 0; i < literals.size; i++) {
        scratch->roles[literals.literals[i]] = (uint8_t)role;
        scratch->is_done[representative(distribution, literal_item(literals.literals[i]))] = false;
    }
}

struct lower_bounds lower_bounds_find(struct bounds_scratch *scratch, const struct model *model,
                                      struct itemset itemset, struct itemset extra, uint32_t most)
{
    const struct distribution *distribution = model->distribution;
    struct lower_bounds bounds;
    for (uint32_t left = 0; left <= MOST_BOUNDED; left++)
        bounds.at[left] = 1;
    assign(scratch, distribution, itemset, ROLE_FIXED);
    assign(scratch, distribution, extra, ROLE_EXTRA);
    bounds = pass_parts(scratch, distribution, extra,
                        pass_parts(scratch, distribution, itemset, bounds, most), most);
    assign(scratch, distribution, itemset, ROLE_NONE);
    assign(scratch, distribution, extra, ROLE_NONE);
    for (uint32_t left = 0; left <= most; left++)
        bounds.at[left] = log(bounds.at[left]);
    return bounds;
}
