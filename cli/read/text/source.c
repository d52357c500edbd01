#include "source.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/input_kinds.h"

enum { RAW_SIZE = 1 << 15, HEAD_SIZE = 64, PIPE_SIZE = 1 << 20, ABANDON_CHECK_MS = 50 };

struct source {
    const char *name;
    int descriptor;
    bool regular, ended;
    off_t start, size, consumed;
    atomic_bool abandoned;
    int error; /* an errno; EILSEQ for a broken encoding */

    const char *named_encoding;
    const char *encoding; /* NULL for bytes that pass unchanged */
    iconv_t converter;
    char raw[RAW_SIZE], converted[2 * RAW_SIZE];
    size_t raw_length;
    const char *ready, *ready_end; /* bytes that the next read takes first */
};

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

struct signature {
    const char *bytes;
    size_t length;
    const char *meaning;
};

static const struct signature marks[] = {
    {MAGIC("\xef\xbb\xbf"), NULL},       {MAGIC("\xff\xfe\0\0"), "UTF-32LE"},
    {MAGIC("\0\0\xfe\xff"), "UTF-32BE"}, {MAGIC("\xff\xfe"), "UTF-16LE"},
    {MAGIC("\xfe\xff"), "UTF-16BE"},
};

static const struct signature containers[] = {
    {MAGIC("\x1f\x8b"), "this is a gzip file; unpack it, as in: gzip -dc FILE | makespan ..."},
    {MAGIC("\x28\xb5\x2f\xfd"),
     "this is a zstd file; unpack it, as in: zstd -dc FILE | makespan ..."},
    {MAGIC("\xfd\x37zXZ"), "this is an xz file; unpack it, as in: xz -dc FILE | makespan ..."},
    {MAGIC("BZh"), "this is a bzip2 file; unpack it, as in: bzip2 -dc FILE | makespan ..."},
    {MAGIC("PK\x03\x04"),
     "this is a workbook (.xlsx, .ods) or a zip archive; save the sheet as CSV"},
    {MAGIC("\xd0\xcf\x11\xe0"), "this is an Excel workbook (.xls); save the sheet as CSV"},
    {MAGIC("PAR1\x15"), "this is a Parquet file; export the table as CSV"},
    {MAGIC("%PDF-"), "this is a PDF file; export the table as CSV"},
};

static bool wait_for_input(struct source *source)
{
    struct pollfd input = {.fd = source->descriptor, .events = POLLIN};
    while (!source->regular && !source->abandoned && poll(&input, 1, ABANDON_CHECK_MS) == 0)
        continue;
    return !source->abandoned;
}

static size_t read_bytes(struct source *source, char *buffer, size_t size)
{
    size_t filled = 0;
    while (filled < size && !source->ended && wait_for_input(source)) {
        ssize_t count = read(source->descriptor, buffer + filled, size - filled);
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            continue;
        if (count < 0)
            source->error = errno;
        source->ended = count <= 0;
        filled += count > 0 ? (size_t)count : 0;
    }
    source->consumed += (off_t)filled;
    return filled;
}

static const struct signature *find_signature(const struct source *source,
                                              const struct signature *list, size_t count)
{
    for (; count > 0; list++, count--)
        if (source->raw_length >= list->length &&
            memcmp(source->raw, list->bytes, list->length) == 0)
            return list;
    return NULL;
}

/* Without a mark, UTF-16 shows as a zero beside most ASCII characters. */
static const char *guess_encoding(const struct source *source)
{
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < source->raw_length; i++)
        zeros[i % 2] += source->raw[i] == '\0';
    if (zeros[0] == 0 && zeros[1] > source->raw_length / 4)
        return "UTF-16LE";
    return zeros[1] == 0 && zeros[0] > source->raw_length / 4 ? "UTF-16BE" : NULL;
}

static void close_converter(struct source *source)
{
    if (source->encoding)
        iconv_close(source->converter);
    source->encoding = NULL;
}

static void read_head(struct source *source)
{
    source->raw_length = read_bytes(source, source->raw, HEAD_SIZE);
    const struct signature *found = find_signature(source, containers, LENGTH(containers));
    if (found)
        refuse((struct place){source->name, 0}, "%s", found->meaning);
    found = find_signature(source, marks, LENGTH(marks));
    const char *encoding = source->named_encoding ? source->named_encoding : guess_encoding(source);
    if (found) {
        encoding = found->meaning;
        source->raw_length -= found->length;
        memmove(source->raw, source->raw + found->length, source->raw_length);
    }
    source->ready = source->raw;
    source->ready_end = source->raw + (encoding ? 0 : source->raw_length);
    if (!encoding)
        return;
    source->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)source->converter == -1 && encoding == source->named_encoding)
        refuse(NOWHERE, "--encoding '%.60s' is unknown; iconv -l lists the names", encoding);
    if ((intptr_t)source->converter == -1)
        fail(SYSTEM_FAILURE, (struct place){source->name, 0},
             "this system cannot convert %s; save the file as UTF-8", encoding);
    source->encoding = encoding;
}

static void close_source(void *object)
{
    struct source *source = object;
    close_converter(source);
    if (source->descriptor != STDIN_FILENO)
        close(source->descriptor);
    release(source);
}

struct source *source_open(const char *path)
{
    return source_open_as(path, NULL);
}

struct source *source_open_as(const char *path, const char *encoding)
{
    bool standard = is_standard(path);
    struct source *source = allocate(1, sizeof *source);
    source->name = standard ? "stdin" : path;
    source->named_encoding = encoding;
    struct place place = {source->name, 0};
    source->descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0)
        fail(errno == ENOENT || errno == ENOTDIR ? BAD_INPUT : SYSTEM_FAILURE, place,
             "cannot open it: %s", strerror(errno));
    defer(close_source, source);
    struct stat status;
    if (fstat(source->descriptor, &status) != 0)
        fail(SYSTEM_FAILURE, place, "cannot read it: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        refuse(place, "this is a folder, not a file; to list its files, use: %s", FIND_COMMAND);
    source->regular = S_ISREG(status.st_mode);
    source->start = source->regular ? lseek(source->descriptor, 0, SEEK_CUR) : 0;
    source->size = source->regular ? status.st_size - source->start : 0;
#ifdef F_SETPIPE_SZ
    /* A wider pipe wakes its writer less often. If that is refused, only speed is lost. */
    if (S_ISFIFO(status.st_mode))
        fcntl(source->descriptor, F_SETPIPE_SZ, PIPE_SIZE);
#endif
    read_head(source);
    return source;
}

const char *source_name(const struct source *source)
{
    return source->name;
}

static bool convert_more(struct source *source)
{
    source->raw_length +=
        read_bytes(source, source->raw + source->raw_length, RAW_SIZE - source->raw_length);
    char *from = source->raw, *to = source->converted;
    size_t room = sizeof source->converted;
    iconv(source->converter, &from, &source->raw_length, &to, &room);
    /* Some converters hold a letter back, in case an accent follows it. */
    if (source->ended && source->raw_length == 0)
        iconv(source->converter, NULL, NULL, &to, &room);
    memmove(source->raw, from, source->raw_length);
    source->ready = source->converted;
    source->ready_end = to;
    if (to == source->converted && source->raw_length > 0 && !source->error)
        source->error = EILSEQ;
    return to > source->converted;
}

size_t source_read(struct source *source, char *buffer, size_t size)
{
    size_t filled = 0;
    do {
        size_t count = MIN(size - filled, (size_t)(source->ready_end - source->ready));
        memcpy(buffer + filled, source->ready, count);
        source->ready += count;
        filled += count;
    } while (filled < size && source->encoding && convert_more(source));
    return source->encoding ? filled : filled + read_bytes(source, buffer + filled, size - filled);
}

void source_check(const struct source *source, uint64_t line)
{
    if (source->error == EILSEQ && source->encoding)
        refuse((struct place){source->name, line},
               "the file is read as %s, but this is not; save it again as UTF-8, or name its "
               "encoding with --encoding",
               source->encoding);
    if (source->error)
        fail(SYSTEM_FAILURE, (struct place){source->name, 0}, "cannot read it: %s",
             strerror(source->error));
}

void source_abandon(struct source *source)
{
    source->abandoned = true;
}

bool source_can_rewind(const struct source *source)
{
    return source->regular;
}

void source_rewind(struct source *source)
{
    if (lseek(source->descriptor, source->start, SEEK_SET) < 0)
        fail(SYSTEM_FAILURE, (struct place){source->name, 0}, "cannot read it again: %s",
             strerror(errno));
    close_converter(source);
    source->abandoned = source->ended = false;
    source->consumed = source->error = 0;
    read_head(source);
}

double source_share(const struct source *source)
{
    return source->size > 0 ? (double)source->consumed / (double)source->size : -1;
}
