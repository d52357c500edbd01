/* verify, with any plan for the fixtures' inputs. */
#include "models/model.h"
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    set_input(data, size);
    for (size_t i = 0; models[i]; i++) {
        const char *name = models[i]->command.name;
        char line[100];
        struct text output;
        snprintf(line, sizeof line, "verify INPUT tests/fixtures/plans/%s.csv", name);
        if (memmem(data, size, name, strlen(name)))
            run_line(line, &output);
    }
    return 0;
}
