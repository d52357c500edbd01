#include "tokens.h"

/* An unfinished token is kept for the next piece. */
static bool read_text(void *object, char *text, size_t *length)
{
    struct tokens *tokens = object;
    memset(text - SCAN_MARGIN, ' ', SCAN_MARGIN);
    text[-1] = tokens->last_byte == '\r' ? '\r' : ' ';
    memcpy(text, tokens->carried, tokens->carried_length);
    size_t count = source_read(tokens->source, text + tokens->carried_length, PIECE_SIZE);
    char *end = text + tokens->carried_length + count;
    size_t carried = 0;
    while (count == PIECE_SIZE && carried < LONGEST_TOKEN && !is_separator((end - carried)[-1]))
        carried++;
    tokens->carried_length = carried < LONGEST_TOKEN ? carried : 0;
    end -= tokens->carried_length;
    memcpy(tokens->carried, end, tokens->carried_length);
    tokens->last_byte = end[-1];
    memset(end, ' ', SCAN_MARGIN);
    *length = (size_t)(end - text);
    return count == PIECE_SIZE;
}

static void abandon(void *source)
{
    source_abandon(source);
}

void tokens_open(struct tokens *tokens, struct source *source, size_t threads, bool reads_far)
{
    static const struct scan nothing = {.text = ""};
    struct supply supply = {read_text, tokens, choose_scanner(), HEADER_FIELDS, reads_far};
    *tokens = (struct tokens){.source = source,
                              .pieces = pieces_open(supply, threads),
                              .piece = &nothing,
                              .piece_line = 1};
    /* A thread that waits for a pipe must give up before the pieces can close. */
    defer(abandon, source);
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
