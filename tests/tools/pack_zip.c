/* pack_zip [wide|stored] <BUNDLE >ZIP; parsers/bundle.h says what a bundle is. */
#include "base/input.h"
#include "cli/tool.h"
#include "parsers/bundle.h"

#include <string.h>

enum { USUAL_LEVEL = 6 };

int main(int argc, char **argv)
{
    const char *manner = argc > 1 ? argv[1] : "";
    struct error error;
    struct input *input = input_open(NULL, &error);
    if (input == NULL || !input_fill(input, SIZE_MAX, &error))
        die(&error);
    struct output *zip = output_open_or_die(NULL, OUTPUT_BINARY);
    bundle_zip(input->buffer, input->end, strcmp(manner, "stored") == 0 ? 0 : USUAL_LEVEL,
               strcmp(manner, "wide") == 0, zip);
    input_close(input);
    return output_close(zip);
}
