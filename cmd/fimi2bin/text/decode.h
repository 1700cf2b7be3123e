/* Bytes in any supported encoding to UTF-8. */
#ifndef FIMI2BIN_TEXT_DECODE_H
#define FIMI2BIN_TEXT_DECODE_H

#include "base/error.h"
#include "fimi2bin/text/slice.h"

#include <iconv.h>
#include <stdint.h>

enum encoding {
    ENCODING_UNKNOWN, /* all was ASCII so far */
    ENCODING_UTF8,
    ENCODING_UTF16LE,
    ENCODING_UTF16BE,
    ENCODING_WINDOWS_1252,
    ENCODING_OTHER, /* by iconv */
};

enum { DECODE_GROWTH = 4 }; /* the most bytes of UTF-8 for one byte of input */

struct decoder {
    enum encoding encoding;
    bool is_guess, is_latin; /* the latter has controls for the bytes that Windows-1252 lacks */
    uint8_t previous;        /* the last byte of Windows-1252 */
    iconv_t converter;
};

/* Makes the decoder for a file that begins with `start`. A byte-order mark outranks the encoding's `name`,
 * which may be NULL. False if the name is not known. */
bool decoder_open(struct decoder *decoder, struct slice start, const char *name);
void decoder_close(struct decoder *decoder);

/* Takes whole characters off `bytes` and puts them at `*out`, which it advances. Unless `is_last`, a few
 * bytes may be left for the next call. Fails at what is not text, with the cure but not the place. */
bool decode(struct decoder *decoder, struct slice *bytes, bool is_last, char **out, struct error *error);

#endif
