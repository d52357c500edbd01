#include "tokens.h"

void tokens_open(struct tokens *tokens, struct source *source, size_t threads, bool reads_far)
{
    static const struct scan nothing = {.text = ""};
    *tokens = (struct tokens){.source = source,
                              .pieces = pieces_open(source, threads, reads_far),
                              .piece = &nothing,
                              .piece_line = 1};
}

/* Lines are counted only when asked for, from wherever the count stands or from the piece's end. */
static struct place place_at(struct tokens *tokens, size_t offset)
{
    const struct scan *piece = tokens->piece;
    if (offset > tokens->counted && piece->length - offset < offset - tokens->counted) {
        tokens->counted = piece->length;
        tokens->line = tokens->piece_line + piece->line_breaks;
    }
    if (offset >= tokens->counted)
        tokens->line += count_line_breaks(piece->text + tokens->counted, offset - tokens->counted);
    else
        tokens->line -= count_line_breaks(piece->text + offset, tokens->counted - offset);
    tokens->counted = offset;
    return (struct place){source_name(tokens->source), tokens->line};
}

struct place token_place(struct tokens *tokens)
{
    return place_at(tokens, tokens->piece->ends[tokens->next]);
}

struct place last_token_place(struct tokens *tokens)
{
    if (tokens->next == 0)
        return (struct place){source_name(tokens->source), tokens->line_before};
    return place_at(tokens, tokens->piece->ends[tokens->next - 1]);
}

size_t tokens_ready(struct tokens *tokens)
{
    while (tokens->piece && tokens->next == tokens->piece->tokens) {
        tokens->line_before = last_token_place(tokens).line;
        tokens->line = tokens->piece_line += tokens->piece->line_breaks;
        tokens->next = tokens->counted = 0;
        tokens->piece = pieces_next(tokens->pieces);
        if (!tokens->piece)
            source_check(tokens->source, tokens->line);
    }
    return tokens->piece ? tokens->piece->tokens - tokens->next : 0;
}

struct text token_text(const struct tokens *tokens)
{
    const char *end = tokens->piece->text + tokens->piece->ends[tokens->next], *start = end;
    while (!is_separator(start[-1]))
        start--;
    return (struct text){start, end};
}
