/* An ant takes two bytes. The latest are in a buffer, and the rest in a temporary file that has no
 * name, so a short input never touches the disk and no run leaves anything behind. */
#include "spool.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/progress.h"
#include "models/load.h"

enum { USUAL_CAP = 100000000, BUFFERED_ANTS = 128 * BLOCK_ROWS };

struct spool {
    int descriptor;  /* -1 while there is no file */
    uint64_t stored; /* ants in the file; a failed write may have left bytes after them */
    size_t buffered;
    uint16_t buffer[BUFFERED_ANTS];
};

static uint64_t most_ants(void)
{
    const char *setting = getenv("MAKESPAN_SPOOL");
    if (!setting || !*setting)
        return USUAL_CAP;
    if (setting[strspn(setting, "0123456789")] != '\0')
        refuse(NOWHERE, "MAKESPAN_SPOOL '%.40s' is not a number of ants; write digits", setting);
    return strtoull(setting, NULL, 10);
}

static void close_file(void *object)
{
    struct spool *spool = object;
    if (spool->descriptor >= 0)
        close(spool->descriptor);
    spool->descriptor = -1;
}

struct spool *spool_open(uint64_t ants)
{
    if (ants > most_ants())
        return NULL;
    struct spool *spool = allocate(1, sizeof *spool);
    spool->descriptor = -1;
    defer(close_file, spool);
    return spool;
}

static bool create_file(struct spool *spool)
{
    char *name = format_text("%s/makespan-XXXXXX", temporary_folder());
    spool->descriptor = mkstemp(name);
    return spool->descriptor >= 0 && unlink(name) == 0;
}

static bool store_buffer(struct spool *spool)
{
    if (spool->descriptor < 0 && !create_file(spool))
        return false;
    if (!write_all(spool->descriptor, (const char *)spool->buffer,
                   spool->buffered * sizeof *spool->buffer))
        return false;
    spool->stored += spool->buffered;
    spool->buffered = 0;
    return true;
}

bool spool_add(struct spool *spool, size_t rows, const uint64_t *weight, const uint64_t *speed)
{
    if (spool->buffered + rows > BUFFERED_ANTS && !store_buffer(spool))
        return false;
    uint16_t *ants = spool->buffer + spool->buffered;
    for (size_t i = 0; i < rows; i++)
        ants[i] = (uint16_t)(weight[i] | speed[i] << 8);
    spool->buffered += rows;
    return true;
}

static void replay_block(const uint16_t *ants, size_t rows, makespan_problem *problem,
                         struct place place)
{
    uint64_t weight[BLOCK_ROWS], speed[BLOCK_ROWS];
    for (size_t i = 0; i < rows; i++) {
        weight[i] = ants[i] & UINT8_MAX;
        speed[i] = ants[i] >> 8;
    }
    require_success(makespan_add_items(problem, rows, weight, speed, NULL), problem, place);
}

void spool_replay(struct spool *spool, makespan_problem *problem, struct place place)
{
    uint16_t ants[BLOCK_ROWS];
    for (uint64_t done = 0; done < spool->stored;) {
        size_t size = MIN(spool->stored - done, BLOCK_ROWS) * sizeof *ants;
        ssize_t count = pread(spool->descriptor, ants, size, (off_t)(done * sizeof *ants));
        if (count < (ssize_t)sizeof *ants)
            fail(SYSTEM_FAILURE, place,
                 "cannot read the ants back from a temporary file: %s; set MAKESPAN_SPOOL=0 to do "
                 "without one",
                 strerror(count < 0 ? errno : EIO));
        replay_block(ants, (size_t)count / sizeof *ants, problem, place);
        done += (size_t)count / sizeof *ants;
        progress_show("solving exactly", done, "ants", (double)done / (double)spool->stored);
    }
    close_file(spool);
    for (size_t done = 0; done < spool->buffered; done += BLOCK_ROWS)
        replay_block(spool->buffer + done, MIN(spool->buffered - done, BLOCK_ROWS), problem, place);
}
