#include "bulk.h"

#include "scan.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "convert_counts() reads pairs as words");

/* A row's codes are tested as one word: a half that is out of range borrows, and so sets its top
 * bit. */
bool convert_counts(struct bulk *restrict block, const uint32_t *codes, size_t rows,
                    const struct field *row)
{
    uint64_t least = row[0].least | row[1].least << 32, outside = 0;
    uint64_t most = MIN(row[0].most, TOKEN_DIGITS) | MIN(row[1].most, TOKEN_DIGITS) << 32;
    for (size_t i = 0; i < rows; i++) {
        uint64_t pair;
        memcpy(&pair, codes + 2 * i, sizeof pair);
        outside |= pair | (pair - least) | (most - pair);
        block->column[0][i] = (uint32_t)pair;
        block->column[1][i] = pair >> 32;
    }
    return !(outside & (TOKEN_OTHER | (uint64_t)TOKEN_OTHER << 32));
}

bool convert_files(struct bulk *restrict block, const uint32_t *codes, size_t rows,
                   const struct field *row, bool strict)
{
    /* The bytes that a size's last digit stands for, by its point and places. */
    enum { FORMS = 1 << (32 - TOKEN_SHIFT) };
    static const uint64_t any_places[FORMS] = {
        MEGABYTE, [TOKEN_POINT + 1] = 100000, 10000, 1000, 100, 10, 1};
    static const uint64_t two_places[FORMS] = {MEGABYTE, [TOKEN_POINT + 1] = 100000, 10000};
    const uint64_t *units = strict ? two_places : any_places;
    uint64_t most_bytes = row[0].most * MEGABYTE, most_done = row[1].most;
    for (size_t i = 0; i < rows; i++) {
        uint64_t size = codes[2 * i], done = codes[2 * i + 1];
        uint64_t unit = units[size >> TOKEN_SHIFT], bytes = (size & TOKEN_DIGITS) * unit;
        if (unit == 0 || bytes > most_bytes || done > most_done)
            return false;
        block->column[0][i] = bytes;
        block->column[1][i] = done * MAKESPAN_PERCENT;
    }
    return true;
}
