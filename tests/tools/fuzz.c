/* A seeded mutation fuzzer. It is meant for a build with sanitizers, which end it at the first fault. */
#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"
#include "cli/options.h"
#include "cli/tool.h"
#include "parsers/targets.h"

#include <fcntl.h>
#include <inttypes.h>
#include <time.h>
#include <unistd.h>

enum {
    POOL_SIZE = 256, /* accepted mutants, which are mutated further */
    POOLED_LENGTH_MOST = 1 << 13,
    HANG_SECONDS = 120,
};

struct fuzzer {
    const struct fuzz_target *target;
    struct bytes *inputs; /* the samples, then the pool */
    size_t sample_count, input_count;
    int last_input; /* a file descriptor, or -1 */
    struct random random;
    uint64_t accepted;
};

static struct bytes read_sample(const char *path)
{
    struct error error;
    struct input *input = input_open(path, &error);
    if (input == NULL || !input_fill(input, SIZE_MAX, &error))
        die(&error);
    struct bytes bytes = {0};
    bytes_splice(&bytes, 0, 0, input->buffer, input->end);
    input_close(input);
    return bytes;
}

static const struct bytes *draw_input(struct fuzzer *fuzzer)
{
    const bool is_fresh = random_below(&fuzzer->random, 2) == 0;
    return &fuzzer->inputs[random_below(&fuzzer->random,
                                        is_fresh ? fuzzer->sample_count : fuzzer->input_count)];
}

static void keep_for_post_mortem(int file, const struct bytes *bytes)
{
    if (file >= 0 &&
        (pwrite(file, bytes->at, bytes->length, 0) < 0 || ftruncate(file, (off_t)bytes->length) != 0))
        die_input("cannot keep the input");
}

static void run_once(struct fuzzer *fuzzer)
{
    const struct bytes *parent = draw_input(fuzzer);
    struct bytes bytes = {0};
    bytes_splice(&bytes, 0, 0, parent->at, parent->length);
    mutate(&bytes, draw_input(fuzzer), &fuzzer->random);
    if (fuzzer->target->prepare != NULL)
        fuzzer->target->prepare(&bytes, &fuzzer->random);
    keep_for_post_mortem(fuzzer->last_input, &bytes);
    alarm(HANG_SECONDS);
    const bool is_accepted = fuzzer->target->parse(&bytes, &fuzzer->random);
    fuzzer->accepted += is_accepted;
    if (is_accepted && bytes.length <= POOLED_LENGTH_MOST) {
        const size_t place = fuzzer->sample_count + fuzzer->accepted % POOL_SIZE;
        struct bytes *slot = &fuzzer->inputs[place < fuzzer->input_count ? place : fuzzer->input_count++];
        free(slot->at);
        *slot = bytes;
    } else {
        free(bytes.at);
    }
}

struct request {
    uint64_t seed, runs, seconds;
    const char *last_path;
    struct command_line line;
};

static struct request parse_request(int argc, char **argv)
{
    struct request request = {.seed = 1, .runs = 1000};
    const struct option options[] = {
        {0, "seed", "N", "the same seed gives the same inputs (default 1)", .count = &request.seed},
        {0, "runs", "N", "try N inputs (default 1000)", .count = &request.runs},
        {0, "seconds", "N", "go on for at least this long", .count = &request.seconds},
        {0, "last", "FILE", "keep each input in FILE while it is parsed", .text = &request.last_path},
    };
    const struct command command = {
        .name = "fuzz",
        .synopsis = "[options] text|bundle|binary|labels|list|model SAMPLE...",
        .purpose =
            "Feeds a parser with mutations of the samples, and prints how many it accepted and refused.",
        .example = "  fuzz --seconds 600 --last crash.csv text tests/inputs/table-*",
        .options = options,
        .option_count = LENGTH(options),
        .most_operands = SIZE_MAX,
    };
    request.line = command_parse(&command, argc, argv);
    if (request.line.operand_count < 2 || target_named(request.line.operands[0]) == NULL)
        die_usage("name a parser and its samples");
    return request;
}

int main(int argc, char **argv)
{
    const struct request request = parse_request(argc, argv);
    const size_t sample_count = request.line.operand_count - 1;
    struct fuzzer fuzzer = {
        .target = target_named(request.line.operands[0]),
        .inputs = allocate(sample_count + POOL_SIZE, sizeof *fuzzer.inputs),
        .sample_count = sample_count,
        .input_count = sample_count,
        .last_input = request.last_path != NULL ? open(request.last_path, O_WRONLY | O_CREAT, 0666) : -1,
        .random = random_seeded(request.seed),
    };
    if (request.last_path != NULL && fuzzer.last_input < 0)
        die_input("%s: cannot open", request.last_path);
    for (size_t i = 0; i < sample_count; i++)
        fuzzer.inputs[i] = read_sample(request.line.operands[i + 1]);

    tool_set_quiet(true);
    const time_t start = time(NULL);
    uint64_t runs = 0;
    for (; runs < request.runs || (uint64_t)(time(NULL) - start) < request.seconds; runs++)
        run_once(&fuzzer);

    for (size_t i = 0; i < fuzzer.input_count; i++)
        free(fuzzer.inputs[i].at);
    free(fuzzer.inputs);
    struct output *output = output_open_or_die(request.line.output_path, OUTPUT_TEXT);
    output_format(output, "#accepted\t%" PRIu64 "\n#refused\t%" PRIu64 "\n", fuzzer.accepted,
                  runs - fuzzer.accepted);
    return output_close(output);
}
