/* The result as text: see formats/links.md. */
#ifndef MTV_LINKS_WRITE_H
#define MTV_LINKS_WRITE_H

#include "base/output.h"
#include "model/model.h"
#include "mtv-links/sentence.h"

struct answer {
    const struct study *study;
    struct sentences sentences;
    const char *target, *containing; /* as the user gave them, or NULL */
    uint32_t held_rows;              /* 0 without a holdout */
    enum stop stop;
};

void write_answer(struct output *output, const struct answer *answer);

#endif
