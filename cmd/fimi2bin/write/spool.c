#include "fimi2bin/write/spool.h"

#include "base/memory.h"
#include "fimi2bin/text/slice.h"

#include <errno.h>
#include <unistd.h>

enum { BATCH_NUMBERS = 1 << 18 }; /* tables with fewer cells need no file */

static const char *folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen != NULL && chosen[0] != '\0' ? chosen : "/tmp";
}

static enum read_status file_failed(struct error *error)
{
    error_set(error, "cannot keep the rows in %s until the bins are known: %s; set TMPDIR, or use --bins 0",
              folder(), strerror(errno));
    return READ_FAILED;
}

/* The file has no name, so it goes when the tool ends, however it ends. */
static bool write_batch(struct spool *spool)
{
    if (spool->file == NULL) {
        char *path = slices_join(slice_of(folder()), "/", slice_of("fimi2bin-XXXXXX"));
        const int descriptor = mkstemp(path);
        spool->file = descriptor >= 0 && unlink(path) == 0 ? fdopen(descriptor, "w+b") : NULL;
        free(path);
    }
    const size_t count = spool->count;
    spool->count = 0;
    return spool->file != NULL && fwrite(&count, sizeof count, 1, spool->file) == 1 &&
           fwrite(spool->batch, sizeof *spool->batch, count, spool->file) == count;
}

/* The numbers that a row takes up in a batch. */
static size_t room_for(struct held_row row)
{
    return 2 + (size_t)row.size + strlen(row.name) / sizeof(uint32_t) + 1;
}

bool spool_write(struct spool *spool, struct held_row row, struct error *error)
{
    if (spool->count >= BATCH_NUMBERS && !write_batch(spool))
        return file_failed(error) == READ_OK;
    const size_t room = room_for(row);
    RESERVE(spool->batch, spool->capacity, spool->count + room);
    uint32_t *place = spool->batch + spool->count;
    spool->count += room;
    place[room - 1] = 0;
    *place++ = row.size;
    *place++ = row.weight;
    for (uint32_t i = 0; i < row.size; i++)
        *place++ = row.items[i];
    memcpy(place, row.name, strlen(row.name));
    return true;
}

/* The buffer has held every batch, so each fits. */
static enum read_status read_batch(struct spool *spool, struct error *error)
{
    spool->next = 0;
    if (fread(&spool->count, sizeof spool->count, 1, spool->file) != 1)
        return ferror(spool->file) ? file_failed(error) : READ_END;
    return fread(spool->batch, sizeof *spool->batch, spool->count, spool->file) == spool->count
               ? READ_OK
               : file_failed(error);
}

enum read_status spool_read(struct spool *spool, struct held_row *row, struct error *error)
{
    if (!spool->is_reading && spool->file != NULL &&
        (!write_batch(spool) || fseek(spool->file, 0, SEEK_SET) != 0))
        return file_failed(error);
    spool->is_reading = true;
    if (spool->next == spool->count) {
        const enum read_status status = spool->file != NULL ? read_batch(spool, error) : READ_END;
        if (status != READ_OK)
            return status;
    }
    uint32_t *place = spool->batch + spool->next;
    *row = (struct held_row){place + 2, place[0], place[1], (const char *)(place + 2 + place[0])};
    spool->next += room_for(*row);
    return READ_OK;
}

void spool_free(struct spool *spool)
{
    if (spool->file != NULL)
        (void)fclose(spool->file);
    free(spool->batch);
}
