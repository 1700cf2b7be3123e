/* What mtv-segments wrote, read back; formats/segments.md specifies the file. */
#ifndef MTV_SEGMENTS_H
#define MTV_SEGMENTS_H

#include "data/condition.h"
#include "rules/rules.h"
#include "text/model/text.h"

#define SEGMENT_ATTRIBUTE "segment"
#define CLEAR_CHANCE 0.9  /* a row belongs clearly to a segment that is at least this likely */
#define SIGNIFICANCE 0.05 /* of the holdout test */

enum { SEGMENT_LIMIT = 32, MOST_MARKS = 5 };

struct segment_mark {
    struct condition condition;
    double shares[SEGMENT_LIMIT], overall; /* that meet it: of each segment's rows, and of all */
};

struct segment {
    uint64_t rows, clear_rows;
    struct segment_mark marks[MOST_MARKS];
    uint32_t mark_count;
};

struct segments {
    struct rules *rules; /* the same probabilities, with a rule for each item; also `rows` and `stop` */
    struct segment at[SEGMENT_LIMIT];
    uint32_t count;
    uint64_t held_rows, fewer; /* of the holdout test; 0 without one */
    double gain, p_value;
};

/* A file that is cut or edited is refused with the cure. */
struct segments *segments_from_text(const struct model_text *text, struct error *error);
void segments_free(struct segments *segments);

/* The same, for their probabilities alone. */
struct rules *segments_as_rules(const struct model_text *text, struct error *error);

/* Adds "segment=N", where N is index + 1, as a value of SEGMENT_ATTRIBUTE. */
uint32_t segment_item_add(struct items *items, uint32_t index);

#endif
