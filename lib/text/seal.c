#include "text/seal.h"

#include "base/checksum.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define END_KEY "#end"
#define END_LINE END_KEY "\t%08" PRIx32

uint32_t write_covered(struct output *output, struct output *lines)
{
    size_t length = 0;
    const char *text = output_text(lines, &length);
    const uint32_t checksum = checksum_extend(0, text, length);
    output_write(output, text, length);
    output_close(lines);
    return checksum;
}

void write_end(struct output *output, uint32_t checksum)
{
    output_format(output, END_LINE "\n", checksum);
}

void write_sealed(struct output *output, struct output *lines)
{
    write_end(output, write_covered(output, lines));
}

void seal_read(struct seal *seal, struct line line)
{
    char wanted[32];
    const size_t length = (size_t)snprintf(wanted, sizeof wanted, END_LINE, seal->checksum);
    const bool is_end =
        strcspn(line.text, "\t") == strlen(END_KEY) && memcmp(line.text, END_KEY, strlen(END_KEY)) == 0;
    seal->is_intact = !seal->has_ended && strcmp(line.text, wanted) == 0;
    seal->has_ended = seal->has_ended || (is_end && (line.is_whole || line.length >= length));
    seal->checksum = checksum_extend(checksum_extend(seal->checksum, line.text, line.length), "\n", 1);
}
