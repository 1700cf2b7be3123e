#include "cli/tool.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *tool_name = "mtv";
static bool is_quiet;
static bool line_is_open;

static void die_of(const char *cause)
{
    die_input("%s", cause);
}

void tool_set_name(const char *name)
{
    on_giving_up(die_of);
    tool_name = name;
}

void tool_set_quiet(bool quiet)
{
    is_quiet = quiet;
}

void progress_clear(void)
{
    if (line_is_open)
        (void)fputs("\r\033[K", stderr);
    line_is_open = false;
}

/* Messages quote users' text, which must not be able to steer the terminal. */
PRINTF_LIKE(2, 0) static void say(const char *ending, const char *format, va_list values)
{
    char text[ERROR_CAPACITY];
    (void)vsnprintf(text, sizeof text, format, values);
    char *end = text;
    for (const char *at = text; *at != '\0';) {
        const char *start = at;
        const uint32_t code = glyph_next(&at);
        if (glyph_is_control(code) || code == REPLACEMENT_CHARACTER)
            *end++ = code == '\t' ? ' ' : '?';
        else
            end = (char *)memmove(end, start, (size_t)(at - start)) + (at - start);
    }
    *end = '\0';
    progress_clear();
    (void)fprintf(stderr, "%s: %s%s", tool_name, text, ending);
}

void notice(const char *format, ...)
{
    if (is_quiet)
        return;
    va_list values;
    va_start(values, format);
    say("\n", format, values);
    va_end(values);
}

bool progress_is_shown(void)
{
    return !is_quiet && isatty(STDERR_FILENO);
}

void progress(const char *format, ...)
{
    if (!progress_is_shown())
        return;
    va_list values;
    va_start(values, format);
    say("", format, values);
    va_end(values);
    line_is_open = true;
}

void die(const struct error *error)
{
    die_input("%s", error->message);
}

void die_input(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("\n", format, values);
    va_end(values);
    exit(EXIT_BAD_INPUT);
}

void die_usage(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("\n", format, values);
    va_end(values);
    (void)fprintf(stderr, "Try '%s --help'.\n", tool_name);
    exit(EXIT_USAGE);
}

struct input *input_open_or_die(const char *path)
{
    struct error error;
    struct input *input = input_open(path, &error);
    if (input == NULL)
        die(&error);
    return input;
}
