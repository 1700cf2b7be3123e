/* Prints the steps as a shell script. */
#include "base/utf8.h"
#include "cli/tool.h"
#include "mtv/step.h"

#include <stdlib.h>
#include <string.h>

static struct output *script;
static struct step work_files; /* told from a user's words by their address */
static const char *indent = "";
static bool has_status;

static void print_word(const char *word)
{
    for (size_t i = 0; i < work_files.count; i++) {
        if (word == work_files.words[i]) {
            output_format(script, "\"%s\"", word);
            return;
        }
    }
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    const char *quote = *word != '\0' && word[strspn(word, plain)] == '\0' ? "" : "'";
    output_string(script, quote);
    for (const char *next = word; *word != '\0'; word = next) {
        const uint32_t code = glyph_next(&next);
        if ((glyph_is_control(code) && code != '\n') || code == REPLACEMENT_CHARACTER) {
            while (word < next)
                output_format(script, "'\"$(printf '\\%o')\"'", (unsigned)(unsigned char)*word++);
        } else {
            output_write(script, code == '\'' ? "'\\''" : word,
                         code == '\'' ? strlen("'\\''") : (size_t)(next - word));
        }
    }
    output_string(script, quote);
}

static void start(const char *tool_folder)
{
    script = output_open_or_die(NULL, OUTPUT_TEXT);
    output_string(script, "#!/bin/sh\nset -e\n");
    if (tool_folder != NULL && strchr(tool_folder, ':') == NULL) {
        output_string(script, "PATH=");
        print_word(tool_folder);
        output_string(script, ":$PATH\n");
    }
    output_string(script, "work=$(mktemp -d)\ntrap 'rm -rf \"$work\"' EXIT\ntrap 'exit 1' HUP INT TERM\n\n");
}

static const char *work_file(const char *name)
{
    ADD(&work_files, joined("$work/", name));
    return work_files.words[work_files.count - 1];
}

static void print_command(struct step step)
{
    for (size_t i = 0; i < step.count; i++) {
        output_string(script, i > 0 ? " " : "");
        print_word(step.words[i]);
    }
    free(step.words);
}

static void take(struct step step)
{
    output_string(script, indent);
    print_command(step);
    if (step.output != NULL) {
        output_string(script, " >");
        print_word(step.output);
    }
    output_string(script, step.may_fail ? " || status=$?\n" : "\n");
    has_status = has_status || step.may_fail;
}

static void branch(struct step question, const struct choice *choices)
{
    output_string(script, "answer=$(");
    print_command(question);
    output_string(script, ")\ncase $answer in\n");
    indent = "    ";
    do {
        output_format(script, "%s)\n", choices->answer != NULL ? choices->answer : "*");
        choices->go_on();
        output_string(script, "    ;;\n");
    } while (choices++->answer != NULL);
    indent = "";
    output_string(script, "esac\n");
}

static int finish(void)
{
    output_string(script, has_status ? "exit \"${status:-0}\"\n" : "");
    return output_close(script);
}

const struct shell printing_shell = {start, work_file, take, branch, finish};
