/* Recognising UTF-8, and the characters that are not safe to print. */
#ifndef MTV_BASE_UTF8_H
#define MTV_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How many of the bytes, from the first, are whole and well-formed characters other than NUL. */
size_t utf8_valid_length(const char *text, size_t length);

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Returns the code point at `*text` and steps past it. A byte that is not UTF-8 reads as
 * REPLACEMENT_CHARACTER. */
uint32_t glyph_next(const char **text);

/* True for what would steer a terminal, end a line or reorder the text around it. */
bool glyph_is_control(uint32_t code);

#endif
