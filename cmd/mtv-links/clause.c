#include "mtv-links/clause.h"

#include "data/ranges.h"

#include <math.h>

#define NEARLY_AS_GOOD 0.9   /* of the best cut's bits, for a rounder one */
#define WORTH_A_LABEL 1.15   /* times the bits without it */
#define WORTH_A_NEGATION 1.5 /* times the bits of labels that are named: "other than" is harder to read */

struct clause clause_of(const struct variable *variable, const bool *chosen)
{
    const struct column *column = variable->column;
    const struct clause clause = {variable, allocate(column->count + 1, sizeof *clause.sides)};
    for (uint32_t code = 1; code <= column->count; code++) {
        if (column->values[code].support > 0)
            clause.sides[code] = chosen[variable->groups[code] - 1] ? SIDE_CHOSEN : SIDE_OTHER;
    }
    return clause;
}

void clause_turn(struct clause *clause)
{
    static const uint16_t opposites[] = {[SIDE_CHOSEN] = SIDE_OTHER, [SIDE_OTHER] = SIDE_CHOSEN};
    for (uint32_t code = 1; code <= clause->variable->column->count; code++)
        clause->sides[code] = opposites[clause->sides[code]];
}

uint32_t clause_count(struct clause clause, enum side side)
{
    uint32_t count = 0;
    for (uint32_t code = 1; code <= clause.variable->column->count; code++)
        count += clause.sides[code] == side;
    return count;
}

double contrast_bits(struct hits part, struct hits all)
{
    const double share = all.hits / MAX(all.rows, 1);
    const struct hits rest = {all.rows - part.rows, all.hits - part.hits};
    const double bits =
        cell_bits(part.hits, part.rows * share) + cell_bits(part.rows - part.hits, part.rows * (1 - share)) +
        cell_bits(rest.hits, rest.rows * share) + cell_bits(rest.rows - rest.hits, rest.rows * (1 - share));
    return part.hits < part.rows * share ? -fabs(bits) : fabs(bits);
}

/* Sets chosen[code] from the cut on, and returns its bits. */
static double choose_cut(const struct column *column, const struct hits *by_code, struct hits all,
                         bool *chosen)
{
    double bits[MOST_RANGES + 1] = {0};
    double most = 0;
    struct hits above = {0};
    for (uint32_t code = column->count; code > 1; code--) {
        above = hits_sum(above, by_code[code]);
        bits[code] = fabs(contrast_bits(above, all));
        most = MAX(most, bits[code]);
    }
    /* Chance moves the bits by about their root. A cut that falls short by more is truly worse. */
    const double enough = MAX(NEARLY_AS_GOOD * most, most - sqrt(most));
    uint32_t cut = 0;
    double roundest = 0;
    for (uint32_t code = 2; code <= column->count; code++) {
        /* Nothing is rounder than to set one common number, such as 0, against all others. */
        const bool is_first =
            code == 2 && column->values[1].low == column->values[1].high && 4 * by_code[1].rows > all.rows;
        const double step =
            column->kind != COLUMN_NUMBERS || is_first ? INFINITY : round_step(column->values[code].from);
        if (bits[code] >= enough && (step > roundest || (step == roundest && bits[code] > bits[cut]))) {
            cut = code;
            roundest = step;
        }
    }
    for (uint32_t code = cut; code <= column->count; code++)
        chosen[code] = true;
    return most;
}

/* Takes labels with more hits than the rest, or for a `sign` of -1 with fewer, while each adds enough. */
static double choose_labels(const struct column *column, const struct hits *by_code, struct hits all,
                            double sign, bool *chosen)
{
    struct hits taken = {0};
    double bits = 0;
    for (uint32_t count = 0; count < MOST_NAMED; count++) {
        uint32_t best = 0;
        double most = WORTH_A_LABEL * bits;
        for (uint32_t code = 1; code <= column->count; code++) {
            const double more = chosen[code] ? 0 : sign * contrast_bits(hits_sum(taken, by_code[code]), all);
            best = more > most ? code : best;
            most = MAX(most, more);
        }
        if (best == 0)
            break;
        chosen[best] = true;
        taken = hits_sum(taken, by_code[best]);
        bits = most;
    }
    return bits;
}

void clause_simplify(struct clause *clause, struct clause other, struct clause within, uint32_t row_count)
{
    const struct column *column = clause->variable->column;
    if (clause->variable->axis.size == 2)
        return;
    uint32_t(*counts)[SIDE_COUNT] = allocate(column->count + 1, sizeof *counts);
    for (uint32_t row = 0; row < row_count; row++)
        counts[column->codes[row]][clause_side(other, row)] += clause_side(within, row) == SIDE_CHOSEN;
    struct hits *by_code = allocate(column->count + 1, sizeof *by_code);
    struct hits all = {0};
    for (uint32_t code = 1; code <= column->count; code++) {
        by_code[code] =
            (struct hits){counts[code][SIDE_CHOSEN] + counts[code][SIDE_OTHER], counts[code][SIDE_CHOSEN]};
        all = hits_sum(all, by_code[code]);
    }
    bool *chosen = allocate(2 * ((size_t)column->count + 1), sizeof *chosen);
    bool *avoided = chosen + column->count + 1;
    const bool is_ordered = column_is_ordered(column);
    const double bits = is_ordered ? choose_cut(column, by_code, all, chosen)
                                   : choose_labels(column, by_code, all, 1, chosen);

    const bool is_avoided =
        !is_ordered && choose_labels(column, by_code, all, -1, avoided) > WORTH_A_NEGATION * bits;
    for (uint32_t code = 1; code <= column->count && bits > 0; code++) {
        if (clause->sides[code] != SIDE_NONE)
            clause->sides[code] = (is_avoided ? !avoided[code] : chosen[code]) ? SIDE_CHOSEN : SIDE_OTHER;
    }
    free(chosen);
    free(by_code);
    free(counts);
}

struct condition group_condition(const struct variable *variable, const uint16_t *groups, uint32_t group)
{
    const struct column *column = variable->column;
    if (variable->is_gap)
        return condition_of_kind(column->name,
                                 groups[CODE_PRESENT] == group ? CONDITION_EMPTY : CONDITION_FILLED);
    bool *chosen = allocate(column->count + 1, sizeof *chosen);
    for (uint32_t code = 1; code <= column->count; code++)
        chosen[code] = groups[code] == group;
    const struct condition condition = condition_of_values(column, chosen);
    free(chosen);
    return condition;
}
