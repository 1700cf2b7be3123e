/* Turning text in other encodings into UTF-8. */
#ifndef MTV_TEXT_UNICODE_H
#define MTV_TEXT_UNICODE_H

#include <stdint.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { UTF8_MOST = 4 }; /* bytes for one code point */

/* Writes a code point and returns the end of its bytes. */
char *utf8_put(char *to, uint32_t code);

/* The code point of a byte in Windows-1252. */
uint32_t windows_1252_code(unsigned char byte);

#endif
