#include "fimi2bin/text/fold.h"

#include "base/memory.h"
#include "text/unicode.h"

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

struct slice fold_case(struct room *folder, struct slice name)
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
