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

/* A tick-box cannot be empty. It does not apply where other questions do not, if nobody there ticks it. */
static void add_unticked(struct structure *structure, const struct columns *columns, size_t index)
{
    const uint32_t leader = structure->at[index].first;
    bool *skips =
        memset(allocate(columns->row_count, sizeof *skips), true, columns->row_count * sizeof *skips);
    condition_narrow(&structure->at[index].unless, columns, skips);
    bool *chosen = allocate(columns->at[leader].count + 1, sizeof *chosen);
    struct indices rows = {allocate(columns->row_count, sizeof *rows.at), 0};
    for (uint32_t row = 0; row < columns->row_count; row++) {
        chosen[columns->at[leader].codes[row]] |= skips[row];
        if (skips[row])
            indices_push(&rows, row);
    }
    for (uint32_t i = 0; i < columns->count; i++) {
        const struct column *box = &columns->at[i];
        if (box->kind != COLUMN_ITEM || i == leader || i == structure->kept)
            continue;
        const double share = (double)box->values[CODE_PRESENT].support / columns->row_count;
        double allowed = STRAY_SHARE * share * rows.count;
        for (uint32_t j = 0; j < rows.count && allowed >= 0; j++)
            allowed -= box->codes[rows.at[j]] == CODE_PRESENT;
        if (allowed >= 0 && -log2(1 - share) * rows.count >= structure->evidence / 2) {
            struct restatement *added = structure_add(structure, RELATION_APPLIES, leader, i);
            added->unless = condition_of_values(&columns->at[leader], chosen);
            added->has_mark = true;
        }
    }
    free(rows.at);
    free(chosen);
    free(skips);
}

static void list_unticked(struct structure *structure, const struct columns *columns)
{
    const bool has_boxes = columns->count > 0 && columns->at[columns->count - 1].kind == COLUMN_ITEM;
    bool *is_tried = allocate(columns->count, sizeof *is_tried);
    for (size_t i = 0, count = has_boxes ? structure->count : 0; i < count; i++) {
        const uint32_t leader = structure->at[i].first;
        if (structure->at[i].relation == RELATION_APPLIES && !is_tried[leader]) {
            is_tried[leader] = true;
            add_unticked(structure, columns, i);
        }
    }
    free(is_tried);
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
    for (size_t i = 0; i < count; i++) {
        const struct restatement *at = &structure->at[i];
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
    list_unticked(&structure, columns);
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
