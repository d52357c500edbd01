/* A file is written beside its target and renamed over it. Where the system allows, it has no name
 * until it is whole, so that not even a kill leaves anything behind. */
#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_OUTPUTS = 2, MOST_LINKS = 40 };

static struct output *volatile outputs[MOST_OUTPUTS];

static _Noreturn void fail_writing(const struct output *output)
{
    /* A reader that has gone, as head does, wants no message. */
    if (errno == EPIPE)
        end_run(SYSTEM_FAILURE);
    fail(SYSTEM_FAILURE, (struct place){output->name, 0}, "cannot write it: %s", strerror(errno));
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Unlike realpath(), this follows a link whose target does not exist yet. */
static char *follow_links(const char *path)
{
    char *resolved = format_text("%s", path), link[PATH_MAX];
    ssize_t length;
    for (int links = 0; links < MOST_LINKS && (length = readlink(resolved, link, sizeof link)) > 0;
         links++)
        resolved = format_text("%.*s%.*s", link[0] == '/' ? 0 : (int)folder_length(resolved),
                               resolved, (int)length, link);
    return resolved;
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* For files that do not exist yet. */
static bool same_name(const char *a, const char *b)
{
    struct stat first, second;
    a = follow_links(a);
    b = follow_links(b);
    return strcmp(a + folder_length(a), b + folder_length(b)) == 0 &&
           stat(format_text("%.*s.", (int)folder_length(a), a), &first) == 0 &&
           stat(format_text("%.*s.", (int)folder_length(b), b), &second) == 0 &&
           same_file(&first, &second);
}

void output_protect(const char *path, const char *other, const char *what)
{
    struct stat written, kept;
    if (is_standard(path))
        return;
    bool exists = stat(path, &written) == 0;
    bool found = (is_standard(other) ? fstat(STDIN_FILENO, &kept) : stat(other, &kept)) == 0;
    if (exists ? found && S_ISREG(kept.st_mode) && same_file(&written, &kept)
               : !is_standard(other) && same_name(path, other))
        refuse((struct place){path, 0}, "this is also %s; write to another file", what);
}

void output_remove_temporaries(void)
{
    for (size_t i = 0; i < MOST_OUTPUTS; i++)
        if (outputs[i] && outputs[i]->named)
            unlink(outputs[i]->temporary);
}

static void close_output(void *object)
{
    struct output *output = object;
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->named)
        unlink(output->temporary);
    outputs[outputs[0] == output ? 0 : 1] = NULL;
}

static int open_temporary(struct output *output)
{
    int folder = (int)folder_length(output->target), descriptor = -1;
    output->temporary = format_text("%.*s.makespan-%ld-%d", folder, output->target, (long)getpid(),
                                    outputs[0] != output);
    unlink(output->temporary);
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(format_text("%.*s.", folder, output->target), O_TMPFILE | O_WRONLY, 0666);
#endif
    if (descriptor < 0) {
        descriptor = open(output->temporary, O_CREAT | O_EXCL | O_WRONLY, 0666);
        output->named = descriptor >= 0;
    }
    return descriptor;
}

static FILE *open_stream(struct output *output, const char *path)
{
    struct stat status, standard;
    bool exists = stat(path, &status) == 0;
    if (exists && fstat(STDOUT_FILENO, &standard) == 0 && same_file(&status, &standard))
        return stdout;
    if (exists && S_ISDIR(status.st_mode))
        refuse((struct place){path, 0}, "this is a folder; name a file to write");
    if (exists && !S_ISREG(status.st_mode))
        return fopen(path, "w");
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT)
        return NULL;
    output->target = follow_links(path);
    int descriptor = open_temporary(output);
    if (descriptor < 0)
        return NULL;
    if (exists)
        fchmod(descriptor, status.st_mode & 0777);
    FILE *stream = fdopen(descriptor, "w");
    if (!stream)
        close(descriptor);
    return stream;
}

struct output *output_open(const char *path)
{
    struct output *output = allocate(1, sizeof *output);
    outputs[outputs[0] ? 1 : 0] = output;
    defer(close_output, output);
    output->name = is_standard(path) ? "stdout" : path;
    output->stream = is_standard(path) ? stdout : open_stream(output, path);
    if (!output->stream)
        fail_writing(output);
    return output;
}

void output_check(const struct output *output)
{
    if (ferror(output->stream))
        fail_writing(output);
}

static void finish_writing(struct output *output)
{
    fflush(output->stream);
    output_check(output);
    if (!output->target)
        return;
    int descriptor = fileno(output->stream);
    if (fsync(descriptor) != 0 && errno != EINVAL)
        fail_writing(output);
    if (!output->named && linkat(AT_FDCWD, format_text("/proc/self/fd/%d", descriptor), AT_FDCWD,
                                 output->temporary, AT_SYMLINK_FOLLOW) != 0)
        fail_writing(output);
    output->named = true;
}

void output_commit(void)
{
    for (size_t i = 0; i < MOST_OUTPUTS; i++)
        if (outputs[i])
            finish_writing(outputs[i]);
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        if (!outputs[i] || !outputs[i]->target)
            continue;
        if (rename(outputs[i]->temporary, outputs[i]->target) != 0)
            fail_writing(outputs[i]);
        outputs[i]->named = false;
    }
}
