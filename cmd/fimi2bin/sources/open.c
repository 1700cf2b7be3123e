#include "fimi2bin/sources/source.h"

#include "fimi2bin/sources/foreign.h"

/* Folders, what macOS and Office leave behind, and files that describe the data do not compete with it. */
static const struct member *choose_member(struct source *source, const struct zip *zip)
{
    uint64_t *sizes = allocate(items_count(zip->names), sizeof *sizes);
    for (uint32_t i = 0; i < items_count(zip->names); i++) {
        const char *path = items_name(zip->names, i);
        const struct slice name = slice_of(strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path);
        const bool is_aside =
            slice_span(name, ".~") > 0 || slice_starts(name, "readme") || slice_starts(name, "licen");
        sizes[i] = is_aside ? 0 : zip->members[i].size;
    }
    const uint32_t chosen = choose_sheet(source, zip->names, sizes);
    free(sizes);
    return chosen != NO_ITEM ? &zip->members[chosen] : NULL;
}

static bool open_text(struct source *source, struct unpacker *unpacker, struct slice start)
{
    const struct settings *settings = &source->settings;
    const char *name = source->name.message;
    struct error *error = source->error;
    const char *verdict = foreign_bytes(start);
    if (verdict != NULL && (settings->encoding == NULL || verdict != utf32_verdict))
        return FAIL(error, "%s: %s", name, verdict);
    struct text preview;
    source->text = source->file = text_open(unpacker, name, settings->encoding, error);
    if (source->text == NULL || !text_skip(source->text, settings->skip, error) ||
        !text_preview(source->text, &preview, error))
        return false;
    struct text rest = preview;
    for (struct slice line; slice_starts(text_unread(&rest), "//") || slice_starts(text_unread(&rest), "# ");)
        preview_line(&rest, &line);
    if (settings->separator == '\0' && is_json(text_unread(&rest)))
        return text_skip(source->text, rest.line_number, error) && open_json(source);
    verdict = settings->separator == '\0' ? foreign_text(text_unread(&preview)) : NULL;
    if (verdict != NULL || has_sequences(preview))
        return FAIL(error, "%s: %s", name, verdict != NULL ? verdict : sequences_verdict);
    return !is_arff(preview) || open_arff(source);
}

bool source_open(struct source *source, struct input *input)
{
    const char *name = source->name.message;
    struct error *error = source->error;
    source->next = next_line;
    error_set(&source->name, "%s", input->name);
    source->unpackers[0] = unpacker_new(input);
    for (size_t depth = 0; source->unpackers[depth] != NULL; depth++) {
        struct slice start;
        if (!unpacker_peek(source->unpackers[depth], &start, error))
            return false;
        start.length = MIN(start.length, UNPACK_LEAST);
        if (depth == ZIPS_MOST || start.length < 4 || memcmp(start.text, "PK\3\4", 4) != 0)
            return open_text(source, source->unpackers[depth], start);
        struct zip *zip = &source->zips[depth];
        if (!zip_open(zip, source->unpackers[depth], name, error))
            return false;
        if (zip_find(zip, "[Content_Types].xml") != NULL || zip_find(zip, "content.xml") != NULL ||
            zip_find(zip, "Index/Document.iwa") != NULL)
            return open_workbook(source, zip);
        const struct member *member = choose_member(source, zip);
        source->unpackers[depth + 1] = member != NULL ? zip_unpack(zip, member, name, error) : NULL;
    }
    return false;
}

void source_close(struct source *source)
{
    text_close(source->file);
    free(source->grid.bytes);
    for (size_t i = 0; i <= ZIPS_MOST; i++)
        unpacker_free(source->unpackers[i]);
    for (size_t i = 0; i < ZIPS_MOST; i++)
        zip_free(&source->zips[i]);
}
