#include "data/condition.h"

#include "base/memory.h"
#include "data/ranges.h"

#include <math.h>
#include <string.h>

struct condition condition_of_kind(const char *column, enum condition_kind kind)
{
    return (struct condition){.kind = kind,
                              .column = duplicate_text(column, strlen(column)),
                              .from = -INFINITY,
                              .below = INFINITY,
                              .only = NAN};
}

/* By the alphabet, but 20 before 120. */
static int compare_labels(const void *left, const void *right)
{
    const char *a = *(char *const *)left;
    const char *b = *(char *const *)right;
    const size_t digits[] = {strspn(a, "0123456789"), strspn(b, "0123456789")};
    return digits[0] != digits[1] ? (digits[0] > digits[1]) - (digits[0] < digits[1]) : strcmp(a, b);
}

static uint32_t copy_labels(const struct column *column, const bool *chosen, bool wanted, char **labels)
{
    uint32_t count = 0;
    for (uint32_t code = 1; code <= column->count; code++) {
        const struct value *value = &column->values[code];
        if (chosen[code] == wanted && value->support > 0)
            labels[count++] = duplicate_text(value->label, strlen(value->label));
    }
    if (!column_is_ordered(column))
        qsort((void *)labels, count, sizeof *labels, compare_labels);
    return count;
}

struct condition condition_of_values(const struct column *column, const bool *chosen)
{
    if (column->kind == COLUMN_ITEM)
        return condition_of_kind(column->name, chosen[CODE_PRESENT] ? CONDITION_PRESENT : CONDITION_ABSENT);
    uint32_t first = 0;
    uint32_t last = 0;
    uint32_t others = 0;
    for (uint32_t code = 1; code <= column->count; code++) {
        first = first == 0 && chosen[code] ? code : first;
        last = chosen[code] ? code : last;
        others += !chosen[code] && column->values[code].support > 0;
    }
    const struct value *values = column->values;
    struct condition condition = condition_of_kind(column->name, CONDITION_VALUES);
    if (column->kind == COLUMN_NUMBERS) {
        condition.kind = CONDITION_RANGE;
        condition.from = values[first].from;
        condition.below = last < column->count ? values[last + 1].from : INFINITY;
        condition.only = values[first].low == values[last].high ? values[first].low : NAN;
        return condition;
    }
    if (column->kind == COLUMN_GRADES && first < last)
        condition.kind = first == 1             ? CONDITION_LOWEST
                         : last < column->count ? CONDITION_MIDDLE
                                                : CONDITION_HIGHEST;
    condition.labels = allocate(column->count, sizeof *condition.labels);
    condition.count = copy_labels(column, chosen, true, condition.labels);
    if (others <= MOST_NAMED)
        condition.other_count = copy_labels(column, chosen, false, condition.labels + condition.count);
    return condition;
}

void condition_free(struct condition *condition)
{
    for (uint32_t i = 0; i < condition->count + condition->other_count; i++)
        free(condition->labels[i]);
    free(condition->labels);
    free(condition->column);
    *condition = (struct condition){0};
}

/* `label` is NULL for a row with no value, and "" for an exact number. */
static bool admits(const struct condition *condition, const char *label)
{
    struct written_range range;
    if (condition->kind == CONDITION_EMPTY || condition->kind == CONDITION_FILLED)
        return (label == NULL) == (condition->kind == CONDITION_EMPTY);
    if (condition->kind == CONDITION_ABSENT || condition->kind == CONDITION_PRESENT)
        return (label != NULL && strcmp(label, "yes") == 0) == (condition->kind == CONDITION_PRESENT);
    if (label != NULL && condition->kind == CONDITION_RANGE)
        return range_parse(label, &range) && range.low >= condition->from && range.high < condition->below;
    for (uint32_t i = 0; label != NULL && i < condition->count; i++) {
        if (strcmp(label, condition->labels[i]) == 0)
            return true;
    }
    return false;
}

void condition_narrow(const struct condition *condition, const struct columns *columns, bool *matches)
{
    const uint32_t found = columns_find(columns, condition->column);
    if (found == NO_COLUMN) {
        if (!admits(condition, NULL))
            memset(matches, false, columns->row_count * sizeof *matches);
        return;
    }
    const struct column *column = &columns->at[found];
    if (condition->kind == CONDITION_RANGE && column->numbers != NULL) {
        for (uint32_t row = 0; row < columns->row_count; row++)
            matches[row] &=
                column->numbers[row] >= condition->from && column->numbers[row] < condition->below;
        return;
    }
    bool *admitted = allocate(column->count + 1, sizeof *admitted);
    admitted[CODE_EMPTY] = admits(condition, NULL);
    for (uint32_t code = 1; code <= column->count; code++)
        admitted[code] = admits(condition, column->numbers != NULL ? "" : column->values[code].label);
    for (uint32_t row = 0; row < columns->row_count; row++)
        matches[row] &= admitted[column->codes[row]];
    free(admitted);
}
