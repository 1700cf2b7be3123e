#include "fimi2bin/recipe.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <stdio.h>

enum { LABEL_START = 24, LABEL_REST = 48 /* bytes */ };

const char *const role_names[ROLES] = {"",     "order",  "item",     "list",   "flag", "category", "number",
                                       "date", "weight", "quantity", "ignore", "name", "item",     "item"};
const char reason_stated[] = "an option says so";
const char reason_left_out[] = "--columns leaves it out";
const char reason_list[] = "its cells have parts that recur in changing places";
const char reason_id[] = "it only names, numbers or dates the rows";
const char reason_unused[] = "the items are in other columns";

/* The first name of each is the one that messages use. */
static const char separators[] = ",;\t| \n\t ";
static const char *const separator_names[] = {"comma", "semicolon", "tab", "bar",
                                              "blank", "none",      "\\t", "space"};

void recipe_free(struct recipe *recipe)
{
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        free(recipe->columns[i].top);
        free(recipe->columns[i].heading);
        free(recipe->columns[i].name);
        free(recipe->columns[i].inner);
        items_free(recipe->columns[i].declared);
        items_free(recipe->columns[i].wanted);
    }
    free(recipe->columns);
}

void recipe_widen(struct recipe *recipe, uint32_t count)
{
    if (count > recipe->column_count)
        recipe->columns = reallocate(recipe->columns, count, sizeof *recipe->columns);
    for (; recipe->column_count < count; recipe->column_count++) {
        char number[16];
        const int length = snprintf(number, sizeof number, "%" PRIu32, recipe->column_count + 1);
        recipe->columns[recipe->column_count] = recipe->later;
        recipe->columns[recipe->column_count].name = duplicate_text(number, (size_t)length);
    }
}

void recipe_add_heading(struct recipe *recipe, uint32_t column, struct slice cell)
{
    struct column *target = &recipe->columns[column];
    const struct slice above = slice_of(target->heading != NULL ? target->heading : "");
    char *heading = slices_join(above, above.length > 0 && cell.length > 0 ? " - " : "", cell);
    free(target->heading);
    target->heading = heading;
    if (heading[0] != '\0') {
        free(target->name);
        target->name = duplicate_text(heading, strlen(heading));
    }
}

struct column *recipe_force(struct recipe *recipe, uint32_t column, enum role role, const char *reason)
{
    struct column *target = column < recipe->column_count ? &recipe->columns[column] : &recipe->later;
    target->role = role == ROLE_NAME ? ROLE_IGNORE : role;
    target->reason = role == ROLE_NAME ? reason_id : reason;
    return target;
}

void recipe_give(struct recipe *recipe, uint32_t column, enum role role, const char *reason)
{
    if (recipe_column(recipe, column)->role == ROLE_OPEN)
        recipe_force(recipe, column, role, reason);
}

bool may_steer(const struct recipe *recipe, uint32_t column, enum role role)
{
    const struct column *target = recipe_column(recipe, column);
    const bool is_free =
        target->reason == reason_left_out || (target->role == ROLE_OPEN && !target->is_chosen);
    return is_free && recipe_count(recipe, role) == 0 && !recipe->weighs_last;
}

void recipe_give_rest(struct recipe *recipe, enum role role, const char *reason)
{
    for (uint32_t i = 0; i <= recipe->column_count; i++)
        recipe_give(recipe, i, role, reason);
}

void recipe_reopen(struct recipe *recipe, const char *reason)
{
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        if (recipe->columns[i].reason == reason && !recipe->columns[i].is_chosen)
            recipe_force(recipe, i, ROLE_OPEN, NULL);
    }
}

uint32_t recipe_count(const struct recipe *recipe, enum role role)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < recipe->column_count; i++)
        count += recipe->columns[i].role == role;
    return count;
}

uint32_t recipe_next(const struct recipe *recipe, enum role role, uint32_t from)
{
    while (from < recipe->column_count && recipe->columns[from].role != role)
        from++;
    return from < recipe->column_count ? from : NO_COLUMN;
}

uint32_t recipe_count_givers(const struct recipe *recipe)
{
    uint32_t count = recipe_count(recipe, ROLE_ANSWER);
    for (enum role role = ROLE_ITEM; role <= ROLE_NUMBER; role++)
        count += recipe_count(recipe, role);
    return count;
}

bool recipe_is_plain(const struct recipe *recipe)
{
    for (uint32_t i = 0; i <= recipe->column_count; i++) {
        const struct column *column = recipe_column(recipe, i);
        if (column->wanted != NULL ||
            (column->role != ROLE_OPEN && column->role != ROLE_ITEM && column->role != ROLE_IGNORE))
            return false;
    }
    return !recipe->weighs_last;
}

/* Where the word starts in which a name first differs from the one that is most like it. */
static size_t telling_word(const struct recipe *recipe, const char *name)
{
    size_t shared = 0;
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const char *other = recipe->columns[i].name;
        for (size_t at = 0; other != name && name[at] != '\0' && name[at] == other[at]; at++)
            shared = name[at] == ' ' ? MAX(shared, at + 1) : shared;
    }
    return shared;
}

struct label column_label(const struct recipe *recipe, uint32_t column)
{
    struct label label;
    const struct column *target = recipe_column(recipe, column);
    if (target->heading == NULL || target->heading[0] == '\0') {
        (void)snprintf(label.text, sizeof label.text, "column %" PRIu32, column + 1);
        return label;
    }
    const char *name = target->name;
    const size_t word = strlen(name) > LABEL_START + LABEL_REST ? telling_word(recipe, name) : 0;
    const size_t start = word > LABEL_START ? utf8_valid_length(name, LABEL_START) : 0;
    const char *rest = name + (start > 0 ? word : 0);
    const size_t shown = utf8_valid_length(rest, MIN(strlen(rest), LABEL_START + LABEL_REST - start));
    (void)snprintf(label.text, sizeof label.text, "'%.*s%s%.*s%s'", (int)start, name, start > 0 ? "..." : "",
                   (int)shown, rest, rest[shown] != '\0' ? "..." : "");
    return label;
}

struct label column_argument(const struct recipe *recipe, uint32_t column)
{
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.";
    struct label label;
    if (column == NO_COLUMN)
        return (struct label){"COLUMN"};
    const int digits = snprintf(label.text, sizeof label.text, "%" PRIu32, column + 1);
    const char *top = recipe_column(recipe, column)->top;
    bool is_usable =
        top != NULL && top[strspn(top, safe)] == '\0' && top[0] > '9' && strlen(top) <= LABEL_REST;
    bool is_ambiguous = false;
    for (uint32_t i = 0; i < recipe->column_count && top != NULL; i++) {
        const char *other = i != column ? recipe->columns[i].top : NULL;
        is_usable = is_usable && (other == NULL || strcmp(other, top) != 0);
        is_ambiguous = is_ambiguous || (other != NULL && strcmp(other, label.text) == 0);
    }
    if (is_usable)
        (void)snprintf(label.text, sizeof label.text, "%s", top);
    else if (is_ambiguous)
        (void)snprintf(label.text + digits, sizeof label.text / 2, "-%" PRIu32, column + 1);
    return label;
}

void recipe_list(const struct recipe *recipe, enum role role, const char *reason, struct error *message)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const struct column *column = &recipe->columns[i];
        if ((role == ROLES || column->role == role) && (reason == NULL || column->reason == reason) &&
            count++ < LISTED_MOST)
            error_append(message, "%s%s", count > 1 ? ", " : "", column_label(recipe, i).text);
    }
    if (count > LISTED_MOST)
        error_append(message, " and %" PRIu32 " more", count - LISTED_MOST);
}

enum role role_named(const char *value)
{
    const size_t length = strcspn(value, "=");
    enum role role = value[length] != '\0' && value[length + 1] != '\0' ? ROLE_NAME : ROLE_OPEN;
    while (role > ROLE_OPEN && !slice_is((struct slice){value, length}, role_names[role]))
        role--;
    return role;
}

const char *separator_name(char separator)
{
    return is_one_of(separator, separators) ? separator_names[strchr(separators, separator) - separators]
                                            : "symbol";
}

char separator_named(const char *word)
{
    size_t i = 0;
    while (i < LENGTH(separator_names) && !slice_is(slice_of(word), separator_names[i]))
        i++;
    return separators[i];
}
