#include "support.h"

/* The input serves as timings, as a list, and as both. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const groupings[] = {"test", "class", "file"};
    char line[100];
    struct text output;
    set_input(data, size);
    snprintf(line, sizeof line, "split --machines 3 --effort 0 --skip-unknown --by %s",
             groupings[size % LENGTH(groupings)]);
    solve_and_verify(line);
    EXPECT(run_line("split INPUT INPUT --list INPUT --machines 2 --effort 0", &output) != NO_PLAN);
    EXPECT(run_line("split --list INPUT --machines 2 --by file --format csv", &output) != NO_PLAN);
    return 0;
}
