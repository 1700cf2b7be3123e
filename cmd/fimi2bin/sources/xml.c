#include "fimi2bin/sources/xml.h"

#include "base/memory.h"
#include "text/unicode.h"

#include <inttypes.h>

bool xml_fail(struct xml *xml, const char *cause)
{
    if (!xml->has_failed)
        error_set(xml->error, "%s: at byte %" PRIu64 ", %s; save the workbook again, or save it as CSV",
                  xml->name, xml->offset + xml->at, cause);
    xml->has_failed = true;
    return false;
}

/* Doubles the unread bytes, so that a long piece is scanned only a few times. A NUL follows them. */
static bool read_more(struct xml *xml)
{
    const size_t unread = xml->length - xml->at;
    if (unread > LINE_LIMIT)
        return xml_fail(xml, "a tag or a text is longer than the limit of 64 MiB");
    if (xml->buffer != NULL)
        memmove(xml->buffer, xml->buffer + xml->at, unread);
    xml->offset += xml->at;
    xml->at = 0;
    xml->length = unread;
    for (struct slice bytes = {.length = 1}; bytes.length > 0 && xml->length <= 2 * unread;
         xml->length += bytes.length) {
        xml->has_failed =
            !unpacker_take(xml->unpacker, &bytes, &xml->buffer, &xml->capacity, xml->length, xml->error);
        if (xml->has_failed)
            return false;
    }
    return xml->length > unread || (xml->depth > 0 && xml_fail(xml, "the XML is truncated"));
}

void xml_unescape(struct xml *xml, struct slice written, struct output *text)
{
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (const char *at = NULL;
         written.length > 0 && (at = memchr(written.text, '&', written.length)) != NULL;) {
        output_write(text, written.text, (size_t)(at - written.text));
        char *end = NULL;
        unsigned long code =
            at[1] == '#' ? strtoul(at + 2 + (at[2] == 'x'), &end, at[2] == 'x' ? 16 : 10) : 0;
        size_t length = code > 0 && code < NO_CODE && *end == ';' ? (size_t)(end + 1 - at) : 0;
        for (size_t i = 0; i < LENGTH(entities); i++) {
            if (strncmp(at, entities[i], strlen(entities[i])) == 0) {
                code = (uint8_t) "&<>\"'"[i];
                length = strlen(entities[i]);
            }
        }
        if (length == 0 && !xml_fail(xml, "the XML has an unknown entity"))
            return;
        char bytes[UTF8_MOST];
        output_write(text, bytes, (size_t)(utf8_put(bytes, (uint32_t)code) - bytes));
        written = slice_between(at + length, written.text + written.length);
    }
    if (written.length > 0)
        output_write(text, written.text, written.length);
}

static inline struct slice take_name(const char **place)
{
    const char *at = *place;
    while (*at > 0 && *at <= ' ')
        at++;
    const char *start = at;
    for (; (uint8_t)*at > '>' || is_digit(*at) || *at == ':' || *at == '-' || *at == '.'; at++)
        start = *at == ':' ? at + 1 : start;
    for (*place = at; **place > 0 && **place <= ' ';)
        ++*place;
    return slice_between(start, at);
}

/* Takes a tag's name and attributes. Returns where they end, which is at the ">" of a sound one. */
static const char *take_tag(struct xml *xml, const char *at)
{
    xml->tag = take_name(&at);
    for (xml->attribute_count = 0; xml->attribute_count < XML_ATTRIBUTES_MOST && *at != '>';
         xml->attribute_count++) {
        struct slice *attribute = xml->attributes[xml->attribute_count];
        attribute[0] = take_name(&at);
        if (attribute[0].length == 0)
            break;
        if (*at != '=' || (at++, take_name(&at).length > 0) || (*at != '"' && *at != '\''))
            return at - (*at == '>');
        const char *start = ++at;
        while (*at != start[-1] && *at != '\0')
            at++;
        attribute[1] = slice_between(start, at);
        at += *at != '\0';
    }
    return at + (*at == '/');
}

static bool follow_tag(struct xml *xml, bool is_end)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < xml->tag.length; i++)
        hash = 131 * hash + (uint8_t)xml->tag.text[i];
    if (is_end)
        return (xml->depth > 0 && xml->open[--xml->depth] == hash) ||
               xml_fail(xml, "the XML closes a tag that is not open");
    if (xml->depth == XML_DEPTH_MOST)
        return xml_fail(xml, "the XML is nested deeper than the limit of 64");
    xml->open[xml->depth++] = hash;
    return true;
}

/* Returns the last byte of the remark, instruction or CDATA at `start`, or NULL if more is to be read. */
static const char *end_of_special(const char *start)
{
    const char *mark = start[1] == '?' ? "?>" : start[2] == '-' ? "-->" : start[2] == '[' ? "]]>" : "";
    const char *end = start[2] != '\0' ? strstr(start + 2, mark) : NULL;
    return end != NULL ? end + strlen(mark) - 1 : NULL;
}

bool xml_next(struct xml *xml, uint32_t depth, struct output *text)
{
    xml->depth -= xml->is_empty;
    xml->is_empty = false;
    while (xml->depth >= depth && !xml->has_failed && (xml->buffer != NULL || read_more(xml))) {
        const char *at = xml->buffer + xml->at;
        const char *start = *at == '<' ? at : memchr(at, '<', xml->length - xml->at);
        const bool is_special = start != NULL && (start[1] == '?' || start[1] == '!');
        const char *end = start == NULL ? NULL
                          : is_special  ? end_of_special(start)
                                        : take_tag(xml, start + 1 + (start[1] == '/'));
        if (end == NULL || end == xml->buffer + xml->length) {
            if (!read_more(xml))
                return false;
            continue;
        }
        if (*end != '>')
            return xml_fail(xml, is_special ? "the XML has a DTD, which is never read"
                                            : "the XML has a broken tag");
        if (text != NULL)
            xml_unescape(xml, slice_between(at, start), text);
        if (text != NULL && strncmp(start, "<![CDATA[", strlen("<![CDATA[")) == 0)
            output_write(text, start + strlen("<![CDATA["),
                         (size_t)(end + 1 - start) - strlen("<![CDATA[]]>"));
        xml->at = (size_t)(end + 1 - xml->buffer);
        if (!is_special && follow_tag(xml, start[1] == '/') && start[1] != '/') {
            xml->is_empty = end[-1] == '/';
            return true;
        }
    }
    return false;
}
