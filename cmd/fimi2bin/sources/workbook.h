/* The cells of one sheet of an .xlsx file, with their values as text and their dates in ISO 8601. */
#ifndef FIMI2BIN_SOURCES_WORKBOOK_H
#define FIMI2BIN_SOURCES_WORKBOOK_H

#include "fimi2bin/sources/source.h"
#include "fimi2bin/sources/zip.h"

bool open_workbook(struct source *source, const struct zip *zip, struct error *error);

#endif
