#include "data/structure/fixes.h"

#include "base/halt.h"
#include "base/threads.h"

#include <math.h>
#include <string.h>

/* The code of the second column that most rows with one value of the first have, by Boyer and Moore's vote.
 */
struct vote {
    uint32_t code, lead;
};

struct fixing {
    struct structure *structure;
    const struct columns *columns;
    uint32_t *unusual; /* by column: the rows with any value but its most common */
};

/* False as soon as more than `most` rows are known to go against the vote. */
static bool hold_vote(const struct column *first, const struct column *second, uint32_t row_count,
                      double most, struct vote *votes)
{
    memset(votes, 0, (first->count + 1) * sizeof *votes);
    uint32_t left = (uint32_t)most + 1;
    for (uint32_t row = 0; row < row_count && left > 0; row++) {
        struct vote *vote = &votes[first->codes[row]];
        const uint32_t code = second->codes[row];
        if (vote == votes || code == CODE_EMPTY)
            continue;
        vote->code = vote->lead == 0 ? code : vote->code;
        const bool agrees = vote->code == code;
        vote->lead = agrees ? vote->lead + 1 : vote->lead - 1;
        left -= !agrees;
    }
    return left > 0;
}

/* The rows that go against the vote must be few among those that could have. A value's first row cannot, and
 * neither does a row whose value is the one that nearly all have. */
static bool vote_holds(const struct fixing *fixing, const struct column *first, const struct column *second,
                       struct vote *votes)
{
    uint32_t *supports = allocate(second->count + 1, sizeof *supports);
    uint32_t rows = 0;
    uint32_t strays = 0;
    uint32_t most = 0;
    for (uint32_t row = 0; row < fixing->columns->row_count; row++) {
        const uint32_t code = second->codes[row];
        if (first->codes[row] == CODE_EMPTY || code == CODE_EMPTY)
            continue;
        rows++;
        strays += votes[first->codes[row]].code != code;
        supports[code]++;
        most = MAX(most, supports[code]);
    }
    free(supports);
    double repeats = rows;
    for (uint32_t code = 1; code <= first->count; code++)
        repeats -= votes[code].code != CODE_EMPTY;
    const double could = repeats * (rows - most) / MAX(rows, 1);
    return could >= fixing->structure->evidence && strays <= STRAY_SHARE * could;
}

static int sign_of(double number)
{
    return (number > 0) - (number < 0);
}

/* True if two columns of numbers put the rows in one order, or in opposite ones, as two scales of temperature
 * do. Each row of the first half is compared with one of the second. */
static bool rank_alike(const struct fixing *fixing, const double *first, const double *second)
{
    const uint32_t half = fixing->columns->row_count / 2;
    const double share =
        STRAY_SHARE / 4; /* a stray row is in one pair, but close numbers disagree seldom too */
    uint32_t pairs = 0;
    uint32_t against[2] = {0, 0}; /* the same order, the opposite one */
    for (uint32_t row = 0; row < half && MIN(against[0], against[1]) <= share * half; row++) {
        const double one = first[row] - first[row + half];
        const double other = second[row] - second[row + half];
        if (isnan(one) || isnan(other) || (one == 0 && other == 0))
            continue;
        pairs++;
        against[0] += sign_of(one) != sign_of(other);
        against[1] += sign_of(one) != -sign_of(other);
    }
    return pairs >= fixing->structure->evidence && MIN(against[0], against[1]) <= share * pairs;
}

static void find_fixed_by(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct fixing *fixing = context;
    const struct columns *columns = fixing->columns;
    const struct column *first = &columns->at[index];
    struct indices *fixed = &fixing->structure->standings[index].fixed;
    struct vote *votes = allocate(first->count + 1, sizeof *votes);
    size_t capacity = 0;
    for (uint32_t other = 0; other < columns->count && halt_requested() == HALT_NONE; other++) {
        const struct column *second = &columns->at[other];
        if (other == index || fixing->unusual[other] < fixing->structure->evidence)
            continue;
        const bool fixes =
            first->numbers != NULL && second->numbers != NULL
                ? rank_alike(fixing, first->numbers, second->numbers)
                : hold_vote(first, second, columns->row_count, STRAY_SHARE * fixing->unusual[other], votes) &&
                      vote_holds(fixing, first, second, votes);
        if (fixes) {
            RESERVE(fixed->at, capacity, fixed->count + 1);
            indices_push(fixed, other);
        }
    }
    free(votes);
}

void find_fixed_columns(struct structure *structure, const struct columns *columns)
{
    struct fixing fixing = {structure, columns, allocate(columns->count, sizeof *fixing.unusual)};
    for (uint32_t i = 0; i < columns->count; i++) {
        const struct column *column = &columns->at[i];
        uint32_t most = 0;
        for (uint32_t code = 1; code <= column->count; code++)
            most = MAX(most, column->values[code].support);
        fixing.unusual[i] = columns->row_count - column->values[CODE_EMPTY].support - most;
    }
    if (columns->row_count > structure->evidence)
        parallel_for(columns->count, find_fixed_by, &fixing);
    free(fixing.unusual);
}
