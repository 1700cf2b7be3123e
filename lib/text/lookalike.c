#include "text/lookalike.h"

#include "base/memory.h"
#include "text/unicode.h"

#include <stdbool.h>
#include <string.h>

enum { FULL_WIDTH_FIRST = 0xff01, FULL_WIDTH_LAST = 0xff5e };

/* Each of `letters`, which all take two bytes, is its base and the combining accent. */
static const struct accent {
    uint32_t code;
    const char *letters, *bases;
} accents[] = {
    {0x300, "ÀÈÌÒÙàèìòù", "AEIOUaeiou"},
    {0x301, "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"},
    {0x302, "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"},
    {0x303, "ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"},
    {0x304, "ĀāĒēĪīŌōŪū", "AaEeIiOoUu"},
    {0x306, "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"},
    {0x307, "ĊċĖėĠġİŻż", "CcEeGgIZz"},
    {0x308, "ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY"},
    {0x30a, "ÅåŮů", "AaUu"},
    {0x30b, "ŐőŰű", "OoUu"},
    {0x30c, "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"},
    {0x326, "ȘșȚț", "SsTt"},
    {0x327, "ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt"},
    {0x328, "ĄąĘęĮįŲų", "AaEeIiUu"},
};

static const struct sign {
    uint32_t first, last;
    char plain; /* 0 for what is invisible */
} signs[] = {
    {0xa0, 0xa0, ' '},     {0xad, 0xad, 0},       {0xb4, 0xb4, '\''},     {0x2000, 0x200a, ' '},
    {0x200b, 0x200f, 0},   {0x2010, 0x2015, '-'}, {0x2018, 0x2019, '\''}, {0x201c, 0x201d, '"'},
    {0x202f, 0x202f, ' '}, {0x2060, 0x2060, 0},   {0x2212, 0x2212, '-'},  {0x3000, 0x3000, ' '},
};

/* Takes one character of two bytes or more off `*at`. */
static uint32_t take_code(const char **at)
{
    const uint8_t lead = (uint8_t) * (*at)++;
    uint32_t code = lead & (lead >= 0xf0 ? 0x07U : lead >= 0xe0 ? 0x0fU : 0x1fU);
    while (((uint8_t) * *at & 0xc0) == 0x80)
        code = code << 6 | ((uint8_t) * (*at)++ & 0x3fU);
    return code;
}

static char *put_plainly(char *to, uint32_t code)
{
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST)
        return utf8_put(to, code - FULL_WIDTH_FIRST + '!');
    for (const struct sign *sign = signs; sign < signs + LENGTH(signs); sign++) {
        if (code >= sign->first && code <= sign->last)
            return sign->plain != 0 ? utf8_put(to, (uint8_t)sign->plain) : to;
    }
    char letter[UTF8_MOST + 1] = "";
    const bool may_have_accent = utf8_put(letter, code) == letter + 2;
    for (size_t i = 0; may_have_accent && i < LENGTH(accents); i++) {
        const char *found = strstr(accents[i].letters, letter);
        if (found != NULL) {
            *to++ = accents[i].bases[(found - accents[i].letters) / 2];
            return utf8_put(to, accents[i].code);
        }
    }
    return utf8_put(to, code);
}

char *plain_spelling(const char *name)
{
    char *plain = allocate(2 * strlen(name) + 1, 1); /* two bytes may become three */
    char *to = plain;
    while (*name != '\0') {
        if ((uint8_t)*name < 0x80)
            *to++ = *name++;
        else
            to = put_plainly(to, take_code(&name));
    }
    *to = '\0';
    return plain;
}
