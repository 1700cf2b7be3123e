/* Files that fimi2bin knows and does not read. Each answer says what the file is, and the cure. */
#ifndef FIMI2BIN_SOURCES_FOREIGN_H
#define FIMI2BIN_SOURCES_FOREIGN_H

#include "fimi2bin/text/text.h"

extern const char sequences_verdict[], utf32_verdict[];

/* By the first bytes of a file; NULL if they may be text. */
const char *foreign_bytes(struct slice start);

/* By its first lines; NULL if they may be rows. */
const char *foreign_text(struct slice start);
bool has_sequences(struct text preview);

#endif
