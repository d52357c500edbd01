/* A cursor over the tokens of a source: in bulk as codes, or one by one as text with its line. */
#ifndef MAKESPAN_TOKENS_H
#define MAKESPAN_TOKENS_H

#include "base/unicode.h"
#include "pieces.h"
#include "read/text/source.h"

struct tokens {
    struct source *source;
    struct pieces *pieces;
    const struct scan *piece; /* NULL at the end */
    size_t next;              /* in the piece */
    uint64_t piece_line;      /* the line on which the piece begins */
    uint64_t line;            /* the line at the offset `counted` */
    size_t counted;
    uint64_t line_before; /* of the last token before the piece, or 0 */

    /* These belong to the thread whose turn it is to read. */
    char carried[LONGEST_TOKEN], last_byte;
    size_t carried_length;
};

void tokens_open(struct tokens *tokens, struct source *source, size_t threads, bool reads_far);

/* How many tokens from the next one on can be had in bulk. It is 0 only at the end. */
size_t tokens_ready(struct tokens *tokens);

static inline const uint32_t *token_codes(const struct tokens *tokens)
{
    return tokens->piece->codes + tokens->next;
}

/* These need tokens_ready() above 0, and tell of the next token. */
struct text token_text(const struct tokens *tokens);
struct place token_place(struct tokens *tokens);

/* The place of the token before the next; its line is 0 if there is none. */
struct place last_token_place(struct tokens *tokens);

#endif
