/* Items that are likely one thing under two names. */
#include "fimi2bin/write/sink.h"

#include "cli/tool.h"
#include "text/lookalike.h"

#include <inttypes.h>

/* The spelling that twins share; the caller frees it. */
typedef char *speller(const char *name);

static char *small_spelling(const char *name)
{
    struct room folder = {0};
    (void)fold_case(&folder, slice_of(name));
    return folder.text;
}

static void warn(const struct items *items, speller *spell, const char *difference, const char *cure)
{
    struct items *shared = items_new(); /* the spellings that differ from their names */
    uint32_t *first_with = allocate(items_count(items), sizeof *first_with);
    uint32_t twin_count = 0;
    uint32_t example[2] = {0, 0};
    for (uint32_t item = 0; item < items_count(items); item++) {
        const struct slice name = slice_of(items_name(items, item));
        char *spelling = slice_digits(name) < name.length ? spell(name.text) : NULL;
        if (spelling != NULL && strcmp(spelling, name.text) != 0) {
            const uint32_t known = items_count(shared);
            const uint32_t number = items_add(shared, spelling, strlen(spelling));
            const uint32_t twin =
                number < known ? first_with[number] : items_find(items, spelling, strlen(spelling));
            if (number == known)
                first_with[number] = item;
            if (twin != NO_ITEM && twin_count++ == 0) {
                example[0] = twin;
                example[1] = item;
            }
        }
        free(spelling);
    }
    if (twin_count > 0)
        notice("warning: %" PRIu32 " %s from another only in %s, as '%.*s' from '%.*s'; %s", twin_count,
               twin_count == 1 ? "name differs" : "names differ", difference,
               SHOWN(slice_of(items_name(items, example[1]))), SHOWN(slice_of(items_name(items, example[0]))),
               cure);
    free(first_with);
    items_free(shared);
}

void warn_of_twins(const struct items *items)
{
    warn(items, small_spelling, "letter case", "--fold-case merges them");
    warn(items, plain_spelling, LOOKALIKE_CAUSES, "they are separate items until the file spells them alike");
}
