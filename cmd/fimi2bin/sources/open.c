#include "fimi2bin/sources/open.h"

#include "fimi2bin/sources/foreign.h"
#include "fimi2bin/sources/workbook.h"

/* Folders, what macOS and Office leave behind, and files that describe the data do not compete with it. */
static const struct member *choose_member(struct source *source, const struct zip *zip, struct error *error)
{
    uint64_t *sizes = allocate(items_count(zip->names), sizeof *sizes);
    for (uint32_t i = 0; i < items_count(zip->names); i++) {
        const char *path = items_name(zip->names, i);
        const struct slice name = slice_of(strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path);
        const bool is_aside =
            slice_span(name, ".~") > 0 || slice_starts(name, "readme") || slice_starts(name, "licen");
        sizes[i] = is_aside ? 0 : zip->members[i].size;
    }
    const uint32_t chosen = choose_sheet(&source->settings, zip->names, sizes, &source->name, error);
    free(sizes);
    return chosen != NO_ITEM ? &zip->members[chosen] : NULL;
}

static bool open_text(struct source *source, struct unpacker *unpacker, struct slice start,
                      struct error *error)
{
    const struct settings *settings = &source->settings;
    const char *name = source->name.message;
    const char *verdict = foreign_bytes(start);
    if (verdict != NULL && (settings->encoding == NULL || verdict != utf32_verdict))
        return FAIL(error, "%s: %s", name, verdict);
    struct text preview;
    source->text = source->file = text_open(unpacker, name, settings->encoding, error);
    if (source->text == NULL || !text_skip(source->text, settings->skip, error) ||
        !text_preview(source->text, &preview, error))
        return false;
    if (settings->separator == '\0' && is_json(text_unread(&preview)))
        return open_json(source, error);
    verdict = settings->separator == '\0' ? foreign_text(text_unread(&preview)) : NULL;
    if (verdict != NULL || has_sequences(preview))
        return FAIL(error, "%s: %s", name, verdict != NULL ? verdict : sequences_verdict);
    return !is_arff(preview) || open_arff(source, error);
}

bool source_open(struct opened *it, struct input *input, struct error *error)
{
    struct source *source = &it->source;
    const char *name = source->name.message;
    source->kind = "";
    source->next = next_line;
    error_set(&source->name, "%s", input->name);
    it->unpackers[0] = unpacker_new(input);
    for (size_t depth = 0; it->unpackers[depth] != NULL; depth++) {
        struct slice start;
        if (!unpacker_peek(it->unpackers[depth], &start, error))
            return false;
        start.length = MIN(start.length, UNPACK_LEAST);
        if (depth == ZIPS_MOST || start.length < 4 || memcmp(start.text, "PK\3\4", 4) != 0)
            return open_text(source, it->unpackers[depth], start, error);
        struct zip *zip = &it->zips[depth];
        if (!zip_open(zip, it->unpackers[depth], name, error))
            return false;
        if (zip_find(zip, "[Content_Types].xml") != NULL || zip_find(zip, "content.xml") != NULL ||
            zip_find(zip, "Index/Document.iwa") != NULL)
            return open_workbook(source, zip, error);
        const struct member *member = choose_member(source, zip, error);
        it->unpackers[depth + 1] = member != NULL ? zip_unpack(zip, member, name, error) : NULL;
    }
    return false;
}

void source_close(struct opened *it)
{
    text_close(it->source.file);
    grid_free(&it->source.grid);
    for (size_t i = 0; i <= ZIPS_MOST; i++)
        unpacker_free(it->unpackers[i]);
    for (size_t i = 0; i < ZIPS_MOST; i++)
        zip_free(&it->zips[i]);
}
