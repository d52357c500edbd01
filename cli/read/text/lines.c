#include "lines.h"

enum { BUFFER_SIZE = 2 * LONGEST_LINE, MOST_BYTES = LONGEST_LINE / 16, END_OF_FILE_MARK = 0x1a };

static void refill(struct lines *lines)
{
    size_t kept = (size_t)(lines->end - lines->next);
    memmove(lines->buffer, lines->next, kept);
    size_t count = source_read(lines->source, lines->buffer + kept, BUFFER_SIZE - kept);
    lines->next = lines->buffer;
    lines->end = lines->buffer + kept + count;
    lines->ended = kept + count < BUFFER_SIZE;
    while (lines->ended && lines->end > lines->next && lines->end[-1] == END_OF_FILE_MARK)
        lines->end--;
}

static void close_lines(void *object)
{
    struct lines *lines = object;
    if (lines->has_converter)
        iconv_close(lines->converter);
    release(lines->buffer);
}

struct lines *lines_open(struct source *source)
{
    struct lines *lines = allocate(1, sizeof *lines);
    lines->source = source;
    lines->place.file = source_name(source);
    lines->next = lines->end = lines->buffer = allocate(BUFFER_SIZE, 1);
    lines->peeking = true;
    defer(close_lines, lines);
    refill(lines);
    return lines;
}

struct bookmark lines_bookmark(const struct lines *lines)
{
    return (struct bookmark){lines->next, lines->place.line};
}

void lines_return(struct lines *lines, struct bookmark bookmark)
{
    lines->next = bookmark.next;
    lines->place.line = bookmark.line;
    lines->inside_line = false;
}

void lines_stop_peeking(struct lines *lines)
{
    lines->peeking = false;
}

bool lines_assume(struct lines *lines, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    if (lines->has_converter)
        iconv_close(lines->converter);
    lines->converter = converter;
    return lines->has_converter = lines->told_of_encoding = true;
}

struct text lines_repair(struct lines *lines, struct text text)
{
    if (is_utf8(text))
        return text;
    if (!lines->has_converter)
        lines->converter = iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)lines->converter == -1)
        fail(SYSTEM_FAILURE, lines->place,
             "this system cannot convert Windows-1252; save the file as UTF-8");
    lines->has_converter = true;
    notice_once(lines, lines->told_of_encoding, lines->place,
                "this is not UTF-8, so it is read as Windows-1252; if names look wrong, name its "
                "encoding with --encoding");
    size_t left = text_length(text), room = 3 * left;
    lines->repaired.length = 0;
    char *from = (char *)text.start, *to = buffer_extend(&lines->repaired, room);
    while (iconv(lines->converter, &from, &left, &to, &room) == (size_t)-1) {
        size_t written = write_utf8(to, REPLACEMENT);
        to += written;
        room -= written;
        from++;
        left--;
    }
    iconv(lines->converter, NULL, NULL, &to, &room);
    return (struct text){lines->repaired.data, to};
}

/* Skips printable ASCII eight bytes at a time. Any other byte has its top bit set, or borrows. */
static const char *skip_plain_words(const char *next, const char *end)
{
    const uint64_t ones = 0x0101010101010101;
    for (uint64_t word; end - next >= 8; next += 8) {
        memcpy(&word, next, sizeof word);
        if ((word | (word - ones * ' ')) & ones << 7)
            break;
    }
    return next;
}

bool lines_next(struct lines *lines, struct text *line)
{
    if (!lines->ended && !lines->peeking && lines->end - lines->next < LONGEST_LINE + 2)
        refill(lines);
    const char *stop = skip_plain_words(lines->next, lines->end);
    unsigned char all_bits = 0;
    for (; stop < lines->end && *stop != '\n' && *stop != '\r' && *stop != '\0'; stop++)
        all_bits |= (unsigned char)*stop;

    struct place place = {lines->place.file, lines->place.line + 1};
    if (stop - lines->next > LONGEST_LINE)
        refuse(place, "the line is longer than the limit of %d bytes", LONGEST_LINE);
    if (stop < lines->end && *stop == '\0')
        refuse(place, "this is binary data, not text; save the table as CSV");
    if (stop == lines->end && lines->ended)
        source_check(lines->source, place.line);
    if (lines->ended ? lines->next == lines->end : lines->end - stop < 2)
        return false;

    *line = (struct text){lines->next, stop};
    if (stop < lines->end)
        stop += *stop == '\r' && stop + 1 < lines->end && stop[1] == '\n' ? 2 : 1;
    lines->next = stop;
    lines->place = place;
    if (all_bits >= 0x80 && !lines->keeps_bytes)
        *line = lines_repair(lines, *line);
    return true;
}

struct text lines_upcoming(const struct lines *lines)
{
    struct text line = {lines->next, lines->next};
    while (line.end < lines->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    return line;
}

struct text lines_content(const struct lines *lines)
{
    struct text rest = {lines->next, lines->end};
    while (skip_space(&rest) || skip_prefix(&rest, "\n") || skip_prefix(&rest, "\r"))
        continue;
    return rest;
}

bool lines_next_bytes(struct lines *lines, struct text *bytes)
{
    if (lines->end - lines->next < 2 && !lines->ended)
        refill(lines);
    if (lines->next == lines->end) {
        source_check(lines->source, lines->place.line);
        return false;
    }
    /* The last byte waits for the next refill, as it may be the LF of a CRLF. */
    const char *stop = lines->next, *end = lines->ended ? lines->end : lines->end - 1;
    end = end - stop > MOST_BYTES ? stop + MOST_BYTES : end;
    while (stop < end && *stop != '\n' && *stop != '\r')
        stop++;
    lines->place.line += !lines->inside_line;
    lines->inside_line = stop == end;
    if (stop < end)
        stop += *stop == '\r' && stop + 1 < lines->end && stop[1] == '\n' ? 2 : 1;
    *bytes = (struct text){lines->next, stop};
    lines->next = stop;
    return true;
}
