/* A made-up file: its cells, the rows that it stands for, and the many ways of saving it. */
#ifndef MTV_TESTS_SHEET_H
#define MTV_TESTS_SHEET_H

#include "base/output.h"
#include "base/random.h"
#include "fimi2bin/settings.h"

struct sheet {
    struct random random;
    struct output *cells;    /* each ended by a tab, and each line by LF */
    struct output *expected; /* the same, with the names of each row's items */
    enum format format;
    bool has_header;
    bool is_sure; /* it must be read without options; otherwise a refusal that names one will do */
};

/* One of the kinds below SHEET_KINDS, with names and sizes that follow from the seed. */
enum { SHEET_KINDS = 11 };
struct sheet sheet_make(uint32_t kind, uint64_t seed);
const char *sheet_kind_name(uint32_t kind);
void sheet_free(struct sheet *sheet);

/* The bytes of the file, in some encoding, separator, quoting and line end, perhaps padded or titled. */
struct output *sheet_save(struct sheet *sheet);

static inline uint32_t sheet_draw(struct sheet *sheet, size_t bound)
{
    return (uint32_t)random_below(&sheet->random, bound);
}

#endif
