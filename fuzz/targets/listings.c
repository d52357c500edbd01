#include "base/input_kinds.h"
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char line[100];
    struct text kind = word_at(INPUT_KIND_WORDS, FROM_FIND + size % FROM_WC);
    snprintf(line, sizeof line, "transfer --bandwidth 1kB/s --skip-unknown --from %.*s%s",
             QUOTED(kind), size % 3 == 0 ? " --unit size=KiB" : "");
    set_input(data, size);
    solve_and_verify(line);
    solve_and_verify("transfer --bandwidth 1kB/s");
    return 0;
}
