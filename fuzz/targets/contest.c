/* A contest file must give one result on the fastest code and on the portable code. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const lines[] = {"judge download INPUT", "judge scheduler INPUT",
                                        "judge grouants INPUT"};
    static const char *const extras[] = {"", "--strict", "--explain"};
    set_input(data, size);
    for (size_t i = 0; i < LENGTH(lines); i++) {
        char line[100];
        snprintf(line, sizeof line, "%s --threads 1 %s", lines[i], extras[size % LENGTH(extras)]);
        struct text output;
        unsetenv("MAKESPAN_CPU");
        enum exit_status status = run_line(line, &output);
        char *fast = strndup(output.start, text_length(output));
        setenv("MAKESPAN_CPU", "portable", 1);
        EXPECT(run_line(line, &output) == status && strlen(fast) == text_length(output));
        EXPECT(memcmp(fast, output.start, text_length(output)) == 0);
        free(fast);
    }
    return 0;
}
