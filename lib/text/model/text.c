#include "text/model/text.h"

#include "base/memory.h"
#include "text/fields.h"
#include "text/list/lines.h"

#include <string.h>

static const char *const key_names[] = {
    "#mtv",  "#rows",  "#items",           "#background", "#bits",  "#mdl",     "#bic",
    "#stop", "#score", "#background-bits", "#size-bins",  "#known", "#columns", "#weight",
    "#fact", "#size",  "#size-weight",     "#item",       "#end",   NULL,       "#too-wide",
};
_Static_assert(LENGTH(key_names) == KEY_TOO_WIDE + 1, "every key has a name");

const char *model_key_name(enum model_key key)
{
    return key_names[key];
}

static bool read_state(struct model_text *text, struct error *error)
{
    static const struct result_kind model = {.name = "model", .version = TEXT_VERSION, .maker = "mtv-fit"};
    text->state =
        text->length > 0 && starts_with("#mtv\tmodel\t", text->bytes) ? MODEL_CUT : MODEL_PLAIN_LIST;
    return !result_is(text, model.name) || result_read_seal(text, &model, key_names, &text->state, error);
}

bool model_text_read(struct model_text *text, struct input *input, struct error *error)
{
    *text = (struct model_text){.name = input->name};
    size_t capacity = 0;
    struct list_lines lines = {.input = input};
    struct line line;
    enum read_status status = READ_OK;
    while ((status = list_line(&lines, &line, error)) == READ_OK) {
        RESERVE(text->bytes, capacity, text->length + line.length + 1);
        memcpy(text->bytes + text->length, line.text, line.length);
        text->bytes[text->length + line.length] = '\n';
        text->length += line.length + line.is_whole;
    }
    list_lines_free(&lines);
    RESERVE(text->bytes, capacity, text->length + 1);
    text->bytes[text->length] = '\0';
    if (status == READ_END && read_state(text, error))
        return true;
    free(text->bytes);
    return false;
}

bool model_text_load(struct model_text *text, const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    const bool loaded = input != NULL && model_text_read(text, input, error);
    input_close(input);
    return loaded;
}

bool model_text_refuse(const struct model_text *text, struct error *error)
{
    if (text->state == MODEL_CUT)
        return FAIL(error,
                    "%s: the model is cut short (it has no #end line); mtv-fit makes a model of the lines "
                    "that are left",
                    text->name);
    if (text->state == MODEL_EDITED)
        return FAIL(error,
                    "%s: the model was edited or damaged (its checksum differs); refit it with mtv-fit",
                    text->name);
    return FAIL(error, "%s: %s, not a fitted model; make one with mtv-fit or mtv-step", text->name,
                text->length == 0 ? "this is empty" : "this is a list");
}
