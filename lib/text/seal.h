/* The `#end` line of a file of parameters, whose checksum shows that it is still as a tool wrote it. */
#ifndef MTV_TEXT_SEAL_H
#define MTV_TEXT_SEAL_H

#include "base/input.h"
#include "base/output.h"

/* Writes the lines of an output in memory, and their `#end` line. Closes `lines`. */
void write_sealed(struct output *output, struct output *lines);

/* The same in two steps, between which lines may come that the checksum does not cover. */
uint32_t write_covered(struct output *output, struct output *lines);
void write_end(struct output *output, uint32_t checksum);

/* What the lines so far show. Starts as {0}. */
struct seal {
    bool has_ended;
    bool is_intact; /* the checksum was right, and nothing has followed it */
    uint32_t checksum;
};

/* Takes the next of the lines that count: remarks and unknown keys do not. */
void seal_read(struct seal *seal, struct line line);

#endif
