/* verify, with any plan for the fixtures' inputs. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    set_input(data, size);
    for (enum command model = TRANSFER; model <= BATCH; model++) {
        char line[100];
        struct text output;
        snprintf(line, sizeof line, "verify INPUT tests/fixtures/plans/%s.csv",
                 commands[model].name);
        if (memmem(data, size, commands[model].name, strlen(commands[model].name)))
            run_line(line, &output);
    }
    return 0;
}
