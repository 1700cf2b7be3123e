/* Users' text as it shows: how wide it is, and how it is made safe to print. */
#ifndef MTV_TEXT_GLYPHS_H
#define MTV_TEXT_GLYPHS_H

#include "base/output.h"
#include "base/utf8.h"

/* Terminal columns: 0 for a combining mark, 2 for most Asian scripts and emoji, otherwise 1. */
size_t glyph_width(uint32_t code);

/* Copies the character that glyph_next found at `start`, or its replacement. */
void glyph_copy(struct output *output, const char *start);

/* Writes text with its control characters spelled out, as \t, \n or \u001b. */
void write_visible(struct output *output, const char *text);

/* Writes a quoted cell of CSV that no spreadsheet takes for a formula. Control characters other than tabs and
 * line feeds are spelled out. */
void write_csv_text(struct output *output, const char *text);

#endif
