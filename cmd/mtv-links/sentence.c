#include "mtv-links/sentence.h"

#include "base/threads.h"

#include <math.h>
#include <strings.h>

enum {
    FEW_NUMBERS = 12, /* a column with more is told by its medians */
    FEW_LABELS = 6,   /* with more, a share of some labels says less than a median where they are */
    STRATA = 4,       /* of a column within which a link is told */
    RANGE_BARS = 8,
};

#define NEXT_TO_NOTHING 0.05 /* of a split, as split_unexplained gives it */
#define SMALL_GROUP 0.2      /* of the rows */

struct wording {
    const struct study *study;
    const struct pairs *pairs;
    struct sentence *sentences;
};

static bool is_quantity(const struct variable *variable)
{
    return variable->column->count > FEW_NUMBERS && variable->axis.size > 2 &&
           column_has_numbers(variable->column);
}

/* Of two columns with many numbers, one with fractions has more values than one of small whole numbers. */
static uint32_t fineness(const struct variable *variable)
{
    uint32_t wide = 0;
    for (uint32_t code = 1; code <= variable->column->count; code++)
        wide += variable->column->values[code].low < variable->column->values[code].high;
    return wide * MOST_RANGES + variable->column->count;
}

static void measure(const struct sentence *sentence, struct clause within, uint32_t row_count,
                    struct figures *figures)
{
    const struct grouping grouping = {sentence->condition.variable->column, sentence->condition.sides,
                                      SIDE_OTHER, within};
    measure_outcome(sentence->outcome, sentence->has_medians, grouping, row_count, figures);
}

static double share_of_hits(struct figures figures)
{
    return figures.count.hits / MAX(figures.count.rows, 1);
}

static double difference_of(const struct figures *figures)
{
    return share_of_hits(figures[SIDE_CHOSEN]) - share_of_hits(figures[SIDE_OTHER]);
}

static struct hits total_of(const struct figures *figures)
{
    return hits_sum(figures[SIDE_CHOSEN].count, figures[SIDE_OTHER].count);
}

static void swap_clauses(struct sentence *sentence)
{
    const struct clause condition = sentence->condition;
    sentence->condition = sentence->outcome;
    sentence->outcome = condition;
}

static bool has_end(const struct pair *pair, uint32_t variable)
{
    return pair->ends[0] == variable || pair->ends[1] == variable;
}

/* Whether the variable has a link to each end of the pair. */
static bool joins_ends(const struct pairs *pairs, uint32_t variable, const struct pair *pair)
{
    uint32_t count = 0;
    for (const struct pair *link = pairs->at; link < pairs->at + pairs->count; link++)
        count += link->is_direct && has_end(link, variable) &&
                 (has_end(link, pair->ends[0]) || has_end(link, pair->ends[1]));
    return count == 2;
}

static bool has_direction(const struct variable *variable)
{
    return variable->axis.is_ordered || variable->axis.size == 2;
}

/* True if the columns between leave next to nothing of the pair's first split, or turn it around (Simpson's
 * paradox). `split` then becomes the first within them. A column of many values does not count: one of them
 * holds few rows, and a quantity may just be the sum of the two. Among labels the new split is a finding
 * apart, so it takes the place of the first only if other links tell that. */
static bool is_hidden(const struct wording *wording, const struct pair *pair, struct split *split)
{
    const struct study *study = wording->study;
    if (!pair->is_direct || pair->given.variables[0] == NO_VARIABLE ||
        study->variables[pair->given.variables[0]].column->count > FEW_NUMBERS)
        return false;
    if (!(has_direction(&study->variables[pair->ends[0]]) &&
          has_direction(&study->variables[pair->ends[1]])) &&
        !joins_ends(wording->pairs, pair->given.variables[0], pair))
        return false;
    struct cross_table table;
    tabulate(study, pair->ends, pair->given, &table);
    return split_unexplained(&table, split) < NEXT_TO_NOTHING && table_gain(&table, ONE_SPLIT, split) > 0;
}

static void choose_group(struct clause *clause, const uint16_t *groups, uint32_t group)
{
    for (uint32_t code = 1; code <= clause->variable->column->count; code++)
        clause->sides[code] = groups[code] == group ? SIDE_CHOSEN : SIDE_OTHER;
}

/* The value or range of the variable in which the sentence's two clauses go together most clearly. */
static struct clause choose_stratum(const struct sentence *sentence, const struct variable *variable,
                                    uint32_t row_count)
{
    const struct column *column = variable->column;
    uint16_t *strata = allocate(column->count + 1, sizeof *strata);
    const bool is_ordered = column_is_ordered(column);
    const uint32_t count = MIN(column_group(column, is_ordered ? STRATA : STRATA + 1, strata), STRATA);
    struct clause within = {variable, allocate(column->count + 1, sizeof *within.sides)};
    uint32_t best = 1;
    double most = 0;
    for (uint32_t stratum = 1; stratum <= count; stratum++) {
        choose_group(&within, strata, stratum);
        struct figures figures[SIDE_COUNT];
        measure(sentence, within, row_count, figures);
        const double bits = fabs(contrast_bits(figures[SIDE_CHOSEN].count, total_of(figures)));
        best = bits > most ? stratum : best;
        most = MAX(most, bits);
    }
    choose_group(&within, strata, best);
    free(strata);
    return within;
}

/* The side of a column of two values that says yes, or SIDE_NONE. */
static enum side side_of_yes(struct clause clause)
{
    static const char *const words[] = {"yes", "y", "true", "1"};
    const struct column *column = clause.variable->column;
    for (uint32_t code = 1; code <= column->count; code++) {
        for (size_t i = 0; i < LENGTH(words) && column->values[code].label != NULL; i++) {
            if (strcasecmp(column->values[code].label, words[i]) == 0 &&
                clause_count(clause, SIDE_CHOSEN) + clause_count(clause, SIDE_OTHER) == 2 &&
                (column->kind != COLUMN_NUMBERS || code == 2))
                return (enum side)clause.sides[code];
        }
    }
    return SIDE_NONE;
}

static enum trend trend_of(const struct sentence *sentence, uint32_t row_count)
{
    return sentence->within.variable != NULL ? TREND_NONE
                                             : trend_along(sentence->condition.variable->column,
                                                           sentence->outcome.variable->column, row_count);
}

/* Whether the outcome's median is on one side of its cut in the chosen rows, and on the other in the rest. */
static bool moves_median(const struct figures *figures)
{
    return (share_of_hits(figures[SIDE_CHOSEN]) > 0.5) != (share_of_hits(figures[SIDE_OTHER]) > 0.5);
}

/* The column with fewer values is the outcome; at a tie, one of yes and no, or else the one whose shares
 * differ more. But a quantity is, if its medians tell the link better than a share of the other's many values
 * would. A target always is. */
static void choose_outcome(const struct study *study, struct sentence *sentence)
{
    if (study->target != NO_VARIABLE)
        return;
    if (fineness(sentence->condition.variable) > fineness(sentence->outcome.variable))
        swap_clauses(sentence);
    const struct variable *coarse = sentence->condition.variable;
    const struct variable *fine = sentence->outcome.variable;
    struct figures figures[2][SIDE_COUNT];
    measure(sentence, sentence->within, study->row_count, figures[0]);
    if (is_quantity(fine) &&
        (trend_of(sentence, study->row_count) != TREND_NONE
             ? coarse->axis.size > 2
             : coarse->column->count > FEW_LABELS && (!coarse->axis.is_ordered || moves_median(figures[0]))))
        return;
    swap_clauses(sentence);
    if (fineness(coarse) != fineness(fine))
        return;
    measure(sentence, sentence->within, study->row_count, figures[1]);
    const int says_yes =
        (side_of_yes(sentence->condition) != SIDE_NONE) - (side_of_yes(sentence->outcome) != SIDE_NONE);
    if (says_yes != 0 ? says_yes > 0 : fabs(difference_of(figures[0])) > fabs(difference_of(figures[1])))
        swap_clauses(sentence);
}

/* The side of the outcome to speak of: what was asked for, the upper numbers, or the fewer labels. Where
 * either side would do, the one that sets a small group of rows apart, or else a yes that not nearly all say,
 * or else the rarer. */
static enum side side_to_tell(const struct study *study, const struct sentence *sentence,
                              const struct figures *figures)
{
    const struct clause outcome = sentence->outcome;
    const struct column *column = outcome.variable->column;
    const uint32_t chosen = clause_count(outcome, SIDE_CHOSEN);
    const uint32_t others = clause_count(outcome, SIDE_OTHER);
    const struct hits total = total_of(figures);
    const double part = figures[SIDE_CHOSEN].count.rows / MAX(total.rows, 1);
    if (study->outcome != NULL)
        return (outcome.sides[1] == SIDE_CHOSEN) == study->outcome[1] ? SIDE_CHOSEN : SIDE_OTHER;
    if (is_quantity(outcome.variable) || (sentence->trend != TREND_NONE && column->count > 2))
        return outcome.sides[column->count] == SIDE_CHOSEN || outcome.sides[1] == SIDE_OTHER ? SIDE_CHOSEN
                                                                                             : SIDE_OTHER;
    if (!column_is_ordered(column) && chosen != others)
        return chosen < others ? SIDE_CHOSEN : SIDE_OTHER;
    if (study->target == NO_VARIABLE && column->kind != COLUMN_ITEM && MIN(part, 1 - part) < SMALL_GROUP)
        return (part < SMALL_GROUP) == (difference_of(figures) > 0) ? SIDE_CHOSEN : SIDE_OTHER;
    const enum side yes = side_of_yes(outcome);
    const enum side rarer = 2 * total.hits <= total.rows ? SIDE_CHOSEN : SIDE_OTHER;
    const bool is_rare = MIN(total.hits, total.rows - total.hits) < SMALL_GROUP * total.rows;
    return yes == SIDE_NONE || (is_rare && study->target == NO_VARIABLE) ? rarer : yes;
}

/* True if the clause has so many labels that it reads "other than" the rest. */
static bool is_negation(struct clause clause)
{
    return !column_is_ordered(clause.variable->column) && clause_count(clause, SIDE_CHOSEN) > MOST_NAMED;
}

/* "Tall where the team is A" says what "short where it is other than A" does, and reads better. */
static void avoid_negation(struct sentence *sentence)
{
    if (!is_negation(sentence->condition) || (!column_is_ordered(sentence->outcome.variable->column) &&
                                              clause_count(sentence->outcome, SIDE_OTHER) > MOST_NAMED))
        return;
    clause_turn(&sentence->condition);
    clause_turn(&sentence->outcome);
}

/* Turns the clauses so that the higher share comes first. */
static void orient(const struct study *study, struct sentence *sentence)
{
    measure(sentence, sentence->within, study->row_count, sentence->inside);
    const bool turns = side_to_tell(study, sentence, sentence->inside) == SIDE_OTHER;
    if (turns)
        clause_turn(&sentence->outcome);
    if (turns == (difference_of(sentence->inside) > 0))
        clause_turn(&sentence->condition);
    sentence->has_medians = is_quantity(sentence->outcome.variable);
    if (study->target == NO_VARIABLE || sentence->has_medians)
        avoid_negation(sentence);
    measure(sentence, sentence->within, study->row_count, sentence->inside);
    /* Where most rows have one number, the medians can be equal although the shares are not. */
    const double rise = sentence->inside[SIDE_CHOSEN].median - sentence->inside[SIDE_OTHER].median;
    if ((sentence->outcome.sides[1] == SIDE_CHOSEN ? -rise : rise) <= 0) {
        sentence->has_medians = false;
        measure(sentence, sentence->within, study->row_count, sentence->inside);
    }
    for (uint32_t side = 0; side < SIDE_COUNT; side++)
        sentence->plain[side] = sentence->inside[side];
    if (sentence->within.variable != NULL)
        measure(sentence, (struct clause){0}, study->row_count, sentence->plain);
}

/* Ranges that meet at the sentence's cut; or the most common labels, and those that the sentence names. */
static void add_bars(struct sentence *sentence, uint32_t row_count)
{
    const struct clause clause = sentence->condition;
    const struct column *column = clause.variable->column;
    const bool is_ordered = column_is_ordered(column);
    const enum side named = clause_count(clause, SIDE_CHOSEN) <= MOST_NAMED ? SIDE_CHOSEN : SIDE_OTHER;
    uint16_t *bar_of = sentence->bar_of = allocate(column->count + 1, sizeof *bar_of);
    column_group(column, is_ordered ? (column->count < MOST_BARS ? MOST_BARS : RANGE_BARS) : CODE_LIMIT,
                 bar_of);
    for (uint32_t code = 1, last = 0; code <= column->count; code++) {
        const uint32_t group = bar_of[code];
        const bool is_shown = clause.sides[code] != SIDE_NONE &&
                              (is_ordered || code <= MOST_BARS - MOST_NAMED ||
                               (clause.sides[code] == named && sentence->bar_count < MOST_BARS));
        sentence->bar_count += is_shown && (group != last || clause.sides[code] != clause.sides[code - 1]);
        bar_of[code] = (uint16_t)(is_shown ? sentence->bar_count : 0);
        last = group;
    }
    const struct grouping grouping = {column, bar_of, sentence->bar_count, sentence->within};
    measure_outcome(sentence->outcome, sentence->has_medians, grouping, row_count, sentence->bars);
}

static void make_sentence(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct wording *wording = context;
    const struct study *study = wording->study;
    struct sentence *sentence = &wording->sentences[index];
    const struct pair *pair = sentence->pair;
    struct split split = pair->split;
    const bool is_turned = is_hidden(wording, pair, &split);
    sentence->condition = clause_of(&study->variables[pair->ends[0]], split.chosen[0]);
    sentence->outcome = clause_of(&study->variables[pair->ends[1]], split.chosen[1]);
    if (is_turned)
        sentence->within =
            choose_stratum(sentence, &study->variables[pair->given.variables[0]], study->row_count);
    choose_outcome(study, sentence);
    sentence->trend = trend_of(sentence, study->row_count);
    clause_simplify(&sentence->outcome, sentence->condition, sentence->within, study->row_count);
    clause_simplify(&sentence->condition, sentence->outcome, sentence->within, study->row_count);
    orient(study, sentence);
    add_bars(sentence, study->row_count);
}

struct sentences make_sentences(const struct study *study, const struct pairs *pairs)
{
    struct wording wording = {study, pairs, allocate(pairs->count, sizeof *wording.sentences)};
    for (size_t i = 0; i < pairs->count; i++)
        wording.sentences[i] = (struct sentence){.pair = &pairs->at[i], .p_value = NAN};
    parallel_for(pairs->count, make_sentence, &wording);
    return (struct sentences){wording.sentences, pairs->count};
}

void sentences_free(struct sentences *sentences)
{
    for (size_t i = 0; i < sentences->count; i++) {
        free(sentences->at[i].condition.sides);
        free(sentences->at[i].outcome.sides);
        free(sentences->at[i].within.sides);
        free(sentences->at[i].bar_of);
    }
    free(sentences->at);
}
