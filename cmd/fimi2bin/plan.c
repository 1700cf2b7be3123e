#include "plan.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

enum { LISTED_MOST = 8 };

void plan_free(struct plan *plan)
{
    for (uint32_t i = 0; i < plan->column_count; i++) {
        free(plan->columns[i].heading);
        free(plan->columns[i].name);
        items_free(plan->columns[i].declared);
    }
    free(plan->columns);
}

void plan_widen(struct plan *plan, uint32_t count)
{
    if (count <= plan->column_count)
        return;
    plan->columns = reallocate(plan->columns, count, sizeof *plan->columns);
    for (; plan->column_count < count; plan->column_count++) {
        char number[16];
        const int length = snprintf(number, sizeof number, "%" PRIu32, plan->column_count + 1);
        plan->columns[plan->column_count] =
            (struct column){.name = duplicate_text(number, (size_t)length), .role = plan->later_role};
    }
}

void plan_set_heading(struct plan *plan, uint32_t column, struct slice heading)
{
    struct column *target = &plan->columns[column];
    target->heading = duplicate_text(heading.text, heading.length);
    if (heading.length > 0) {
        free(target->name);
        target->name = duplicate_text(heading.text, heading.length);
    }
}

uint32_t plan_count(const struct plan *plan, enum role role)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < plan->column_count; i++)
        count += plan->columns[i].role == role;
    return count;
}

uint32_t plan_next(const struct plan *plan, enum role role, uint32_t from)
{
    while (from < plan->column_count && plan->columns[from].role != role)
        from++;
    return MIN(from, plan->column_count);
}

void plan_single_out(struct plan *plan, uint32_t column, enum role role)
{
    for (uint32_t i = 0; i < plan->column_count; i++) {
        if (i != column && plan->columns[i].role == ROLE_ITEMS)
            plan->columns[i].role = role;
    }
    plan->later_role = role;
}

void plan_list(const struct plan *plan, enum role role, struct error *message)
{
    uint32_t listed = 0;
    for (uint32_t i = 0; i < plan->column_count && listed < LISTED_MOST; i++) {
        const struct column *column = &plan->columns[i];
        if (column->role != role)
            continue;
        error_append(message, "%s", listed++ > 0 ? ", " : "");
        if (column->heading != NULL && column->heading[0] != '\0')
            error_append(message, "'%.*s'", SHOWN(slice_of(column->name)));
        else
            error_append(message, "column %" PRIu32, i + 1);
    }
    if (plan_count(plan, role) > listed)
        error_append(message, " and %" PRIu32 " more", plan_count(plan, role) - listed);
}

const char *separator_name(char separator)
{
    switch (separator) {
    case ',':
        return "comma";
    case ';':
        return "semicolon";
    case '\t':
        return "tab";
    case '|':
        return "bar";
    case SEPARATOR_BLANKS:
        return "blank";
    default:
        return "symbol";
    }
}

static void describe_layout(const struct plan *plan, struct error *message)
{
    switch (plan->layout) {
    case LAYOUT_FIMI:
        error_append(message, "fimi%s", plan->has_escapes ? " with escaped names" : "");
        break;
    case LAYOUT_BASKETS:
        error_append(message, "baskets");
        if (plan->list_separator != '\0') {
            error_append(message, " as %s lists in ", separator_name(plan->list_separator));
            plan_list(plan, ROLE_ITEMS, message);
        }
        break;
    case LAYOUT_LONG:
        error_append(message, "long table of ");
        plan_list(plan, ROLE_ITEMS, message);
        error_append(message, " by ");
        plan_list(plan, ROLE_ORDER, message);
        break;
    case LAYOUT_MATRIX:
        error_append(message, "matrix");
        break;
    default:
        error_append(message, "%stable of %" PRIu32 " attribute%s", plan->is_arff ? "ARFF " : "",
                     plan_count(plan, ROLE_ITEMS), plan_count(plan, ROLE_ITEMS) == 1 ? "" : "s");
    }
}

void plan_describe(const struct plan *plan, struct error *message)
{
    describe_layout(plan, message);
    if (plan->layout != LAYOUT_FIMI && !plan->is_arff) {
        if (plan->dialect.separator != SEPARATOR_NONE)
            error_append(message, ", %s-separated", separator_name(plan->dialect.separator));
        error_append(message, "%s", plan->has_header ? ", with header" : ", no header");
    }
}
