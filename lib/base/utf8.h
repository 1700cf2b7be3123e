/* Recognising UTF-8. */
#ifndef MTV_BASE_UTF8_H
#define MTV_BASE_UTF8_H

#include <stddef.h>

/* How many of the bytes, from the first, are whole and well-formed characters other than NUL. */
size_t utf8_valid_length(const char *text, size_t length);

#endif
