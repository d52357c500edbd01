/* JSON records, for every model. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    set_input(data, size);
    solve_and_verify("transfer --from json --bandwidth 1MB/s --skip-unknown");
    solve_and_verify("fleet --tasks 600 --startup 1");
    solve_and_verify("batch --capacity 30s --column weight=duration");
    return 0;
}
