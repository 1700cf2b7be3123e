/* Marks: the few conditions that tell a segment from the other rows, and from each other segment. */
#ifndef MTV_SEGMENTS_MARKS_H
#define MTV_SEGMENTS_MARKS_H

#include "data/structure/structure.h"
#include "mtv-segments/mixture.h"

struct table {
    struct dataset *dataset;
    struct columns columns; /* its attributes */
    struct structure structure;
};

/* Writes the `#mark` lines. `verdicts` are those of the table's rows. */
void marks_write(struct output *output, const struct table *table, const struct mixture *mixture,
                 const struct verdict *verdicts);

#endif
