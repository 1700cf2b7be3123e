#include "detect_steps.h"

#include "base/memory.h"

#include <inttypes.h>

#define NO_COLUMN UINT32_MAX

enum {
    ORDERS_LEAST = 5,       /* fewer distinct keys are categories */
    NEW_PAIRS_PERCENT = 75, /* an order seldom lists an item twice, but a table repeats its pairs */
    KEY_COLUMNS_MOST = 32,  /* that are tried by their values */
};

/* The best column for one purpose, by the headings. */
struct pick {
    uint32_t column;
    enum meaning meaning;
    bool is_tied;
};

static bool is_free(const struct evidence *evidence, uint32_t column)
{
    return plan_role(evidence->plan, column) == ROLE_ITEMS &&
           body_profile(&evidence->body, column)->filled > 0;
}

static struct pick pick_by_heading(const struct evidence *evidence, bool (*serves)(enum meaning),
                                   uint32_t taken)
{
    struct pick pick = {NO_COLUMN, MEANS_NOTHING, false};
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        const enum meaning meaning = column_meaning(evidence, column);
        if (is_free(evidence, column) && column != taken && serves(meaning) && meaning >= pick.meaning)
            pick = (struct pick){column, meaning, meaning == pick.meaning};
    }
    return pick;
}

static uint32_t count_pairs(const struct body *body, uint32_t one, uint32_t other)
{
    struct items *pairs = items_new();
    for (uint32_t row = body->first; row < body->sample->row_count; row++) {
        const uint32_t pair[] = {sample_cell(body->sample, row, one), sample_cell(body->sample, row, other)};
        items_add(pairs, (const char *)pair, sizeof pair);
    }
    const uint32_t count = items_count(pairs);
    items_free(pairs);
    return count;
}

/* True if the column tells apart the lines of one order. */
static bool varies_within(const struct body *body, uint32_t order, uint32_t column)
{
    const uint32_t orders = body_profile(body, order)->distinct;
    const uint32_t pairs = count_pairs(body, order, column);
    return pairs > orders && reaches(pairs, body->row_count, NEW_PAIRS_PERCENT) &&
           reaches(pairs - orders, body->row_count - orders, 50);
}

static bool has_repeats(const struct body *body, uint32_t column)
{
    return body_profile(body, column)->distinct < body_profile(body, column)->filled;
}

static bool is_key_shaped(const struct profile *profile)
{
    return reaches(profile->kinds[CELL_INTEGER] + profile->kinds[CELL_CODE], profile->filled, 95);
}

/* Equal values stand together, as the lines of an order mostly do. */
static bool is_grouped(const struct body *body, uint32_t column)
{
    const struct profile *profile = body_profile(body, column);
    return body->row_count >= FEW_ROWS && profile->filled == body->row_count &&
           profile->distinct >= ORDERS_LEAST && reaches(profile->distinct, profile->runs, 90) &&
           !reaches(profile->distinct, profile->filled, 85);
}

static bool is_text(const struct profile *profile)
{
    return reaches(profile->kinds[CELL_WORDS] + profile->kinds[CELL_CODE], profile->filled, 50);
}

/* The one other column, or the one that has names and varies within an order. */
static uint32_t item_by_values(const struct evidence *evidence, uint32_t order, uint32_t *candidates)
{
    const bool is_only_other =
        plan_count(evidence->plan, ROLE_ITEMS) - (plan_role(evidence->plan, order) == ROLE_ITEMS) == 1;
    uint32_t found = NO_COLUMN;
    *candidates = 0;
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        if (column != order && plan_role(evidence->plan, column) == ROLE_ITEMS &&
            (is_only_other || (is_text(body_profile(&evidence->body, column)) &&
                               varies_within(&evidence->body, order, column)))) {
            found = column;
            ++*candidates;
        }
    }
    return *candidates == 1 ? found : NO_COLUMN;
}

/* The first grouped column within whose groups the item, or else some column of names, varies. */
static uint32_t order_by_values(const struct evidence *evidence, uint32_t item)
{
    const struct body *body = &evidence->body;
    for (uint32_t column = 0; column < MIN(evidence->plan->column_count, KEY_COLUMNS_MOST); column++) {
        if (column == item || !is_free(evidence, column) || !is_grouped(body, column) ||
            !is_key_shaped(body_profile(body, column)))
            continue;
        uint32_t candidates = 0;
        const uint32_t other = item != NO_COLUMN ? item : item_by_values(evidence, column, &candidates);
        if (other != NO_COLUMN ? varies_within(body, column, other) : candidates > 0)
            return column;
    }
    return NO_COLUMN;
}

static enum finding take_long(const struct evidence *evidence, uint32_t order, uint32_t item)
{
    evidence->plan->columns[order].role = ROLE_ORDER;
    plan_single_out(evidence->plan, item, ROLE_UNUSED);
    evidence->plan->layout = LAYOUT_LONG;
    return FOUND;
}

static enum finding ask(const struct evidence *evidence, const char *options, struct error *error)
{
    const bool is_stated = evidence->settings->layout == LAYOUT_LONG;
    error_set(error, "%s a long table, an item a line; name its %s among ",
              is_stated ? "this is" : "this may be", options);
    plan_list(evidence->plan, ROLE_ITEMS, error);
    error_append(error, "%s", is_stated ? "" : ", or choose another --format");
    return REFUSED;
}

static uint32_t stated_item(const struct evidence *evidence)
{
    const struct plan *plan = evidence->plan;
    for (uint32_t column = 0; column < plan->column_count && evidence->settings->item != NULL; column++) {
        if (plan->columns[column].role == ROLE_ITEMS && plan->columns[column].is_chosen)
            return column;
    }
    return NO_COLUMN;
}

static bool has_dates(const struct evidence *evidence)
{
    for (uint32_t column = 0; column < evidence->plan->column_count; column++) {
        const struct profile *profile = body_profile(&evidence->body, column);
        if (is_free(evidence, column) && (column_meaning(evidence, column) == MEANS_TIME ||
                                          reaches(profile->kinds[CELL_DATE], profile->filled, 90)))
            return true;
    }
    return false;
}

/* Given that the file is long, finds the columns that the options leave open. */
static enum finding complete(const struct evidence *evidence, struct error *error)
{
    const struct plan *plan = evidence->plan;
    const struct pick named_item = pick_by_heading(evidence, means_item, NO_COLUMN);
    uint32_t item = stated_item(evidence);
    if (item == NO_COLUMN && !named_item.is_tied)
        item = named_item.column;
    uint32_t order = plan_next(plan, ROLE_ORDER, 0);
    if (order == plan->column_count) {
        const struct pick named = pick_by_heading(evidence, means_key, item);
        const bool is_pair = plan_count(plan, ROLE_ITEMS) == 2;
        if (named.column != NO_COLUMN && has_repeats(&evidence->body, named.column) &&
            (named.meaning == MEANS_PERSON && has_dates(evidence)))
            return ask(evidence, "--order (a person, or a person and a date)", error);
        if (named.is_tied && !is_pair)
            return ask(evidence, "--order", error);
        const bool is_usable = named.column != NO_COLUMN && !named.is_tied &&
                               (is_pair || has_repeats(&evidence->body, named.column));
        order = is_usable ? named.column : order_by_values(evidence, item);
        if (order == NO_COLUMN && is_pair)
            order = plan_next(plan, ROLE_ITEMS, plan_next(plan, ROLE_ITEMS, 0) == item ? item + 1 : 0);
    }
    if (order == NO_COLUMN)
        return ask(evidence, item == NO_COLUMN ? "--order and --item" : "--order", error);
    uint32_t candidates = 0;
    if (item == NO_COLUMN)
        item = item_by_values(evidence, order, &candidates);
    return item == NO_COLUMN ? ask(evidence, "--item", error) : take_long(evidence, order, item);
}

/* Two columns that the headings do not explain. */
static enum finding judge_pair(const struct evidence *evidence, struct error *error)
{
    const struct body *body = &evidence->body;
    uint32_t order = plan_next(evidence->plan, ROLE_ITEMS, 0);
    uint32_t item = plan_next(evidence->plan, ROLE_ITEMS, order + 1);
    if (order_by_values(evidence, NO_COLUMN) == item ||
        (is_key_shaped(body_profile(body, item)) && !is_key_shaped(body_profile(body, order)) &&
         !is_grouped(body, order))) {
        item = order;
        order = plan_next(evidence->plan, ROLE_ITEMS, item + 1);
    }
    const struct profile *keys = body_profile(body, order);
    const struct profile *names = body_profile(body, item);
    if (body->row_count < FEW_ROWS || keys->distinct < ORDERS_LEAST || !has_repeats(body, order) ||
        !varies_within(body, order, item) || reaches(names->kinds[CELL_NUMBER], names->filled, 10) ||
        reaches(keys->kinds[CELL_NUMBER], keys->filled, 10))
        return NOT_FOUND;
    const bool has_header = evidence->header >= HEADER_LIKELY;
    const struct pattern pattern = body_pattern(body, evidence->plan);
    const bool are_apart = !reaches(pattern.wandering, pattern.cells, 5);
    const bool is_key = is_key_shaped(keys) && (names->kinds[CELL_WORDS] > 0 || has_header);
    if (is_grouped(body, order) && (is_key || (has_header && are_apart)))
        return take_long(evidence, order, item);
    if (is_grouped(body, order) ||
        (are_apart && (has_header || is_key_shaped(keys)) &&
         evidence->plan->dialect.separator != SEPARATOR_BLANKS) ||
        (are_apart && is_key))
        return ambiguous(error, "a long table, an order and an item a line (--format long)",
                         "rows of two (--format table, baskets or fimi)");
    return NOT_FOUND;
}

/* The headings show a long table if they name a key and an item, or an order that has several lines. */
static bool headings_say_long(const struct evidence *evidence)
{
    const struct body *body = &evidence->body;
    const struct pick item = pick_by_heading(evidence, means_item, NO_COLUMN);
    const struct pick key = pick_by_heading(evidence, means_key, NO_COLUMN);
    const bool is_pair = plan_count(evidence->plan, ROLE_ITEMS) == 2;
    if (key.column == NO_COLUMN)
        return item.column != NO_COLUMN && is_pair &&
               varies_within(
                   body,
                   plan_next(evidence->plan, ROLE_ITEMS,
                             plan_next(evidence->plan, ROLE_ITEMS, 0) == item.column ? item.column + 1 : 0),
                   item.column);
    if (item.column != NO_COLUMN)
        return is_pair || (has_repeats(body, key.column) &&
                           (key.meaning == MEANS_ORDER || varies_within(body, key.column, item.column)));
    const struct profile *keys = body_profile(body, key.column);
    uint32_t candidates = 0;
    const uint32_t other = item_by_values(evidence, key.column, &candidates);
    if (is_pair)
        return key.meaning == MEANS_ORDER ? has_repeats(body, key.column)
                                          : varies_within(body, key.column, other);
    return key.meaning == MEANS_ORDER && is_key_shaped(keys) && !reaches(keys->distinct, keys->filled, 70) &&
           keys->distinct >= ORDERS_LEAST;
}

enum finding find_long(const struct evidence *evidence, struct error *error)
{
    if (evidence->settings->layout == LAYOUT_LONG || evidence->settings->item != NULL)
        return complete(evidence, error);
    const uint32_t columns = plan_count(evidence->plan, ROLE_ITEMS);
    if (columns < 2 || !evidence->body.is_rectangular)
        return NOT_FOUND;
    if (headings_say_long(evidence))
        return complete(evidence, error);
    if (columns == 2)
        return judge_pair(evidence, error);
    const uint32_t item = pick_by_heading(evidence, means_item, NO_COLUMN).column;
    const uint32_t order = order_by_values(evidence, item);
    if (order == NO_COLUMN)
        return NOT_FOUND;
    const struct pattern pattern = body_pattern(&evidence->body, evidence->plan);
    if (evidence->header == HEADER_NONE &&
        !reaches(body_profile(&evidence->body, order)->distinct, evidence->body.row_count, 5) &&
        pattern.repeats == 0)
        return NOT_FOUND;
    return item != NO_COLUMN ? complete(evidence, error) : ask(evidence, "--order and --item", error);
}
