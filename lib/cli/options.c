#include "cli/options.h"

#include "base/memory.h"
#include "base/threads.h"
#include "cli/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { HELP_COLUMN = 28 };

/* A tool's own options, followed by those that all tools share. */
struct parser {
    struct option *options;
    size_t option_count;
    char **next; /* the words not yet read, up to argv's NULL */
    const struct command *command;
};

static void set_count(const struct option *option, const char *value)
{
    const uint64_t most = option->most == 0 ? UINT64_MAX : option->most;
    if (parse_count(value, option->count) && *option->count >= option->least && *option->count <= most)
        return;
    if (option->most == 0)
        die_usage("--%s takes a whole number from %" PRIu64 " up, not '%s'", option->name, option->least,
                  value);
    die_usage("--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option->name,
              option->least, most, value);
}

static void set_choice(const struct option *option, const char *value)
{
    struct error known = {""};
    for (int i = 0; option->choices[i] != NULL; i++) {
        if (strcmp(value, option->choices[i]) == 0) {
            *option->choice = i;
            return;
        }
        error_append(&known, "%s%s", i == 0 ? "" : ", ", option->choices[i]);
    }
    die_usage("--%s takes one of %s, not '%s'", option->name, known.message, value);
}

static void set_value(const struct option *option, const char *value)
{
    if (option->text != NULL) {
        *option->text = value;
    } else if (option->texts != NULL) {
        struct texts *texts = option->texts;
        texts->values = reallocate(texts->values, texts->count + 1, sizeof *texts->values);
        texts->values[texts->count++] = value;
    } else if (option->input != NULL) {
        if (*option->input != NULL)
            die_usage("--%s is given twice", option->name);
        command_claim_input(value);
        *option->input = value;
    } else if (option->count != NULL) {
        set_count(option, value);
    } else if (option->choice != NULL) {
        set_choice(option, value);
    } else if (option->real != NULL && !parse_real(value, option->real)) {
        die_usage("--%s takes a number, not '%s'", option->name, value);
    } else if (option->share != NULL && !parse_share(value, option->share)) {
        die_usage("--%s takes a count (100), a fraction (0.01) or a percentage (1%%), not '%s'", option->name,
                  value);
    }
}

/* `attached` is the value written in the option's own word, or NULL. */
static void apply(struct parser *parser, const struct option *option, const char *attached)
{
    if (option->given != NULL)
        *option->given = true;
    if (option->flag != NULL && attached != NULL)
        die_usage("--%s takes no value", option->name);
    const char *value = option->flag != NULL || attached != NULL ? attached : *parser->next++;
    if (option->flag != NULL)
        *option->flag = true;
    else if (value != NULL)
        set_value(option, value);
    else
        die_usage("--%s needs a value, %s", option->name, option->argument);
    if (parser->command->on_option != NULL)
        parser->command->on_option(option->name, value);
}

static void parse_long(struct parser *parser, const char *word)
{
    const size_t length = strcspn(word, "=");
    for (size_t i = 0; i < parser->option_count; i++) {
        const struct option *option = &parser->options[i];
        if (strlen(option->name) == length && strncmp(option->name, word, length) == 0) {
            apply(parser, option, word[length] == '=' ? word + length + 1 : NULL);
            return;
        }
    }
    die_usage("unknown option --%.*s", (int)length, word);
}

static const struct option *find_letter(const struct parser *parser, char letter)
{
    for (size_t i = 0; i < parser->option_count; i++) {
        if (parser->options[i].letter == letter)
            return &parser->options[i];
    }
    die_usage("unknown option -%c", letter);
}

static void parse_letters(struct parser *parser, const char *letters)
{
    for (; *letters != '\0'; letters++) {
        const struct option *option = find_letter(parser, *letters);
        if (option->flag == NULL && letters[1] != '\0') {
            apply(parser, option, letters + 1);
            return;
        }
        apply(parser, option, NULL);
    }
}

static void print_help(const struct command *command, const struct parser *parser)
{
    printf("Usage: %s %s\n%s\n", command->name, command->synopsis, command->purpose);
    for (size_t i = 0; i < parser->option_count; i++) {
        const struct option *option = &parser->options[i];
        if (option->heading != NULL || i == 0)
            printf("\n%s:\n", option->heading != NULL ? option->heading : "Options");
        if (option->help == NULL)
            continue;
        int column = option->letter != 0 ? printf("  -%c, ", option->letter) : printf("      ");
        column += printf("--%s %s", option->name, option->argument != NULL ? option->argument : "");
        printf("%*s %s\n", MAX(HELP_COLUMN - column, 0), "", option->help);
    }
    printf("\nExample:\n%s\n\nThe manual: man %s\n", command->example, command->name);
}

static _Noreturn void exit_after_printing(void)
{
    if (fflush(stdout) != 0)
        die_input("standard output: %s", strerror(errno));
    exit(EXIT_DONE);
}

static void parse_words(struct parser *parser, struct command_line *line)
{
    bool options_ended = false;
    while (*parser->next != NULL) {
        char *word = *parser->next++;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            line->operands[line->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (word[1] == '-')
            parse_long(parser, word + 2);
        else
            parse_letters(parser, word + 1);
    }
}

/* A file that took the number of a closed standard stream would get its messages. Opened the wrong way round,
 * the stand-in still fails as a closed stream does. */
static void fill_closed_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

struct command_line command_parse(const struct command *command, int argc, char **argv)
{
    tool_set_name(command->name);
    fill_closed_streams();
    (void)signal(SIGPIPE, SIG_DFL); /* a closed pipe ends a tool quietly, whatever its parent chose */
    (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit is reported like a full disk */

    struct command_line line = {.operands = argv + (argc > 0)};
    uint64_t threads = 0;
    bool quiet = false;
    bool help = false;
    bool version = false;
    const struct option shared[] = {
        {'o', "output", "FILE", "write to FILE, which appears only when whole", .text = &line.output_path,
         .heading = command->option_count > 0 && command->options[0].heading != NULL ? "General" : NULL},
        {'j', "threads", "N", "use at most N threads (default: the usable cores)", .count = &threads,
         .least = 1, .most = THREADS_MOST},
        {'q', "quiet", NULL, "print no notices and no progress", .flag = &quiet},
        {'h', "help", NULL, "print this help", .flag = &help},
        {'V', "version", NULL, "print the version", .flag = &version},
    };
    struct parser parser = {allocate(command->option_count + LENGTH(shared), sizeof shared[0]), 0,
                            line.operands, command};
    for (size_t i = 0; i < command->option_count; i++)
        parser.options[parser.option_count++] = command->options[i];
    for (size_t i = command->no_output_option ? 1 : 0; i < LENGTH(shared); i++)
        parser.options[parser.option_count++] = shared[i];

    parse_words(&parser, &line);
    if (help)
        print_help(command, &parser);
    else if (version)
        printf("%s %s\n", command->name, MTV_VERSION);
    free(parser.options);
    if (help || version)
        exit_after_printing();
    if (line.operand_count > command->most_operands)
        die_usage("unexpected argument '%s'", line.operands[command->most_operands]);
    tool_set_quiet(quiet);
    threads_set_count((uint32_t)threads);
    return line;
}
