#include "data/structure/structure.h"

#include "data/structure/fixes.h"
#include "data/structure/gaps.h"

#include <math.h>
#include <string.h>

enum { SPARE_EVIDENCE = 10 };

const char *const relation_names[] = {"link", "same", "fixes", "applies", "empty", NULL};

/* Of two columns that say the same, the one with fewer gaps is kept, or else the one with longer labels: a
 * town's name rather than its code. */
static double merit(const struct column *column)
{
    double letters = 0;
    for (uint32_t code = 1; code <= column->count && column->numbers == NULL; code++)
        letters += (double)strlen(column->values[code].label);
    return letters / (letters + 1) - column->values[CODE_EMPTY].support;
}

static void leave_out_copies(struct structure *structure, const struct columns *columns)
{
    struct standing *standings = structure->standings;
    for (uint32_t column = 0; column < columns->count; column++) {
        uint32_t best = column;
        for (uint32_t i = 0; i < standings[column].fixed.count && column != structure->kept; i++) {
            const uint32_t other = standings[column].fixed.at[i];
            if (other == structure->kept || standings[other].is_left_out ||
                !structure_fixes(structure, other, column))
                continue;
            const double lead = merit(&columns->at[other]) - merit(&columns->at[best]);
            best = lead > 0 || (lead == 0 && other < best) ? other : best;
        }
        standings[column].is_left_out = best != column;
        if (best != column)
            structure_add(structure, RELATION_SAME, best, column);
    }
}

static bool is_implied(const struct structure *structure, uint32_t first, uint32_t second)
{
    const struct indices fixed = structure->standings[first].fixed;
    for (uint32_t i = 0; i < fixed.count; i++) {
        const uint32_t between = fixed.at[i];
        if (structure_fixes(structure, between, second) && !structure_fixes(structure, between, first) &&
            !structure_fixes(structure, second, between))
            return true;
    }
    return false;
}

static bool is_listed(const struct structure *structure, size_t count, uint32_t one, uint32_t other)
{
    for (const struct restatement *at = structure->at; at != NULL && at < structure->at + count; at++) {
        if ((at->first == one && at->second == other) || (at->first == other && at->second == one))
            return true;
    }
    return false;
}

static void list_fixes(struct structure *structure)
{
    const size_t others = structure->count;
    for (uint32_t first = 0; first < structure->column_count; first++) {
        const struct standing *standing = &structure->standings[first];
        for (uint32_t i = 0; i < standing->fixed.count && !standing->is_left_out; i++) {
            const uint32_t second = standing->fixed.at[i];
            if (!structure->standings[second].is_left_out && !structure_fixes(structure, second, first) &&
                !is_implied(structure, first, second) && !is_listed(structure, others, first, second))
                structure_add(structure, RELATION_FIXES, first, second);
        }
    }
}

struct structure structure_find(struct columns *columns, uint32_t kept)
{
    const double pairs = (double)columns->count * columns->count / 2;
    struct structure structure = {.standings = allocate(columns->count, sizeof *structure.standings),
                                  .column_count = columns->count,
                                  .kept = kept,
                                  .evidence = 2 * log2(pairs + 1) + SPARE_EVIDENCE};
    find_fixed_columns(&structure, columns);
    leave_out_copies(&structure, columns);
    explain_gaps(&structure, columns);
    list_fixes(&structure);
    return structure;
}

void structure_free(struct structure *structure)
{
    for (size_t i = 0; i < structure->count; i++)
        condition_free(&structure->at[i].unless);
    for (uint32_t column = 0; column < structure->column_count; column++)
        free(structure->standings[column].fixed.at);
    free(structure->standings);
    free(structure->at);
}
