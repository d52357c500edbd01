#include "support.h"

#include <sys/mman.h>
#include <unistd.h>

/* Files in memory. Output goes to standard output's own, so it is written in place. */
enum { INPUT, PLAN, OUTPUT, FILES };
static int descriptors[FILES];
static char paths[FILES][32];

static void fill_file(int file, const void *data, size_t size)
{
    if (!paths[file][0]) {
        descriptors[file] = memfd_create("fuzz", 0);
        snprintf(paths[file], sizeof paths[file], "/proc/self/fd/%d", descriptors[file]);
    }
    EXPECT(ftruncate(descriptors[file], 0) == 0);
    EXPECT(pwrite(descriptors[file], data, size, 0) == (ssize_t)size);
}

void set_input(const uint8_t *data, size_t size)
{
    fill_file(INPUT, data, size);
}

enum exit_status run_line(const char *line, struct text *output)
{
    static char written[1 << 24];
    char copy[300], *words[30];
    int count = 0;
    snprintf(copy, sizeof copy, "makespan %s", line);
    for (char *word = strtok(copy, " "); word; word = strtok(NULL, " "))
        words[count++] = strcmp(word, "INPUT") == 0  ? paths[INPUT]
                         : strcmp(word, "PLAN") == 0 ? paths[PLAN]
                                                     : word;
    fill_file(OUTPUT, "", 0);
    EXPECT(dup2(descriptors[OUTPUT], STDOUT_FILENO) >= 0 && lseek(STDOUT_FILENO, 0, SEEK_SET) == 0);

    enum exit_status status = (enum exit_status)run_command(count, words);
    ssize_t length = pread(descriptors[OUTPUT], written, sizeof written, 0);
    EXPECT(status != SYSTEM_FAILURE && length >= 0 && (status != BAD_INPUT || length == 0));
    *output = (struct text){written, written + length};
    EXPECT(is_utf8(*output) && !memchr(written, '\033', (size_t)length));
    return status;
}

void solve_and_verify(const char *line)
{
    char whole[300];
    struct text output;
    snprintf(whole, sizeof whole, "%s INPUT --format json", line);
    if (run_line(whole, &output) != ANSWERED)
        return;
    fill_file(PLAN, output.start, text_length(output));
    EXPECT(run_line("verify PLAN INPUT", &output) != NO_PLAN);

    static const char *const writers[] = {"", "--format csv", "--chart -"};
    for (size_t i = 0; i < LENGTH(writers); i++) {
        snprintf(whole, sizeof whole, "%s INPUT %s", line, writers[i]);
        EXPECT(run_line(whole, &output) == ANSWERED);
    }
}
