#include "parsers/conversion.h"

#include "fimi2bin/convert.h"

#include <stdio.h>

static struct dataset *load(struct output *binary)
{
    size_t length = 0;
    const char *bytes = output_text(binary, &length);
    struct input *input = input_from_memory("the output", bytes, length);
    struct error error;
    struct dataset *dataset = dataset_read(input, &error);
    if (dataset == NULL) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    input_close(input);
    return dataset;
}

struct dataset *convert_bytes(const char *bytes, size_t length, const struct settings *settings,
                              struct error *message)
{
    struct input *input = input_from_memory("the input", bytes, length);
    struct output *binary = output_to_memory();
    struct sink *sink = sink_new(settings, binary);
    const bool is_read = convert_file(input, sink, false, message, message);
    if (is_read)
        place_in_ranges(sink);
    const bool is_converted = is_read && sink_finish(sink, message);
    warn_of_twins(sink->written);
    struct dataset *dataset = is_converted ? load(binary) : NULL;
    sink_free(sink);
    output_close(binary);
    input_close(input);
    return dataset;
}

void explain_bytes(const char *bytes, size_t length, const struct settings *settings)
{
    struct input *input = input_from_memory("the input", bytes, length);
    struct output *text = output_to_memory();
    struct sink *sink = sink_new(settings, text);
    struct error message;
    (void)convert_file(input, sink, true, &message, &message);
    sink_free(sink);
    output_close(text);
    input_close(input);
}
