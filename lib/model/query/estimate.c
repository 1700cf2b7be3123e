/* Messages go up each group's tree: a part turns what the itemsets ask of its variables into the chance of
 * that, given each value of its top. For conditionals, the posterior of each top then comes down again. */
#include "model/query/estimate.h"

#include "base/memory.h"
#include "model/query/passes.h"

#include <math.h>
#include <string.h>

struct estimator {
    const struct distribution *distribution;
    struct evidence_list evidence;
    struct lane_array factors; /* that the evidence points into */
    size_t factor_count;
    struct pass_space space;
    struct scaled_lanes chance; /* of the groups that are done */

    struct lane_array table; /* posteriors, a row for each value of a variable; row 0 is not used */
    uint32_t row_count;
    uint32_t *rows; /* by item */
    uint32_t item_count;
    struct indices tabled; /* the items that have a row */
};

struct estimator *estimator_new(void)
{
    return allocate(1, sizeof(struct estimator));
}

void estimator_free(struct estimator *estimator)
{
    if (estimator == NULL)
        return;
    free(estimator->evidence.at);
    free(estimator->factors.at);
    pass_space_free(&estimator->space);
    free(estimator->table.at);
    free(estimator->rows);
    free(estimator->tabled.at);
    free(estimator);
}

uint64_t estimator_take_work(struct estimator *estimator)
{
    const uint64_t work = estimator->space.work;
    estimator->space.work = 0;
    return work;
}

/* Group by group, children before their parents, and by level. */
static bool comes_before(const struct home *a, const struct home *b)
{
    if (a->group != b->group)
        return a->group < b->group;
    return a->rank != b->rank ? a->rank > b->rank : a->level < b->level;
}

/* The evidence on a variable, which allows every value if it is new. Others may move. */
static struct variable_evidence *evidence_on(struct estimator *estimator, uint32_t variable)
{
    struct evidence_list *list = &estimator->evidence;
    const struct home *home = &estimator->distribution->homes[variable];
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (list->at[middle].home == home)
            return &list->at[middle];
        if (comes_before(list->at[middle].home, home))
            low = middle + 1;
        else
            high = middle;
    }
    RESERVE(list->at, list->capacity, list->count + 1);
    memmove(list->at + low + 1, list->at + low, (list->count++ - low) * sizeof *list->at);
    const uint32_t arity = variable_arity(&estimator->distribution->background.variables, variable);
    list->at[low] = (struct variable_evidence){home, variable, arity, (uint32_t)estimator->factor_count, 0};
    struct lanes *factors = lane_room(&estimator->factors, estimator->factor_count + arity);
    for (uint32_t value = 0; value < arity; value++)
        factors[estimator->factor_count++] = lanes_of(1);
    return &list->at[low];
}

static void note_literals(struct estimator *estimator, const struct itemset *itemsets, size_t count)
{
    const struct variables *variables = &estimator->distribution->background.variables;
    for (size_t lane = 0; lane < count; lane++) {
        for (uint32_t i = 0; i < itemsets[lane].size; i++) {
            const uint32_t literal = itemsets[lane].literals[i];
            const uint32_t own_value = variables->value_of_item[literal_item(literal)];
            struct variable_evidence *evidence =
                evidence_on(estimator, variables->of_item[literal_item(literal)]);
            struct lanes *factors = estimator->factors.at + evidence->first_factor;
            evidence->lanes |= 1U << lane;
            for (uint32_t value = 0; value < evidence->arity; value++)
                factors[value].at[lane] *= (value == own_value) != literal_is_absent(literal);
        }
        estimator->space.work += 15 + 20 * (uint64_t)itemsets[lane].size;
    }
}

/* The evidence from `first` on that has the same home part; a lone variable is a run of its own. */
static struct evidence_run run_from(const struct estimator *estimator, size_t first)
{
    const struct variable_evidence *all = estimator->evidence.at;
    struct evidence_run run = {all + first, all + first + 1, estimator->factors.at, all[first].lanes};
    while (run.first->home->part != NULL && run.end < all + estimator->evidence.count &&
           run.end->home->part == run.first->home->part)
        run.lanes |= run.end++->lanes;
    return run;
}

/* Multiplies the factors of `count` values by `message`, in the listed lanes. The scale that all values have
 * in common goes to the estimator's. */
static void absorb(struct estimator *estimator, struct lanes *factors, const struct scaled_lanes *message,
                   uint32_t count, uint32_t lanes)
{
    for (; lanes != 0; lanes &= lanes - 1) {
        const size_t lane = (size_t)__builtin_ctz(lanes);
        int32_t common = INT32_MAX;
        for (uint32_t value = 0; value < count; value++)
            common = message[value].mass.at[lane] > 0 ? MIN(common, message[value].scalings[lane]) : common;
        double total = 0;
        for (uint32_t value = 0; value < count; value++) {
            double *factor = &factors[value].at[lane];
            *factor *= message[value].mass.at[lane];
            for (int32_t scaling = common; scaling < message[value].scalings[lane]; scaling++)
                *factor *= TINY;
            total += *factor;
        }
        if (total > 0)
            estimator->chance.scalings[lane] += common + scale_up(factors, count, lane, &total);
    }
}

static void pass_up(struct estimator *estimator, struct evidence_run run)
{
    const struct background *background = &estimator->distribution->background;
    const struct part *part = run.first->home->part;
    struct scaled_lanes message[MOST_SEPARATING_VALUES];
    if (part == NULL) {
        const double *chances =
            background->lone_chances + background->variables.first_value[run.first->variable];
        message[0] = (struct scaled_lanes){
            .mass = mean_factor(run.factors + run.first->first_factor, chances, run.first->arity)};
    }
    for (uint32_t value = 0; part != NULL && value < part_top_arity(part); value++)
        message[value] = pass_chance(&estimator->space, part_given(part, value), run);
    if (part == NULL || part->top == NO_LEVEL) {
        absorb(estimator, &estimator->chance.mass, message, 1, run.lanes);
        return;
    }
    struct variable_evidence *top = evidence_on(estimator, part->trellis.levels[part->top].variable);
    top->lanes |= run.lanes;
    absorb(estimator, estimator->factors.at + top->first_factor, message, top->arity, run.lanes);
}

static void collect(struct estimator *estimator, const struct model *model, const struct itemset *itemsets,
                    size_t count, double *logs)
{
    estimator->distribution = model->distribution;
    estimator->evidence.count = estimator->factor_count = 0;
    estimator->chance = (struct scaled_lanes){.mass = lanes_of(1)};
    note_literals(estimator, itemsets, count);
    for (size_t done = 0; done < estimator->evidence.count;) {
        const struct evidence_run run = run_from(estimator, done);
        done += (size_t)(run.end - run.first);
        pass_up(estimator, run);
    }
    for (size_t lane = 0; lane < count; lane++)
        logs[lane] =
            MIN(log(estimator->chance.mass.at[lane]) + estimator->chance.scalings[lane] * log(TINY), 0);
}

void estimate_logs(struct estimator *estimator, const struct model *model, const struct itemset *itemsets,
                   size_t count, double *logs)
{
    for (size_t done = 0; done < count; done += LANES)
        collect(estimator, model, itemsets + done, MIN(count - done, LANES), logs + done);
}

double estimate_log(const struct model *model, struct itemset itemset)
{
    struct estimator *estimator = estimator_new();
    double log_estimate = 0;
    estimate_logs(estimator, model, &itemset, 1, &log_estimate);
    estimator_free(estimator);
    return log_estimate;
}

static struct lanes *add_rows(struct estimator *estimator, uint32_t count)
{
    estimator->row_count += count;
    return lane_room(&estimator->table, estimator->row_count) + estimator->row_count - count;
}

static void tabulate(struct estimator *estimator, uint32_t item, const struct lanes *row)
{
    if (item == NO_ITEM)
        return;
    indices_push(&estimator->tabled, item);
    estimator->rows[item] = (uint32_t)(row - estimator->table.at);
}

static void tabulate_lone(struct estimator *estimator, const struct variable_evidence *evidence)
{
    const struct background *background = &estimator->distribution->background;
    const double *chances = background->lone_chances + background->variables.first_value[evidence->variable];
    const struct lanes total =
        mean_factor(estimator->factors.at + evidence->first_factor, chances, evidence->arity);
    struct lanes *posteriors = add_rows(estimator, evidence->arity);
    for (uint32_t value = 0; value < evidence->arity; value++) {
        tabulate(estimator, variable_item(&background->variables, evidence->variable, value),
                 posteriors + value);
        for (size_t lane = 0; lane < LANES; lane++)
            posteriors[value].at[lane] = estimator->factors.at[evidence->first_factor + value].at[lane] *
                                         chances[value] / (total.at[lane] + 1e-305);
    }
}

/* Fills the rows of a part that has evidence, and returns their end. */
static uint32_t pass_down(struct estimator *estimator, struct evidence_run run, const struct descent *descent,
                          struct lanes *posteriors)
{
    const struct part *part = run.first->home->part;
    const struct descent_row row = descent->rows[part->first_row];
    const uint32_t count = part->value_count - row.top_arity;
    memset(posteriors + part->first_row, 0, count * sizeof *posteriors);
    for (uint32_t value = 0; value < part_top_arity(part); value++)
        pass_posteriors(&estimator->space, part_given(part, value), run,
                        row.top_arity > 0 ? posteriors[row.top_row + value] : lanes_of(1),
                        posteriors + part->first_row);
    return part->first_row + count;
}

/* Fills the rows first..end-1, of parts without evidence, from the posteriors of their tops. */
static void descend(const struct descent *descent, uint32_t first, uint32_t end, struct lanes *posteriors)
{
    for (uint32_t i = first; i < end; i++) {
        const struct descent_row row = descent->rows[i];
        posteriors[i] =
            mean_factor(posteriors + row.top_row, descent->chances + row.first_chance, row.top_arity);
    }
}

/* Uses the evidence that ends at `end`, as far as it is of one group. Returns where that begins. */
static size_t distribute(struct estimator *estimator, size_t end)
{
    const struct variable_evidence *all = estimator->evidence.at;
    const struct home root = *all[end - 1].home;
    if (root.part == NULL) {
        tabulate_lone(estimator, &all[end - 1]);
        return end - 1;
    }
    const struct descent *descent = &root.part->descent;
    struct lanes *posteriors = add_rows(estimator, descent->row_count);
    for (uint32_t row = 0; row < descent->row_count;) {
        struct evidence_run run = {all + end - 1, all + end, estimator->factors.at, 0};
        while (end > 0 && all[end - 1].home->part == run.first->home->part)
            run.first = all + --end;
        row = pass_down(estimator, run, descent, posteriors);
        const bool has_more = end > 0 && all[end - 1].home->group == root.group;
        const uint32_t next = has_more ? all[end - 1].home->part->first_row : descent->row_count;
        descend(descent, row, next, posteriors);
        row = next;
    }
    for (uint32_t row = 0; row < descent->row_count; row++)
        tabulate(estimator, descent->rows[row].item, posteriors + row);
    estimator->space.work += 4 * (uint64_t)descent->row_count;
    return end;
}

static void clear_table(struct estimator *estimator, uint32_t item_count)
{
    while (estimator->tabled.count > 0)
        estimator->rows[estimator->tabled.at[--estimator->tabled.count]] = 0;
    if (estimator->rows == NULL || item_count > estimator->item_count) {
        free(estimator->rows);
        estimator->rows = allocate(item_count, sizeof *estimator->rows);
        estimator->tabled.at = reallocate(estimator->tabled.at, item_count, sizeof(uint32_t));
        estimator->item_count = item_count;
    }
    estimator->row_count = 1;
}

struct conditionals estimate_conditionals(struct estimator *estimator, const struct model *model,
                                          const struct itemset *itemsets, size_t count)
{
    clear_table(estimator, items_count(model->items));
    struct conditionals result = {.marginals = model->distribution->marginals, .rows = estimator->rows};
    collect(estimator, model, itemsets, count, result.logs);
    for (size_t end = estimator->evidence.count; end > 0;)
        end = distribute(estimator, end);
    result.table = estimator->table.at;
    return result;
}

double estimate_given(struct estimator *estimator, const struct model *model, struct itemset itemset,
                      double *conditional)
{
    const struct conditionals conditionals = estimate_conditionals(estimator, model, &itemset, 1);
    for (uint32_t item = 0; item < items_count(model->items); item++)
        conditional[item] = conditional_of(&conditionals, 0, item);
    for (uint32_t i = 0; i < itemset.size; i++)
        conditional[literal_item(itemset.literals[i])] = literal_is_absent(itemset.literals[i]) ? 0 : 1;
    return conditionals.logs[0];
}
