#include "mtv-score/odds.h"

#include "base/memory.h"
#include "model/distribution.h"

#include <math.h>
#include <string.h>

#define LEAST_WEIGHT (-1e6) /* stands for a weight of minus infinity, and leaves sums their digits */
#define TELLING_WEIGHT 1.0  /* nats; an itemset that moves the odds by less explains nothing */
#define LIKELY 0.9          /* the chance from which another value is suggested */
#define NO_VARIABLE UINT32_MAX
#define SEVERAL_VARIABLES (UINT32_MAX - 1)

/* A row that matches the itemset gains the weight. A rule makes two. */
struct weighed_itemset {
    struct itemset itemset; /* owned */
    double weight, frequency;
    uint64_t seen_at;
};

static uint32_t variable_of(const struct odds *odds, uint32_t literal)
{
    return odds->variables->of_item[literal_item(literal)];
}

static bool value_matches(const struct odds *odds, uint32_t value, uint32_t literal)
{
    return (value == odds->variables->value_of_item[literal_item(literal)]) != literal_is_absent(literal);
}

/* True if no literal before it is about its variable. */
static bool is_first_about(const struct odds *odds, struct itemset itemset, uint32_t index)
{
    for (uint32_t i = 0; i < index; i++) {
        if (variable_of(odds, itemset.literals[i]) == variable_of(odds, itemset.literals[index]))
            return false;
    }
    return true;
}

static void gather_terms(struct odds *odds, const struct constraint *constraints, uint32_t count)
{
    for (const struct constraint *at = constraints; at < constraints + count; at++) {
        odds->terms[odds->term_count++] = (struct weighed_itemset){
            itemset_union(at->itemset, at->consequent), fmax(at->weight, LEAST_WEIGHT), at->frequency, 0};
        if (constraint_is_rule(at))
            odds->terms[odds->term_count++] = (struct weighed_itemset){
                itemset_copy(at->itemset), -at->weight * at->frequency, at->frequency, 0};
    }
}

/* The variable whose value keeps the row from matching, NO_VARIABLE if it matches, or SEVERAL_VARIABLES. */
static uint32_t obstacle(const struct odds *odds, struct itemset itemset)
{
    uint32_t found = NO_VARIABLE;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t variable = variable_of(odds, itemset.literals[i]);
        if (variable == found || value_matches(odds, odds->values[variable], itemset.literals[i]))
            continue;
        if (found != NO_VARIABLE)
            return SEVERAL_VARIABLES;
        found = variable;
    }
    return found;
}

/* Moves ends[list] on for each term of a list, and writes the term there once there is room. */
static void list_terms(struct odds *odds, uint32_t *ends)
{
    for (uint32_t number = 0; number < odds->term_count; number++) {
        const struct itemset itemset = odds->terms[number].itemset;
        for (uint32_t i = 0; i < itemset.size + (obstacle(odds, itemset) != SEVERAL_VARIABLES); i++) {
            const uint32_t place =
                ends[i < itemset.size ? variable_of(odds, itemset.literals[i]) : odds->variables->count]++;
            if (odds->term_numbers != NULL)
                odds->term_numbers[place] = number;
        }
    }
}

struct odds odds_new(const struct model *model)
{
    const struct background *background = &model->distribution->background;
    const uint32_t count = background->variables.count;
    const uint32_t value_count = background->variables.first_value[count];
    struct odds odds = {
        .variables = &background->variables,
        .marginals = model->distribution->marginals,
        .plain_weights = allocate(value_count, sizeof(double)),
        .values = allocate(count, sizeof(uint32_t)),
        .touched.at = allocate(count, sizeof(uint32_t)),
        .terms = allocate(2 * (size_t)model->known_count + model->summary_count, sizeof *odds.terms),
        .term_starts = allocate((size_t)count + 3, sizeof(uint32_t)),
        .touched_at = allocate(count, sizeof(uint64_t)),
    };
    for (uint32_t i = 0; i < value_count; i++)
        odds.plain_weights[i] = fmax(background->value_weights[i], LEAST_WEIGHT);
    odds.weights = duplicate(odds.plain_weights, value_count, sizeof(double));
    gather_terms(&odds, model->known, model->known_count);
    gather_terms(&odds, model->summary, model->summary_count);

    list_terms(&odds, odds.term_starts + 2);
    for (uint32_t list = 0; list <= count; list++)
        odds.term_starts[list + 2] += odds.term_starts[list + 1];
    odds.term_numbers = allocate(odds.term_starts[count + 2], sizeof(uint32_t));
    list_terms(&odds, odds.term_starts + 1);
    return odds;
}

void odds_free(struct odds *odds)
{
    for (uint32_t number = 0; number < odds->term_count; number++)
        free(odds->terms[number].itemset.literals);
    free(odds->terms);
    free(odds->plain_weights);
    free(odds->values);
    free(odds->weights);
    free(odds->touched.at);
    free(odds->term_starts);
    free(odds->term_numbers);
    free(odds->touched_at);
}

void odds_touch(struct odds *odds, uint32_t variable)
{
    if (odds->touched_at[variable] != odds->row_number)
        indices_push(&odds->touched, variable);
    odds->touched_at[variable] = odds->row_number;
}

/* Whether a value meets all that the itemset asks of its variable. */
static bool allows(const struct odds *odds, struct itemset itemset, uint32_t variable, uint32_t value)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (variable_of(odds, itemset.literals[i]) == variable &&
            !value_matches(odds, value, itemset.literals[i]))
            return false;
    }
    return true;
}

static void weigh_values(struct odds *odds, const struct weighed_itemset *term, uint32_t variable)
{
    odds_touch(odds, variable);
    double *weights = odds->weights + odds->variables->first_value[variable];
    for (uint32_t value = 0; value < variable_arity(odds->variables, variable); value++)
        weights[value] += allows(odds, term->itemset, variable, value) ? term->weight : 0;
}

static void weigh_list(struct odds *odds, uint32_t list)
{
    for (uint32_t place = odds->term_starts[list]; place < odds->term_starts[list + 1]; place++) {
        struct weighed_itemset *term = &odds->terms[odds->term_numbers[place]];
        if (term->seen_at == odds->row_number)
            continue;
        term->seen_at = odds->row_number;
        const uint32_t variable = obstacle(odds, term->itemset);
        if (variable < SEVERAL_VARIABLES)
            weigh_values(odds, term, variable);
        for (uint32_t i = 0; variable == NO_VARIABLE && i < term->itemset.size; i++) {
            if (is_first_about(odds, term->itemset, i))
                weigh_values(odds, term, variable_of(odds, term->itemset.literals[i]));
        }
    }
}

void odds_take_row(struct odds *odds, struct row row)
{
    const struct variables *variables = odds->variables;
    for (const uint32_t *variable = odds->touched.at; variable < odds->touched.at + odds->touched.count;
         variable++) {
        const uint32_t first = variables->first_value[*variable];
        memcpy(odds->weights + first, odds->plain_weights + first,
               variable_arity(variables, *variable) * sizeof(double));
        odds->values[*variable] = 0;
    }
    odds->touched.count = 0;
    odds->row_number++;
    odds->row = row;
    for (uint32_t i = row.size; i-- > 0;) {
        odds->values[variables->of_item[row.items[i]]] = variables->value_of_item[row.items[i]];
        odds_touch(odds, variables->of_item[row.items[i]]);
    }
    for (uint32_t i = 0; i < row.size; i++)
        weigh_list(odds, variables->of_item[row.items[i]]);
    weigh_list(odds, variables->count);
}

static uint32_t likeliest_other(const struct odds *odds, uint32_t variable)
{
    const double *weights = odds->weights + odds->variables->first_value[variable];
    uint32_t best = odds->values[variable] == 0;
    for (uint32_t value = 0; value < variable_arity(odds->variables, variable); value++)
        best = value != odds->values[variable] && weights[value] > weights[best] ? value : best;
    return best;
}

uint32_t odds_suggestion(const struct odds *odds, uint32_t variable)
{
    const double *weights = odds->weights + odds->variables->first_value[variable];
    const uint32_t rival = likeliest_other(odds, variable);
    double sum = 0;
    for (uint32_t value = 0; value < variable_arity(odds->variables, variable); value++)
        sum += exp(weights[value] - weights[rival]);
    return 1 / sum >= LIKELY ? variable_item(odds->variables, variable, rival) : NO_ITEM;
}

static uint32_t count_unmet(const struct odds *odds, struct itemset itemset)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < itemset.size; i++)
        count +=
            !value_matches(odds, odds->values[variable_of(odds, itemset.literals[i])], itemset.literals[i]);
    return count;
}

/* An open term speaks against a value by what it gives a rival more. One that is not open would have spoken
 * for the value, which tells something only if the value is far rarer here than in all rows, and the less the
 * more it lacks. To say "has a, but not b" of a plain item, most rows with a must have b. */
static const struct weighed_itemset *strongest_term(const struct odds *odds, uint32_t variable,
                                                    uint32_t rival)
{
    const uint32_t value = odds->values[variable];
    const double *weights = odds->weights + odds->variables->first_value[variable];
    const double usual = value > 0 ? odds->marginals[variable_item(odds->variables, variable, value)] : 0;
    const bool is_alone = log(usual) > weights[value] - weights[rival] + TELLING_WEIGHT;
    const double least_frequency = variable_arity(odds->variables, variable) == 2 ? usual / 2 : 0;
    const struct weighed_itemset *best[2] = {NULL, NULL}; /* by whether it is open */
    double strengths[2] = {TELLING_WEIGHT, TELLING_WEIGHT};
    for (uint32_t place = odds->term_starts[variable]; place < odds->term_starts[variable + 1]; place++) {
        const struct weighed_itemset *term = &odds->terms[odds->term_numbers[place]];
        const uint32_t hindering = obstacle(odds, term->itemset);
        const bool is_open = hindering == NO_VARIABLE || hindering == variable;
        const double lead = term->weight * (allows(odds, term->itemset, variable, value) -
                                            allows(odds, term->itemset, variable, rival));
        const bool is_missed = is_alone && term->weight > 0 && term->frequency >= least_frequency;
        const double strength = is_open ? -lead : is_missed ? lead / count_unmet(odds, term->itemset) : 0;
        if (strength > strengths[is_open]) {
            strengths[is_open] = strength;
            best[is_open] = term;
        }
    }
    return best[true] != NULL ? best[true] : best[false];
}

struct itemset odds_explain(const struct odds *odds, uint32_t variable)
{
    const uint32_t value = odds->values[variable];
    const uint32_t rival = likeliest_other(odds, variable);
    const bool is_missing = value == 0 && variable_arity(odds->variables, variable) > 2; /* reason enough */
    const struct weighed_itemset *term = is_missing ? NULL : strongest_term(odds, variable, rival);
    const uint32_t size = term != NULL ? term->itemset.size : 0;
    uint32_t *literals = allocate((size_t)size + 1, sizeof *literals);
    for (uint32_t i = 0; i <= size; i++) {
        const bool is_context = i < size && variable_of(odds, term->itemset.literals[i]) != variable;
        const uint32_t item = is_context
                                  ? literal_item(term->itemset.literals[i])
                                  : variable_item(odds->variables, variable, value > 0 ? value : rival);
        literals[i] = row_has(odds->row, item) ? literal_present(item) : literal_absent(item);
    }
    return (struct itemset){literals, sort_unique(literals, (size_t)size + 1)};
}
