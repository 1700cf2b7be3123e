#include "mtv-links/study.h"

#include "base/threads.h"
#include "data/cuts.h"
#include "rules/target.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_CUTS = 32, /* ranges of an ordered variable; a sentence chooses among all of the column's */
    LEAST_CUTS = 4,
    LABEL_CAPACITY = 32,
    ROWS_PER_RANGE = 16,
    LEAST_SUPPORT = 3, /* of a plain item: with fewer rows it cannot pay for a link */
};

/* Cuts a column of exact numbers only where the target's rows start and end. */
static void cut_at_target(struct column *column, const uint32_t *sides, uint32_t row_count)
{
    double ends[] = {INFINITY, -INFINITY};
    for (uint32_t row = 0; row < row_count; row++) {
        ends[0] = sides[row] == ITEM_PRESENT ? fmin(ends[0], column->numbers[row]) : ends[0];
        ends[1] = sides[row] == ITEM_PRESENT ? fmax(ends[1], column->numbers[row]) : ends[1];
    }
    const bool is_first = ends[0] == column->values[1].low;
    const bool is_last = ends[1] == column->values[column->count].high;
    ends[1] = nextafter(ends[1], INFINITY);
    free(column->values);
    cut_numbers_at(column, row_count, ends + is_first, 2U - is_first - is_last);
}

/* Returns the target's column, or NO_COLUMN on an error. */
static uint32_t find_target(struct study *study, const struct dataset *dataset, const char *name,
                            struct error *error)
{
    const uint32_t named = columns_find(&study->columns, name);
    struct target target;
    if (named != NO_COLUMN && study->columns.at[named].count >= 2)
        return named;
    if (!target_find(&target, dataset, name, error))
        return NO_COLUMN;
    const uint32_t found = target.attribute; /* the attributes are the first columns */
    const bool is_used = found != NO_ATTRIBUTE && study->columns.at[found].count >= 2;
    uint32_t *sides = target_values(&target, dataset);
    target_free(&target);
    if (!is_used) {
        error_set(error, "'%.200s' is a serial number, which no column tells; choose another target", name);
    } else {
        struct column *column = &study->columns.at[found];
        if (column->numbers != NULL)
            cut_at_target(column, sides, study->row_count);
        study->outcome = allocate(column->count + 1, sizeof *study->outcome);
        for (uint32_t row = 0; row < study->row_count; row++)
            study->outcome[column->codes[row]] = sides[row] == ITEM_PRESENT;
    }
    free(sides);
    return is_used ? found : NO_COLUMN;
}

static void make_gap_column(struct column *gap, const struct column *column, uint32_t row_count)
{
    const uint32_t empty = column->values[CODE_EMPTY].support;
    const struct value values[] = {
        [CODE_ABSENT] = {.support = row_count - empty}, [CODE_PRESENT] = {.support = empty}};
    *gap = (struct column){column->name,
                           COLUMN_ITEM,
                           NO_ATTRIBUTE,
                           CODE_PRESENT,
                           duplicate(values, LENGTH(values), sizeof *values),
                           allocate(row_count, sizeof *gap->codes),
                           NULL};
    for (uint32_t row = 0; row < row_count; row++)
        gap->codes[row] = column->codes[row] == CODE_EMPTY ? CODE_PRESENT : CODE_ABSENT;
}

static void group_values(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct study *study = context;
    struct variable *variable = &study->variables[index];
    const struct column *column = variable->column;
    const bool is_ordered = column_is_ordered(column);
    const uint32_t most =
        is_ordered ? MIN(MOST_CUTS, MAX(LEAST_CUTS, study->row_count / ROWS_PER_RANGE)) : MOST_LINES;
    variable->groups = allocate(column->count + 1, sizeof *variable->groups);
    variable->axis = (struct axis){column_group(column, most, variable->groups), is_ordered,
                                   !is_ordered && column->count > most};
    if (index == study->target && study->outcome != NULL) {
        variable->axis = (struct axis){2, is_ordered, false};
        for (uint32_t code = 1; code <= column->count; code++)
            variable->groups[code] = study->outcome[code] == study->outcome[1] ? 1 : 2;
    }
    variable->codes = allocate(study->row_count, sizeof *variable->codes);
    for (uint32_t row = 0; row < study->row_count; row++)
        variable->codes[row] = (uint8_t)variable->groups[column->codes[row]];
}

/* A target is told of every column, also of one that says the same as another. */
static void list_variables(struct study *study, uint32_t target)
{
    const uint32_t count = study->columns.count;
    study->variables = allocate(2 * (size_t)count, sizeof *study->variables);
    study->variable_of = allocate(count, sizeof *study->variable_of);
    study->gaps = allocate(count, sizeof *study->gaps);
    for (uint32_t i = 0; i < count; i++) {
        const struct column *column = &study->columns.at[i];
        const struct standing *standing = &study->structure.standings[i];
        const bool is_used = column->count >= 2 && (!standing->is_left_out || target != NO_COLUMN);
        study->variable_of[i] = is_used ? study->count : NO_VARIABLE;
        if (is_used)
            study->variables[study->count++] = (struct variable){.column = column, .source = i};
        if (standing->has_own_gaps && i != target) {
            make_gap_column(&study->gaps[i], column, study->row_count);
            study->variables[study->count++] =
                (struct variable){.column = &study->gaps[i], .source = i, .is_gap = true};
        }
    }
    study->target = target == NO_COLUMN ? NO_VARIABLE : study->variable_of[target];
    parallel_for(study->count, group_values, study);
}

void label_codes(struct columns *columns)
{
    for (struct column *column = columns->at; column < columns->at + columns->count; column++) {
        if (column->numbers == NULL || !column_names_codes(column))
            continue;
        /* The labels follow the values in one block. */
        column->values =
            reallocate(column->values, column->count + 1, sizeof *column->values + LABEL_CAPACITY);
        char *label = (char *)(column->values + column->count + 1);
        for (uint32_t code = 1; code <= column->count; code++, label += LABEL_CAPACITY) {
            (void)snprintf(label, LABEL_CAPACITY, "%.15g", column->values[code].low);
            column->values[code].label = label;
        }
        column->kind = COLUMN_WORDS;
        column->numbers = NULL;
    }
}

bool study_prepare(struct study *study, const struct dataset *dataset, const char *target,
                   struct error *error)
{
    *study = (struct study){.row_count = dataset->row_count};
    if (!columns_make(&study->columns, dataset, target != NULL ? 0 : LEAST_SUPPORT, error))
        return false;
    label_codes(&study->columns);
    const uint32_t kept = target == NULL ? NO_COLUMN : find_target(study, dataset, target, error);
    if (target != NULL && kept == NO_COLUMN)
        return false;
    study->structure = structure_find(&study->columns, kept);
    list_variables(study, kept);
    const double others = MAX(study->count, 2) - 1;
    /* Whoever names a target expects links, so they cost two bits less. */
    study->price = target != NULL ? log2(others + 1) - 1 : log2(others * (others + 1) / 2) + 1;
    return true;
}

bool study_fixes(const struct study *study, uint32_t one, uint32_t other)
{
    const struct variable *first = &study->variables[one];
    const struct variable *second = &study->variables[other];
    return !first->is_gap && !second->is_gap &&
           structure_fixes(&study->structure, first->source, second->source);
}

void study_free(struct study *study)
{
    for (uint32_t i = 0; i < study->count; i++) {
        free(study->variables[i].groups);
        free(study->variables[i].codes);
    }
    columns_free(&(struct columns){study->gaps, study->columns.count, study->row_count});
    free(study->variables);
    free(study->variable_of);
    free(study->outcome);
    structure_free(&study->structure);
    columns_free(&study->columns);
}
