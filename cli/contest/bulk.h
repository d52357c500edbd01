/* Rows in bulk, straight from the scanner's codes. */
#ifndef MAKESPAN_BULK_H
#define MAKESPAN_BULK_H

#include "models/load.h"
#include "statements.h"

/* Rows as the library takes them. */
struct bulk {
    uint64_t column[ROW_FIELDS][BLOCK_ROWS];
    uint32_t billionths[BLOCK_ROWS]; /* of a byte, in a size; the functions below need none */
};

/* These return false unless every token is a short number within the limits of its field. */
bool convert_counts(struct bulk *block, const uint32_t *codes, size_t rows,
                    const struct field *row);
bool convert_files(struct bulk *block, const uint32_t *codes, size_t rows, const struct field *row,
                   bool strict);

#endif
