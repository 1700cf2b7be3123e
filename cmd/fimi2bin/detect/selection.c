/* The options that name columns: --role and its short forms, and --where. */
#include "fimi2bin/detect/steps.h"

#include "fimi2bin/text/parts.h"

#include <inttypes.h>

/* One option at work. */
struct selector {
    struct recipe *recipe;
    struct error *error;
    uint32_t most; /* the highest number of a column */
    const char *option;
    bool takes_inner;     /* "items.name" may name a key within a column of lists */
    uint32_t first, last; /* the columns last found, from 0; `last` is NO_COLUMN for all later ones */
};

/* "3", "2-5" or "2-". */
static bool parse_numbers(struct selector *selector, struct slice text)
{
    const uint32_t first = slice_count(text);
    text = slice_from(text, slice_digits(text));
    const bool has_dash = slice_starts(text, "-");
    text = slice_from(text, has_dash);
    const bool is_open = has_dash && text.length == 0;
    const uint32_t last = has_dash && !is_open ? slice_count(text) : first;
    selector->first = first - 1;
    selector->last = is_open ? NO_COLUMN : last - 1;
    return text.length == slice_digits(text) && first > 0 && first <= last && last <= selector->most;
}

/* By its heading, short name or cell in the first line. An exact match outranks one in another case. */
static uint32_t find_heading(const struct recipe *recipe, struct slice name)
{
    uint32_t found = NO_COLUMN;
    for (uint32_t i = 0; i < recipe->column_count && recipe->columns[i].heading != NULL; i++) {
        const char *names[] = {recipe->columns[i].heading, recipe->columns[i].name, recipe->columns[i].top};
        for (size_t n = 0; n < LENGTH(names) && names[0][0] != '\0'; n++) {
            if (slice_equals(name, slice_of(names[n])))
                return i;
            found = slice_is(name, names[n]) ? MIN(found, i) : found;
        }
    }
    return found;
}

bool names_target(const struct inquiry *inquiry, bool *has_value)
{
    const struct settings *settings = inquiry->settings;
    const bool is_free = settings->format == FORMAT_UNKNOWN && settings->item == NULL && inquiry->top != NULL;
    const char *target =
        settings->table_if != NULL && is_free && inquiry->body->is_rectangular ? settings->table_if : "";
    for (const char *end = target + strlen(target); end > target; end--, *has_value = true) {
        if (strchr("=<>", *end) != NULL &&
            find_heading(inquiry->recipe, slice_trim(slice_between(target, end))) != NO_COLUMN)
            return true;
    }
    return false;
}

static bool find_columns(struct selector *selector, struct slice name)
{
    struct recipe *recipe = selector->recipe;
    uint32_t headed = find_heading(recipe, name);
    for (size_t dot = name.length; headed == NO_COLUMN && selector->takes_inner && dot-- > 0;) {
        if (name.text[dot] == '.' &&
            (headed = find_heading(recipe, (struct slice){name.text, dot})) != NO_COLUMN) {
            free(recipe->columns[headed].inner);
            recipe->columns[headed].inner = duplicate_text(name.text + dot + 1, name.length - dot - 1);
        }
    }
    const bool is_number = parse_numbers(selector, name);
    if (headed != NO_COLUMN && is_number && !slice_has(name, '-') && selector->first != headed &&
        selector->first < recipe->column_count)
        return FAIL(selector->error,
                    "%s: '%.*s' is ambiguous; write %.*s-%.*s for the column with that number, or %" PRIu32
                    "-%" PRIu32 " for the one with that heading",
                    selector->option, SHOWN(name), SHOWN(name), SHOWN(name), headed + 1, headed + 1);
    if (headed != NO_COLUMN)
        selector->first = selector->last = headed;
    if (headed != NO_COLUMN || is_number) {
        recipe_widen(recipe, (selector->last == NO_COLUMN ? selector->first : selector->last) + 1);
        return true;
    }
    error_set(selector->error, "%s: there is no column '%.*s'; ", selector->option, SHOWN(name));
    if (recipe->header_rows == 0) {
        error_append(selector->error, "count them from 1, or use --header if the first line names them");
        return false;
    }
    error_append(selector->error, "the %" PRIu32 " columns are ", recipe->column_count);
    recipe_list(recipe, ROLES, NULL, selector->error);
    return false;
}

/* ROLE_OPEN is that of --columns. With ROLE_QUESTION, the columns after the first are answers. */
static bool apply(struct selector it, const char *option, const char *list, enum role role)
{
    struct parts parts = {0};
    struct slice name;
    const struct slice text = slice_of(list != NULL ? list : "");
    const bool is_one = find_heading(it.recipe, text) != NO_COLUMN; /* even with a comma */
    bool is_known = true;
    it.option = option;
    it.takes_inner = role == ROLE_QUESTION || role == ROLE_LIST;
    parts_start(&parts, text);
    while (is_known && parts_next(&parts, is_one ? '\0' : ',', &name) &&
           (is_known = find_columns(&it, name))) {
        for (uint32_t i = it.first; i <= MIN(it.last, it.recipe->column_count); i++) {
            recipe_force(it.recipe, i, role, role == ROLE_OPEN ? NULL : reason_stated)->is_chosen =
                it.last != NO_COLUMN;
            role = role == ROLE_QUESTION ? ROLE_ANSWER : role;
        }
    }
    parts_free(&parts);
    return is_known;
}

/* A column that is held to one value would give the same item to all rows. */
static bool apply_conditions(struct selector it, struct texts conditions)
{
    for (size_t i = 0; i < conditions.count; i++) {
        const char *condition = conditions.values[i];
        const char *equals = condition + strcspn(condition, "=");
        for (const char *later = equals; later != NULL; later = strchr(later + 1, '='))
            equals = find_heading(it.recipe, slice_between(condition, later)) != NO_COLUMN ? later : equals;
        if (!find_columns(&it, slice_trim(slice_between(condition, equals))))
            return false;
        if (it.last > it.first)
            return FAIL(it.error, "--where takes one column, not those of '%.200s'", condition);
        struct items **wanted = &it.recipe->columns[it.first].wanted;
        const struct slice value = slice_trim(slice_of(equals + 1));
        *wanted = *wanted != NULL ? *wanted : items_new();
        items_add(*wanted, value.text, value.length);
    }
    for (uint32_t i = 0; i < it.recipe->column_count; i++) {
        const struct column *column = &it.recipe->columns[i];
        if (column->wanted != NULL && items_count(column->wanted) == 1 && !column->is_chosen)
            recipe_give(it.recipe, i, ROLE_IGNORE, "--where holds it to one value");
    }
    return true;
}

bool apply_options(const struct inquiry *inquiry, bool is_ragged)
{
    const struct settings *settings = inquiry->settings;
    struct recipe *recipe = inquiry->recipe;
    const struct selector it = {recipe, inquiry->error, is_ragged ? CELL_LIMIT : recipe->column_count,
                                .option = "--where"};
    const bool is_last = settings->weight != NULL && strcmp(settings->weight, "last") == 0;
    if (settings->columns != NULL)
        recipe_give_rest(recipe, ROLE_IGNORE, reason_left_out);
    bool is_known = apply(it, "--columns", settings->columns, ROLE_OPEN) &&
                    apply(it, "--item", settings->item, ROLE_QUESTION) &&
                    apply(it, "--drop", settings->drop, ROLE_IGNORE) &&
                    apply(it, "--order", settings->order, ROLE_ORDER) &&
                    apply(it, "--weight", is_last ? NULL : settings->weight, ROLE_WEIGHT);
    for (size_t i = 0; i < settings->roles.count && is_known; i++)
        is_known = apply(it, "--role", strchr(settings->roles.values[i], '=') + 1,
                         role_named(settings->roles.values[i]));
    if (!is_known || !apply_conditions(it, settings->conditions))
        return false;
    const bool is_padded = inquiry->body != NULL &&
                           profile_of(inquiry->body, recipe->width - 1)->filled < inquiry->body->row_count;
    recipe->weighs_last = is_last && (is_ragged || is_padded);
    if (is_last && !recipe->weighs_last)
        recipe_force(recipe, recipe->width - 1, ROLE_WEIGHT, reason_stated);
    const uint32_t question = recipe_next(recipe, ROLE_QUESTION, 0);
    if (settings->item != NULL &&
        (question == NO_COLUMN || recipe_count(recipe, ROLE_ANSWER) > 1 || recipe->later.role == ROLE_ANSWER))
        return FAIL(it.error, "--item takes one column or two that no other option names, not '%.200s'",
                    settings->item);
    if (question != NO_COLUMN && recipe_count(recipe, ROLE_ANSWER) == 0)
        recipe->columns[question].role = ROLE_ITEM;
    if (recipe_count(recipe, ROLE_WEIGHT) + recipe->weighs_last > 1)
        return FAIL(it.error, "only one column can be the weight");
    return recipe_count(recipe, ROLE_OPEN) + recipe_count_givers(recipe) + recipe_count(recipe, ROLE_DATE) >
               0 ||
           (is_ragged && recipe->later.role == ROLE_OPEN) ||
           FAIL(it.error, "the options leave no column to take items from");
}
