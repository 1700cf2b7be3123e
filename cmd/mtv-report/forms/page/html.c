#include "mtv-report/forms/page/html.h"

#include <inttypes.h>
#include <string.h>

const char *escaped(const char *text)
{
    static const char special[] = "&<>\"'";
    if (text == NULL || strpbrk(text, special) == NULL)
        return or_empty(text);
    struct output *draft = output_to_memory();
    for (; *text != '\0'; text++)
        output_format(draft, strchr(special, *text) != NULL ? "&#%d;" : "%c", *text);
    return text_from(draft);
}

void write_paragraph(struct output *output, const char *class, const char *text)
{
    if (*or_empty(text) != '\0')
        output_format(output, "<p class=\"%s\">%s</p>\n", class, escaped(text));
}

void write_names(struct output *output, struct names names)
{
    for (const struct name *name = names.at; name < names.at + names.count; name++)
        output_format(output, "<bdi%s>%s</bdi> ", name->is_absent ? " class=\"absent\"" : "",
                      escaped(name->text));
}

void write_headline(struct output *output, const struct finding *finding)
{
    if (finding->names.count > 0)
        write_names(output, finding->names);
    else
        output_format(output, "<bdi class=\"plain\">%s</bdi> ", escaped(finding->headline));
    if (finding->remark != NULL)
        output_format(output, "<small>%s</small>", escaped(finding->remark));
}

void open_link(struct output *output, const struct finding *finding)
{
    output_format(output,
                  "<a href=\"#%s-%" PRIu32 "\" class=\"%s\" tabindex=\"-1\"><title>%" PRIu32
                  ". %s&#10;%s</title>",
                  finding->noun, finding->rank, direction_class(finding), finding->rank,
                  escaped(finding->headline), escaped(finding_figures(finding)));
}

const char *direction_class(const struct finding *finding)
{
    static const char *const classes[] = {
        [DIRECTION_LEVEL] = "level", [DIRECTION_MORE] = "more", [DIRECTION_LESS] = "less"};
    return classes[finding->direction];
}
