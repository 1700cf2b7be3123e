/* Models to and from text; formats/model.md specifies the file. */
#ifndef MTV_TEXT_MODEL_FILE_H
#define MTV_TEXT_MODEL_FILE_H

#include "base/input.h"
#include "base/output.h"
#include "model/model.h"

void model_write(struct output *output, const struct model *model);

/* Reads a whole model. One that is cut or edited, or a plain list, is refused with the cure. */
struct model *model_read(struct input *input, struct error *error);

/* The same from a path, where NULL and "-" mean standard input. */
struct model *model_load(const char *path, struct error *error);

#endif
