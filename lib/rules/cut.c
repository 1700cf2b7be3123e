#include "rules/cut.h"

#include "base/memory.h"
#include "base/number.h"
#include "data/items.h"
#include "data/ranges.h"
#include "text/fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const comparison_signs[] = {">=", "<", "<=", ">", NULL};

static bool holds(struct cut cut, double number)
{
    if (number == cut.number)
        return cut.comparison == AT_LEAST || cut.comparison == AT_MOST;
    return cut.comparison == AT_LEAST || cut.comparison == ABOVE ? number > cut.number : number < cut.number;
}

enum truth cut_holds(struct cut cut, struct bounds bounds)
{
    if (holds(cut, bounds.low) != holds(cut, bounds.high))
        return TRUTH_OPEN;
    return holds(cut, bounds.low) ? TRUTH_YES : TRUTH_NO;
}

struct bounds bounds_of_value(const char *item, const char *column)
{
    const char *label = value_label(item, column);
    struct written_range range;
    if (parse_real(label, &range.low)) /* also 1e-5 and 007 */
        return (struct bounds){range.low, range.low};
    return range_parse(label, &range) ? (struct bounds){range.low, range.high} : (struct bounds){NAN, NAN};
}

char *cut_name(const char *column, struct cut cut)
{
    const size_t size = strlen(column) + sizeof ">=-1.23456789012345e-308";
    char *name = allocate(size, 1);
    (void)snprintf(name, size, "%s%s%.15g", column, comparison_signs[cut.comparison], cut.number + 0.0);
    return name;
}

bool cut_parse(const char *text, struct cut *cut)
{
    for (cut->comparison = AT_LEAST; cut->comparison <= ABOVE; cut->comparison++) {
        const char *sign = comparison_signs[cut->comparison];
        const char *rest = starts_with(text, sign) ? text + strlen(sign) : "";
        if (parse_real(rest + strspn(rest, " "), &cut->number))
            return true;
    }
    return false;
}
