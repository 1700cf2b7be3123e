/* A scanner for the XML of workbooks. It streams, drops prefixes such as "x:", and refuses any DTD. */
#ifndef FIMI2BIN_SOURCES_XML_H
#define FIMI2BIN_SOURCES_XML_H

#include "base/output.h"
#include "fimi2bin/text/unpack.h"

enum { XML_DEPTH_MOST = 64, XML_ATTRIBUTES_MOST = 64 };

/* Starts as {unpacker, name, error}. After a failure it is at its end, and `has_failed`. */
struct xml {
    struct unpacker *unpacker;
    const char *name;
    struct error *error;
    bool has_failed, is_empty; /* the last tag was like <c/> */
    char *buffer;
    size_t at, length, capacity;
    uint64_t offset;                                       /* of the buffer */
    struct slice tag, attributes[XML_ATTRIBUTES_MOST][2];  /* names and values, until the next call */
    uint32_t attribute_count, depth, open[XML_DEPTH_MOST]; /* hashes of the open tags */
};

/* Moves to the next start tag within the open element at `depth`, or with 0 within the file. False at the end
 * of that. The text on the way is added to `text`, unless that is NULL. */
bool xml_next(struct xml *xml, uint32_t depth, struct output *text);

/* The value as it is written; with no text if the tag lacks it. */
static inline struct slice xml_attribute(const struct xml *xml, const char *name)
{
    for (uint32_t i = 0; i < xml->attribute_count; i++) {
        if (slice_equals(xml->attributes[i][0], slice_of(name)))
            return xml->attributes[i][1];
    }
    return (struct slice){0};
}

void xml_unescape(struct xml *xml, struct slice written, struct output *text);

/* Ends the scan with the cause and the place, and yields false. */
bool xml_fail(struct xml *xml, const char *cause);

static inline bool xml_is(const struct xml *xml, const char *tag)
{
    return slice_equals(xml->tag, slice_of(tag));
}

#endif
