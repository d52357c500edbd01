/* Runs a fuzz target on the files named, without libFuzzer. */
#include "support.h"

int main(int count, char **paths)
{
    static uint8_t data[1 << 16];
    EXPECT(count > 1);
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        EXPECT(file);
        size_t size = fread(data, 1, sizeof data, file);
        fclose(file);
        fprintf(stderr, "%s\n", paths[i]);
        LLVMFuzzerTestOneInput(data, size);
    }
    return 0;
}
