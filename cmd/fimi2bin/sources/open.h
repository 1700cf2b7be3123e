/* Telling by its content what kind of source a file is. */
#ifndef FIMI2BIN_SOURCES_OPEN_H
#define FIMI2BIN_SOURCES_OPEN_H

#include "fimi2bin/sources/source.h"
#include "fimi2bin/sources/zip.h"

enum { ZIPS_MOST = 2 }; /* one within another, as a packed workbook is */

/* What the source reads from. Starts zeroed, but for the source's settings and recipe. */
struct opened {
    struct source source;
    struct unpacker *unpackers[ZIPS_MOST + 1];
    struct zip zips[ZIPS_MOST];
};

/* Leaves the source's text below the lines that --skip names. It is to be closed even if this fails. */
bool source_open(struct opened *it, struct input *input, struct error *error);
void source_close(struct opened *it);

#endif
