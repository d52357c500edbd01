/* In a saved transfer, the decisions are in `order`, and the times in `files`. */
#include <inttypes.h>
#include <stdlib.h>

#include "models/claim.h"
#include "transfer.h"

/* Returns each row's entry of `files`, or NULL where it has none. */
static const struct json_value **find_files(struct claim *claim)
{
    uint64_t rows = claim->job->input.rows;
    const struct json_value *files = claim_list(claim, &transfer_files, false);
    const struct json_value **file_at = allocate(rows + 1, sizeof(struct json_value *));
    size_t index = 0;
    for (const struct json_value *file = json_first(files); file; file = json_after(file)) {
        require_decision(claim, &transfer_files, file, index++, "row");
        const struct json_value *stated = claim_member(claim, file, "row");
        uint64_t row = claim_row(claim, stated);
        if (row == 0 || file_at[row])
            claim_reject(claim, "row %.30s: %s", json_text(stated),
                         row ? "it is twice in files" : "the input has no such row");
        else
            file_at[row] = file;
    }
    for (uint64_t row = 1; files && row <= rows && !claim->rejection; row++)
        if (!file_at[row])
            claim_reject(claim, "row %" PRIu64 ": it is missing from files", row);
    return file_at;
}

static bool has_time(const struct claim *claim, const struct json_value *file, const char *key)
{
    const char *time = json_text(claim_member(claim, file, key));
    return time && strtod(time, NULL) != 0;
}

void state_transfer(struct claim *claim)
{
    const struct json_value *next = json_first(claim_list(claim, &transfer_order, true));
    const struct json_value **file_at = find_files(claim);
    for (size_t index = 0; next; next = json_after(next), index++) {
        uint64_t row = claim_row(claim, next);
        state_value(claim, transfer_order.keys, index, next);
        if (file_at[row])
            state_entry(claim, transfer_files.keys, index, file_at[row]);
        file_at[row] = NULL;
    }
    /* Only a file that is already done may be left out of the order, and then its times are 0. */
    for (uint64_t row = 1; row <= claim->job->input.rows && !claim->rejection; row++)
        if (has_time(claim, file_at[row], "start") || has_time(claim, file_at[row], "finish"))
            claim_reject(claim, "row %" PRIu64 ": the file has times, but never starts", row);
    release(file_at);
}
