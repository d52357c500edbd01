/* The vector scanner against the portable one. The buffers are no larger than scan.h asks. */
#include "contest/scan.h"
#include "support.h"

static struct scan scan_with(scanner *chosen, const char *text, size_t length)
{
    size_t most = (length + 1) / 2 + SCAN_MARGIN;
    struct scan scan = {
        text, length, calloc(most, sizeof(uint32_t)), calloc(most, sizeof(uint32_t)), 0, 0};
    chosen(&scan);
    return scan;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *padded = malloc(SCAN_MARGIN + size + SCAN_MARGIN);
    memset(padded, ' ', SCAN_MARGIN + size + SCAN_MARGIN);
    const char *text = memcpy(padded + SCAN_MARGIN, data, size);
    struct scan plain = scan_with(scan_portable, text, size),
                fast = scan_with(choose_scanner(), text, size);
    EXPECT(plain.tokens == fast.tokens && plain.line_breaks == fast.line_breaks);
    EXPECT(memcmp(plain.codes, fast.codes, plain.tokens * sizeof *plain.codes) == 0);
    EXPECT(memcmp(plain.ends, fast.ends, plain.tokens * sizeof *plain.ends) == 0);
    free(plain.codes);
    free(plain.ends);
    free(fast.codes);
    free(fast.ends);
    free(padded);
    return 0;
}
