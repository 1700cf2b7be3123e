/* Text cut into lines. Widths are in columns; no text has control characters, and NULL is empty. */
#ifndef MTV_REPORT_FORMS_LINES_H
#define MTV_REPORT_FORMS_LINES_H

#include "base/output.h"

size_t text_width(const char *text);
size_t line_count(const char *text, size_t width, bool is_list);

/* Writes what fits of `*text`, steps past it, and returns the columns used. A list is cut after a comma. */
size_t write_piece(struct output *output, const char **text, size_t width, bool is_list);

/* Writes all of `text`, each line `indent` blanks and at most `width` more columns. */
void write_lines(struct output *output, const char *text, size_t indent, size_t width, bool is_list);

/* Writes sentences, on lines that stay short even where `width` is large. */
void write_prose(struct output *output, const char *text, size_t width);

#endif
