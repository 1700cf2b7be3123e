#include "text/condition_fields.h"

#include "base/memory.h"
#include "text/fields.h"

#include <math.h>
#include <string.h>

/* By enum condition_kind. */
static const char *const FORMS[] = {"values", "lowest", "middle", "highest", "range",
                                    "empty",  "filled", "absent", "present", NULL};

void write_condition(struct output *output, const struct condition *condition)
{
    output_char(output, '\t');
    write_name(output, condition->column);
    output_format(output, "\t%s", FORMS[condition->kind]);
    if (condition->kind == CONDITION_RANGE) {
        write_exact(output, isfinite(condition->from) ? condition->from : NAN);
        write_exact(output, isfinite(condition->below) ? condition->below : NAN);
        write_exact(output, condition->only);
    } else if (condition_has_labels(condition)) {
        output_char(output, '\t');
        output_count(output, condition->count);
    }
    for (uint32_t i = 0; i < condition->count + condition->other_count; i++) {
        output_char(output, '\t');
        write_name(output, condition->labels[i]);
    }
    output_char(output, '\n');
}

static bool field_labels(const struct result_line *line, size_t field, struct condition *condition)
{
    const size_t fields = line->count - MIN(line->count, field + 1);
    uint64_t count = 0;
    if (!field_count(line, field, 1, MIN(fields, CODE_LIMIT), &count))
        return false;
    const size_t kept = fields <= count + MOST_NAMED ? fields : (size_t)count;
    condition->labels = allocate(kept, sizeof *condition->labels);
    condition->count = (uint32_t)count;
    condition->other_count = (uint32_t)(kept - count);
    for (size_t i = 0; i < kept; i++) {
        if (!unescape_name(line->fields[field + 1 + i], line->error))
            return false;
        condition->labels[i] =
            duplicate_text(line->fields[field + 1 + i], strlen(line->fields[field + 1 + i]));
    }
    return true;
}

bool field_condition(const struct result_line *line, size_t field, struct condition *condition)
{
    *condition = (struct condition){0};
    uint32_t kind = 0;
    if (!field_unescape(line, field) || !field_choice(line, field + 1, FORMS, "a form of condition", &kind))
        return false;
    *condition = condition_of_kind(field_text(line, field), (enum condition_kind)kind);
    if (kind != CONDITION_RANGE)
        return !condition_has_labels(condition) || field_labels(line, field + 2, condition);
    return (field_is_unknown(line, field + 2) || field_real(line, field + 2, &condition->from)) &&
           (field_is_unknown(line, field + 3) || field_real(line, field + 3, &condition->below)) &&
           field_real_or_nan(line, field + 4, &condition->only);
}
