/* The input serves as a history, as a table of runs, and as a report to record. */
#include <unistd.h>

#include "support.h"

/* Whatever record writes must be read back, and must hold the run. */
static void record_twice(void)
{
    char path[] = "/tmp/makespan-fuzz-XXXXXX", line[100];
    struct text output;
    EXPECT(close(mkstemp(path)) == 0);
    snprintf(line, sizeof line, "record INPUT --timings %s", path);
    if (run_line(line, &output) == ANSWERED) {
        EXPECT(run_line(line, &output) == ANSWERED);
        EXPECT(skip_prefix(&output, "This run is already") || skip_prefix(&output, "No test"));
    }
    unlink(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text output;
    set_input(data, size);
    solve_and_verify(size % 2 ? "split --machines 3 --effort 0 --column run=run"
                              : "split --machines 2 --effort 0 --by file");
    run_line("split INPUT --deadline 30 --effort 0", &output);
    run_line("split INPUT --machines 1..3 --effort 0 --chart -", &output);
    record_twice();
    return 0;
}
