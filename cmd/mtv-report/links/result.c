#include "mtv-report/links/result.h"

#include "cli/tool.h"
#include "text/condition_fields.h"

#include <math.h>
#include <string.h>

enum { FIELD_GAIN = 3, FIELD_FIGURES, FIELD_TREND = FIELD_FIGURES + 6, FIELD_GROUP, FIELD_FOLD, FIELD_P };

static const struct result_kind KIND = {"links", 1, "mtv-links", false};

static bool field_name(const struct result_line *line, size_t field, const char **name)
{
    if (!field_unescape(line, field))
        return false;
    *name = pool_copy(field_text(line, field));
    return true;
}

static bool field_figures(const struct result_line *line, size_t field, struct outcome_figures *figures)
{
    *figures = (struct outcome_figures){0, NAN, NAN, NAN, NAN};
    return field_count(line, field, 0, UINT32_MAX, &figures->rows) &&
           (figures->rows == 0 || field_share(line, field + 1, &figures->share)) &&
           field_real_or_nan(line, field + 2, &figures->median);
}

/* A later line of one key replaces an earlier one. */
static bool take_condition(const struct result_line *line, size_t field, struct condition *condition)
{
    condition_free(condition);
    return field_condition(line, field, condition);
}

static struct bar *add_bar(struct bars *bars)
{
    RESERVE(bars->at, bars->capacity, bars->count + 1);
    bars->at[bars->count] = (struct bar){.figures = {0, NAN, NAN, NAN, NAN}};
    return &bars->at[bars->count++];
}

static bool take_record(struct links_result *result, const struct result_line *line)
{
    static const char *const trends[] = {"NA", "rises", "falls", NULL};
    static const char *const folds[] = {"NA", "alike", "parallel", NULL};
    RESERVE(result->links, result->capacity, result->count + 1);
    struct link *link = memset(&result->links[result->count++], 0, sizeof *link);
    uint32_t relation = 0;
    uint32_t trend = 0;
    uint32_t fold = 0;
    const bool is_read =
        field_name(line, 0, &link->first) && field_name(line, 1, &link->second) &&
        field_choice(line, 2, relation_names, "a kind of link", &relation) &&
        (relation != RELATION_LINK || (field_weight(line, FIELD_GAIN, &link->gain) &&
                                       field_figures(line, FIELD_FIGURES, &link->plain[0]) &&
                                       field_figures(line, FIELD_FIGURES + 3, &link->plain[1]) &&
                                       field_choice(line, FIELD_TREND, trends, "a trend", &trend) &&
                                       field_count(line, FIELD_GROUP, 0, UINT32_MAX, &link->group) &&
                                       field_choice(line, FIELD_FOLD, folds, "a way to fold", &fold) &&
                                       field_real_or_nan(line, FIELD_P, &link->p_value)));
    link->relation = (enum relation)relation;
    link->trend = (enum trend)trend;
    link->fold = (enum fold)fold;
    return is_read;
}

static bool take_line_of_link(struct link *link, const struct result_line *line)
{
    if (is_key(line, "#if") || is_key(line, "#unless"))
        return take_condition(line, 1, &link->condition);
    if (is_key(line, "#then"))
        return take_condition(line, 1, &link->then);
    if (is_key(line, "#through") && link->through_count < LENGTH(link->through))
        return field_name(line, 1, &link->through[link->through_count++]);
    if (is_key(line, "#within"))
        return field_figures(line, 1, &link->inside[0]) && field_figures(line, 4, &link->inside[1]) &&
               take_condition(line, 7, &link->within);
    if (!is_key(line, "#bar"))
        return true;
    struct bar *bar = add_bar(&link->bars);
    return field_figures(line, 1, &bar->figures) && field_real_or_nan(line, 4, &bar->figures.low) &&
           field_real_or_nan(line, 5, &bar->figures.high) && field_condition(line, 6, &bar->condition);
}

static bool take_line(void *context, const struct result_line *line)
{
    struct links_result *result = context;
    if (is_record(line))
        return take_record(result, line);
    if (is_key(line, "#rows") || is_key(line, "#holdout"))
        return field_count(line, 1, 0, UINT32_MAX,
                           is_key(line, "#rows") ? &result->rows : &result->held_rows);
    if (is_key(line, "#varying"))
        return field_count(line, 1, 0, UINT32_MAX, &result->varying_columns);
    if (is_key(line, "#target") || is_key(line, "#containing"))
        return field_name(line, 1, is_key(line, "#target") ? &result->target : &result->containing);
    if (is_key(line, "#stop"))
        result->stop = MAX(STOP_CONVERGED, field_stop(line, 1));
    if (is_key(line, "#column")) {
        RESERVE(result->columns, result->column_capacity, result->column_count + 1);
        struct column_profile *column = memset(&result->columns[result->column_count++], 0, sizeof *column);
        return field_name(line, 1, &column->name) &&
               field_count(line, 2, 0, result->rows, &column->empty_rows) &&
               field_count(line, 3, 0, UINT32_MAX, &column->value_count);
    }
    if (is_key(line, "#value") && result->column_count > 0) {
        struct bar *bar = add_bar(&result->columns[result->column_count - 1].bars);
        return field_count(line, 1, 0, result->rows, &bar->figures.rows) &&
               field_condition(line, 2, &bar->condition);
    }
    return result->count == 0 || take_line_of_link(&result->links[result->count - 1], line);
}

static void free_bars(struct bars bars)
{
    for (size_t i = 0; i < bars.count; i++)
        condition_free(&bars.at[i].condition);
    free(bars.at);
}

static void release_result(void *thing)
{
    struct links_result *result = thing;
    for (size_t i = 0; i < result->count; i++) {
        condition_free(&result->links[i].condition);
        condition_free(&result->links[i].then);
        condition_free(&result->links[i].within);
        free_bars(result->links[i].bars);
    }
    for (size_t i = 0; i < result->column_count; i++)
        free_bars(result->columns[i].bars);
    free(result->links);
    free(result->columns);
    free(result);
}

struct links_result *read_links(const struct model_text *text)
{
    struct links_result *result = pool_adopt(allocate(1, sizeof *result), release_result);
    struct error error;
    if (!result_parse(text, &KIND, take_line, result, &error))
        die(&error);
    bool is_whole = result->stop != STOP_NONE;
    for (size_t i = 0; i < result->count; i++) {
        const struct link *link = &result->links[i];
        is_whole = is_whole && (link->relation != RELATION_LINK || link->then.column != NULL) &&
                   (link->condition.column != NULL ||
                    (link->relation != RELATION_LINK && link->relation != RELATION_APPLIES));
    }
    if (!is_whole)
        die_input("%s: lines of these links are missing; run mtv-links again, and keep its # lines",
                  text->name);
    return result;
}
