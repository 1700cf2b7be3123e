#include "fimi2bin/like.h"

#include "base/memory.h"
#include "cli/tool.h"
#include "data/binary.h"
#include "fimi2bin/recipe.h"
#include "fimi2bin/text/cell.h"
#include "fimi2bin/text/fold.h"

#include <inttypes.h>

bool parse_range(struct slice value, char decimal_mark, double *low, double *high)
{
    size_t dots = 0;
    while (dots < value.length && !slice_starts(slice_from(value, dots), ".."))
        dots++;
    return cell_number((struct slice){value.text, dots}, decimal_mark, low) &&
           cell_number(slice_from(value, dots < value.length ? dots + 2 : 0), decimal_mark, high);
}

static void note_item(struct like *like, uint32_t item)
{
    const char *name = items_name(like->items, item);
    const char *attribute = items_attribute_name(like->items, items_attribute(like->items, item));
    if (attribute == NULL || !slice_starts(slice_of(name), attribute) || name[strlen(attribute)] != '=') {
        if (strchr(name, '=') != NULL)
            items_add(like->prefixes, name, strcspn(name, "="));
        return;
    }
    const struct slice value = slice_of(name + strlen(attribute) + 1);
    double low = 0;
    double high = 0;
    uint32_t *last = &like->last_values[items_add(like->attributes, attribute, strlen(attribute))];
    like->earlier_values[item] = *last - 1; /* 0 wraps to NO_ITEM */
    *last = item + 1;
    if ((parse_range(value, '.', &low, &high) || parse_range(value, ',', &low, &high)) && low < high)
        items_add(like->binned, attribute, strlen(attribute));
}

struct like like_of(struct items *items)
{
    struct like like = {items, items_new(), items_new(), .prefixes = items_new()};
    like.last_values = allocate(items_count(items), sizeof(uint32_t));
    like.earlier_values = allocate(items_count(items), sizeof(uint32_t));
    for (uint32_t item = 0; item < items_count(items); item++)
        note_item(&like, item);
    return like;
}

bool like_load(struct like *like, const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    if (input == NULL)
        return false;
    struct items *items = items_new();
    struct binary_reader *reader = binary_reader_new(input, items);
    struct row row;
    enum read_status status = READ_OK;
    while (status == READ_OK)
        status = binary_read_row(reader, &row, error);
    binary_reader_free(reader);
    input_close(input);
    *like = like_of(items);
    return status == READ_END;
}

void like_free(struct like *like)
{
    items_free(like->items);
    items_free(like->attributes);
    items_free(like->binned);
    items_free(like->prefixes);
    free(like->last_values);
    free(like->earlier_values);
}

/* The attribute that an item is a value of, the list that it is from, or the flag that it is. */
static struct slice column_of(const struct like *like, uint32_t item, const struct items *columns)
{
    const char *attribute = items_attribute_name(like->items, items_attribute(like->items, item));
    const char *name = attribute != NULL ? attribute : items_name(like->items, item);
    const char *blank = strrchr(name, ' ');
    if (has_name(columns, name))
        return slice_of(name);
    if (attribute == NULL)
        return (struct slice){name, strcspn(name, "=")};
    const bool is_date = blank != NULL && slice_is_listed(slice_of(blank + 1), "weekday,hour,month");
    return is_date ? slice_between(name, blank) : slice_of(name);
}

void like_adopt(const struct settings *settings, const struct recipe *recipe, const char *file,
                struct items *written)
{
    const struct like *like = settings->like;
    struct items *columns = items_new(), *lacking = items_new();
    struct room folder = {0};
    bool has_any = false; /* its cells may name any item */
    for (uint32_t i = 0; i <= recipe->column_count; i++) {
        const struct column *column = recipe_column(recipe, i);
        struct slice name = slice_of(column->name != NULL && column->role != ROLE_IGNORE ? column->name : "");
        name.length = column->prefix_length > 0 ? column->prefix_length : name.length;
        name = settings->fold_case ? fold_case(&folder, name) : name;
        items_add(columns, name.text, name.length);
        has_any = has_any || column->role == ROLE_ANSWER ||
                  ((column->role == ROLE_ITEM || column->role == ROLE_LIST) && column->prefix_length == 0);
    }
    struct error names = {""};
    for (uint32_t item = 0; item < items_count(like->items); item++) {
        const char *name = items_name(like->items, item);
        const struct slice column = column_of(like, item, columns);
        const uint32_t known = items_count(lacking);
        const bool is_free =
            has_any && (recipe->format != FORMAT_TABLE || items_attribute(like->items, item) == NO_ATTRIBUTE);
        if (is_free || items_find(columns, column.text, column.length) != NO_ITEM)
            items_take_attribute(written, items_add(written, name, strlen(name)), like->items, item);
        else if (items_add(lacking, column.text, column.length) == known && known < LISTED_MOST)
            error_append(&names, "%s'%.*s'", known > 0 ? ", " : "", SHOWN(column));
    }
    if (items_count(lacking) > 0)
        notice("%s: warning: it lacks %" PRIu32 " of the columns of the --like data: %s%s", file,
               items_count(lacking), names.message, items_count(lacking) > LISTED_MOST ? ", ..." : "");
    items_free(columns);
    items_free(lacking);
    free(folder.text);
}
