#include "fold.h"

#include "base/memory.h"
#include "base/tool.h"
#include "text/unicode.h"

#include <inttypes.h>

/* From `first` to `last`, every `step`th character is a capital, and its small letter is `shift` further. */
static const struct capitals {
    uint16_t first, last, step;
    int16_t shift;
} capitals[] = {
    {0xc0, 0xd6, 1, 32},   {0xd8, 0xde, 1, 32},   {0x100, 0x12e, 2, 1},    {0x132, 0x136, 2, 1},
    {0x139, 0x147, 2, 1},  {0x14a, 0x176, 2, 1},  {0x178, 0x178, 1, -121}, {0x179, 0x17d, 2, 1},
    {0x218, 0x21e, 2, 1},  {0x386, 0x386, 1, 38}, {0x388, 0x38a, 1, 37},   {0x38c, 0x38c, 1, 64},
    {0x38e, 0x38f, 1, 63}, {0x391, 0x3ab, 1, 32}, {0x3c2, 0x3c2, 1, 1},    {0x400, 0x40f, 1, 80},
    {0x410, 0x42f, 1, 32}, {0x460, 0x480, 2, 1},  {0x48a, 0x4be, 2, 1},
};

static uint32_t small_letter(uint32_t code)
{
    for (size_t i = 0; i < LENGTH(capitals); i++) {
        const struct capitals *range = &capitals[i];
        if (code >= range->first && code <= range->last && (code - range->first) % range->step == 0)
            return (uint32_t)((int32_t)code + range->shift);
    }
    return code;
}

struct slice fold_case(struct folder *folder, struct slice name)
{
    RESERVE(folder->text, folder->capacity, name.length + 1);
    char *to = folder->text;
    for (size_t i = 0; i < name.length; i++) {
        const uint8_t byte = (uint8_t)name.text[i];
        if ((byte & 0xe0) == 0xc0) /* all these letters take two bytes, in both cases */
            to = utf8_put(to, small_letter((byte & 0x1fU) << 6 | ((uint8_t)name.text[++i] & 0x3fU)));
        else
            *to++ = (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    }
    *to = '\0';
    return slice_between(folder->text, to);
}

void warn_of_case_twins(const struct items *items)
{
    struct folder folder = {0};
    struct items *folded = items_new(); /* of the names with capitals */
    uint32_t *first_with = allocate(items_count(items), sizeof *first_with);
    uint32_t twin_count = 0;
    uint32_t example[2] = {0, 0};
    for (uint32_t item = 0; item < items_count(items); item++) {
        const struct slice name = slice_of(items_name(items, item));
        const struct slice small = fold_case(&folder, name);
        if (slice_equals(name, small))
            continue;
        const uint32_t known = items_count(folded);
        const uint32_t number = items_add(folded, small.text, small.length);
        const uint32_t twin =
            number < known ? first_with[number] : items_find(items, small.text, small.length);
        if (number == known)
            first_with[number] = item;
        if (twin != NO_ITEM && twin_count++ == 0) {
            example[0] = twin;
            example[1] = item;
        }
    }
    if (twin_count > 0)
        notice("warning: %" PRIu32 " %s from another only in letter case, as '%.*s' from '%.*s'; --fold-case "
               "merges them",
               twin_count, twin_count == 1 ? "name differs" : "names differ",
               SHOWN(slice_of(items_name(items, example[1]))),
               SHOWN(slice_of(items_name(items, example[0]))));
    free(first_with);
    items_free(folded);
    free(folder.text);
}
