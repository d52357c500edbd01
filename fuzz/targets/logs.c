#include "support.h"

/* A log gives a plan or is refused, whatever it holds. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text output;
    set_input(data, size);
    enum exit_status status = run_line(
        "transfer tests/fixtures/logs/queue-small.csv --calibrate INPUT --effort 0", &output);
    EXPECT(status != NO_PLAN);
    return 0;
}
