#include "detect_steps.h"

#include "base/memory.h"
#include "parts.h"

/* What comes of splitting the cells of one column. */
struct splitting {
    uint32_t lists;     /* cells with several parts */
    uint32_t bracketed; /* cells */
    size_t parts, distinct;
    size_t wandering; /* parts that are first in one cell and later in another */
    bool varies;      /* in the number of parts */
    bool has_long_list;
};

enum { SEEN_FIRST = 1, SEEN_LATER = 2 };

struct part_tally {
    uint32_t count;
    uint8_t seen;
};

static struct splitting try_splitting(const struct body *body, uint32_t column, char separator)
{
    struct splitting splitting = {0};
    struct items *texts = items_new();
    struct part_tally *tallies = NULL;
    size_t capacity = 0;
    struct parts parts = {0};
    uint32_t last_count = 0;
    for (uint32_t row = body->first; row < body->sample->row_count; row++) {
        const struct slice cell = sample_text(body->sample, sample_cell(body->sample, row, column));
        struct slice part;
        uint32_t count = 0;
        for (parts_start(&parts, strip_brackets(cell)); parts_next(&parts, separator, &part); count++) {
            const uint32_t number = items_add(texts, part.text, part.length);
            RESERVE(tallies, capacity, items_count(texts));
            if (number == splitting.distinct)
                tallies[splitting.distinct++] = (struct part_tally){0};
            tallies[number].count++;
            tallies[number].seen |= count == 0 ? SEEN_FIRST : SEEN_LATER;
        }
        splitting.lists += count > 1;
        splitting.bracketed += strip_brackets(cell).length < cell.length;
        splitting.parts += count;
        splitting.varies = splitting.varies || (last_count > 0 && count > 0 && count != last_count);
        splitting.has_long_list = splitting.has_long_list || count > 2;
        last_count = count > 0 ? count : last_count;
    }
    for (size_t i = 0; i < splitting.distinct; i++)
        splitting.wandering += tallies[i].seen == (SEEN_FIRST | SEEN_LATER) ? tallies[i].count : 0;
    parts_free(&parts);
    free(tallies);
    items_free(texts);
    return splitting;
}

static bool column_has(const struct body *body, uint32_t column, const char *characters)
{
    for (uint32_t row = body->first; row < body->sample->row_count; row++) {
        if (strpbrk(sample_text(body->sample, sample_cell(body->sample, row, column)).text, characters) !=
            NULL)
            return true;
    }
    return false;
}

/* "Smith, John", "1,50" and "whole milk" have parts too, but theirs keep their places. */
static bool looks_like_lists(const struct evidence *evidence, uint32_t column, char separator)
{
    const struct profile *profile = body_profile(&evidence->body, column);
    const struct splitting splitting = try_splitting(&evidence->body, column, separator);
    const bool is_named = column_meaning(evidence, column) == MEANS_ITEM_LIST;
    if (reaches(splitting.bracketed, profile->filled, 90))
        return splitting.lists > 0;
    if (separator == SEPARATOR_BLANKS)
        return reaches(splitting.lists, profile->filled, 40) &&
               reaches(splitting.wandering, splitting.parts, 30) &&
               (splitting.distinct < profile->distinct ||
                !reaches(profile->distinct - profile->singles, profile->distinct, 25)) &&
               splitting.varies;
    if (reaches(profile_numbers(profile), profile->filled, 90) && !is_named)
        return false;
    if (reaches(splitting.lists, profile->filled, 10) && reaches(splitting.wandering, splitting.parts, 25))
        return true;
    return reaches(splitting.lists, profile->filled, 25) &&
           (is_named || (splitting.varies && splitting.has_long_list &&
                         reaches(profile->distinct, profile->filled, 70) && evidence->body.widest <= 2));
}

/* 0 if the column holds no lists. */
static char list_separator_of(const struct evidence *evidence, uint32_t column, bool may_be_blank)
{
    static const char *const separators[] = {"|", ";", ",", "\t", " "};
    for (size_t i = 0; i < LENGTH(separators) - !may_be_blank; i++) {
        if (column_has(&evidence->body, column, separators[i]) &&
            looks_like_lists(evidence, column, separators[i][0]))
            return separators[i][0];
    }
    const struct body *body = &evidence->body;
    const bool has_brackets =
        column_has(body, column, "[{") &&
        reaches(try_splitting(body, column, ',').bracketed, body_profile(body, column)->filled, 90);
    return has_brackets ? ',' : '\0';
}

/* True if there is nothing beside the column but what names or dates the row. */
static bool stands_alone(const struct evidence *evidence, uint32_t column)
{
    const struct body *body = &evidence->body;
    for (uint32_t other = 0; other < evidence->plan->column_count; other++) {
        const struct profile *profile = body_profile(body, other);
        if (other != column && plan_role(evidence->plan, other) == ROLE_ITEMS &&
            profile->distinct < body->row_count && profile->filled > profile->kinds[CELL_DATE] &&
            !column_is_id(evidence, other))
            return false;
    }
    return true;
}

static enum finding take_lists(const struct evidence *evidence, uint32_t column, char separator)
{
    plan_single_out(evidence->plan, column, ROLE_UNUSED);
    evidence->plan->layout = LAYOUT_BASKETS;
    evidence->plan->list_separator = separator;
    evidence->plan->is_padded = true;
    return FOUND;
}

/* The column that the options leave for items, or column_count if they leave several. */
static uint32_t chosen_column(const struct evidence *evidence)
{
    const struct plan *plan = evidence->plan;
    for (uint32_t column = 0; column < plan->column_count && evidence->settings->item != NULL; column++) {
        if (plan->columns[column].role == ROLE_ITEMS && plan->columns[column].is_chosen)
            return column;
    }
    return plan_count(plan, ROLE_ITEMS) == 1 ? plan_next(plan, ROLE_ITEMS, 0) : plan->column_count;
}

static enum finding take_stated_lists(const struct evidence *evidence, struct error *error)
{
    const struct plan *plan = evidence->plan;
    const char separator[] = {evidence->settings->list_separator, '\0'};
    uint32_t column = chosen_column(evidence);
    uint32_t candidates = 0;
    for (uint32_t i = 0; i < plan->column_count && chosen_column(evidence) == plan->column_count; i++) {
        if (plan_role(plan, i) == ROLE_ITEMS && column_has(&evidence->body, i, separator) &&
            candidates++ == 0)
            column = i;
    }
    if (column < plan->column_count && candidates <= 1)
        return take_lists(evidence, column, separator[0]);
    error_set(error, "it is not clear which column holds the lists; name it with --item");
    return REFUSED;
}

enum finding find_list_column(const struct evidence *evidence, struct error *error)
{
    const struct plan *plan = evidence->plan;
    if (evidence->settings->list_separator == SEPARATOR_NONE)
        return NOT_FOUND;
    if (evidence->settings->list_separator != '\0')
        return take_stated_lists(evidence, error);
    if (!evidence->body.is_rectangular)
        return NOT_FOUND;
    const uint32_t chosen = chosen_column(evidence);
    uint32_t unnamed = plan->column_count; /* a column of lists that is one attribute among others */
    for (uint32_t column = 0; column < plan->column_count; column++) {
        if (plan_role(plan, column) != ROLE_ITEMS || (chosen < plan->column_count && column != chosen))
            continue;
        const bool is_alone = stands_alone(evidence, column);
        const enum meaning meaning = column_meaning(evidence, column);
        const char separator = list_separator_of(evidence, column, is_alone || meaning == MEANS_ITEM_LIST);
        if (separator != '\0' && (is_alone || column == chosen || meaning >= MEANS_ITEM))
            return take_lists(evidence, column, separator);
        if (separator != '\0' && (evidence->header != HEADER_NONE || evidence->body.widest == 2))
            unnamed = MIN(unnamed, column);
    }
    if (unnamed == plan->column_count)
        return NOT_FOUND;
    error_set(error,
              "column '%.*s' holds lists; take the baskets from it with --item, or keep all columns with "
              "--format table",
              SHOWN(slice_of(plan->columns[unnamed].name)));
    return REFUSED;
}
