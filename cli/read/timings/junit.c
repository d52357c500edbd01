/* JUnit XML through Expat. Each <testcase> is an entry, named FILE::CLASS::TEST, without the parts
 * that the report lacks or repeats. Suites only lend their tests a file or a class. */
#include <expat.h>

#include "entry.h"
#include "test_name.h"

enum { DEEPEST_XML = 64, LONGEST_TAG = 8 * LONGEST_LINE, BLOCK_SIZE = LONGEST_LINE / 4 };

/* What an element's tests take from the suites round them. */
struct scope {
    struct buffer file, suite;
};

struct junit {
    struct timings *timings;
    XML_Parser parser;
    struct scope scopes[DEEPEST_XML + 1];
    size_t depth;
    struct buffer name, mended;
    uint64_t fed, parsed; /* in bytes */
};

static struct place place_of(const struct junit *junit)
{
    return (struct place){junit->timings->file, XML_GetCurrentLineNumber(junit->parser)};
}

static struct text attribute(const char **attributes, const char *names)
{
    for (; *attributes; attributes += 2)
        if (find_word(text_of(attributes[0]), names))
            return trim(text_of(attributes[1]));
    return text_of("");
}

static void set_text(struct buffer *buffer, struct text text)
{
    buffer->length = 0;
    buffer_add(buffer, text.start, text_length(text));
}

/* Cypress gives the file only to an empty first suite, for the suites that follow it. */
static void enter_suite(struct junit *junit, const char **attributes)
{
    struct scope *scope = &junit->scopes[junit->depth], *outer = scope - 1;
    struct text name = attribute(attributes, "name"), file = attribute(attributes, "file|filepath");
    file = is_empty(file) && is_source_file(name) ? name : file;
    set_text(&scope->suite, name);
    if (!is_empty(file))
        set_text(&scope->file, file);
    if (find_word(name, "Root Suite"))
        set_text(&outer->file, file);
}

static void add_part(struct buffer *name, struct text part)
{
    if (name->length > 0 && !is_empty(part))
        buffer_add(name, "::", 2);
    buffer_add(name, part.start, text_length(part));
}

static void read_case(struct junit *junit, const char **attributes)
{
    const struct scope *scope = &junit->scopes[junit->depth];
    struct text test = attribute(attributes, "name"), time = attribute(attributes, "time");
    struct text file = attribute(attributes, "file|filepath");
    struct text class = attribute(attributes, "classname");
    if (is_empty(class) || equal_texts(class, test))
        class = text_in(&scope->suite);
    if (is_empty(file))
        file = text_in(&scope->file);
    junit->name.length = 0;
    add_part(&junit->name, file);
    add_part(&junit->name, class_within(file, class));
    add_part(&junit->name, test);
    give_timing(junit->timings, text_in(&junit->name), is_empty(time) ? text_of("0") : time,
                place_of(junit));
}

static void on_start(void *context, const char *element, const char **attributes)
{
    struct junit *junit = context;
    if (junit->depth == 0 && !find_word(text_of(element), "testsuites|testsuite"))
        refuse(place_of(junit),
               "this XML opens with <%.60s>, but JUnit XML with <testsuites> or <testsuite>; have "
               "the runner write JUnit XML",
               element);
    if (junit->depth == DEEPEST_XML)
        refuse(place_of(junit), "the XML is nested deeper than the limit of %d levels",
               DEEPEST_XML);
    struct scope *outer = &junit->scopes[junit->depth++], *scope = outer + 1;
    set_text(&scope->file, text_in(&outer->file));
    set_text(&scope->suite, text_in(&outer->suite));
    if (find_word(text_of(element), "testsuite"))
        enter_suite(junit, attributes);
    else if (find_word(text_of(element), "testcase"))
        read_case(junit, attributes);
}

static void on_end(void *context, const char *element)
{
    (void)element;
    ((struct junit *)context)->depth--;
}

/* Without declarations there are no entities, to fetch or to expand. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_declarations)
{
    (void)name, (void)system, (void)public;
    if (has_declarations)
        refuse(place_of(context), "the DOCTYPE holds declarations, such as entities, which are "
                                  "not read; remove it");
}

static _Noreturn void refuse_broken(const struct junit *junit, bool at_end)
{
    enum XML_Error error = XML_GetErrorCode(junit->parser);
    if (error == XML_ERROR_JUNK_AFTER_DOC_ELEMENT)
        refuse(place_of(junit), "more text follows the report; give each report as its own file");
    refuse(place_of(junit), "the XML is broken: %s; record it again",
           at_end ? "it is cut short" : XML_ErrorString(error));
}

/* Mends tag by tag, so that one stray byte does not spoil the names round it. */
static struct text mend_encoding(struct junit *junit, struct text text)
{
    if (is_utf8(text))
        return text;
    junit->mended.length = 0;
    for (struct text piece = text; piece.start < text.end; piece.start = piece.end) {
        const char *close = memchr(piece.start, '>', (size_t)(text.end - piece.start));
        piece.end = close ? close + 1 : text.end;
        struct text mended = lines_repair(junit->timings->lines, piece);
        buffer_add(&junit->mended, mended.start, text_length(mended));
    }
    return text_in(&junit->mended);
}

/* Reports quote what tests print, with colour codes and in any encoding, and XML allows neither. */
static void feed(struct junit *junit, char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if ((unsigned char)bytes[i] < ' ' && bytes[i] != '\n' && bytes[i] != '\r')
            bytes[i] = ' ';
    struct text mended = mend_encoding(junit, (struct text){bytes, bytes + size});
    if (!XML_Parse(junit->parser, mended.start, (int)text_length(mended), false))
        refuse_broken(junit, false);
    junit->fed += text_length(mended);
    XML_Index parsed = XML_GetCurrentByteIndex(junit->parser);
    junit->parsed = parsed >= 0 ? (uint64_t)parsed : junit->parsed;
    /* Expat may wait until it has twice as much of an unfinished tag before it looks again. */
    if (junit->fed - junit->parsed > (uint64_t)2 * (LONGEST_TAG + BLOCK_SIZE))
        refuse(place_of(junit), "an XML tag is longer than the limit of %d bytes", LONGEST_TAG);
}

/* The length of a block without its last character, which may not be whole yet. */
static size_t whole_characters(const struct buffer *block)
{
    size_t length = block->length - 1;
    while (length + 4 > block->length && (block->data[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static void *allocate_bytes(size_t size)
{
    return reallocate(NULL, size);
}

/* A refusal never returns to Expat, so its memory is the run's. */
void read_junit(struct timings *timings)
{
    static const XML_Memory_Handling_Suite memory = {allocate_bytes, reallocate, release};
    struct junit junit = {.timings = timings,
                          .parser = XML_ParserCreate_MM("UTF-8", &memory, NULL)};
    XML_SetUserData(junit.parser, &junit);
    XML_SetElementHandler(junit.parser, on_start, on_end);
    XML_SetStartDoctypeDeclHandler(junit.parser, on_doctype);
    struct buffer block = {0};
    for (struct text bytes; lines_next_bytes(timings->lines, &bytes);) {
        buffer_add(&block, bytes.start, text_length(bytes));
        if (block.length < BLOCK_SIZE)
            continue;
        size_t whole = whole_characters(&block);
        feed(&junit, block.data, whole);
        memmove(block.data, block.data + whole, block.length -= whole);
    }
    feed(&junit, block.data, block.length);
    if (!XML_Parse(junit.parser, "", 0, true))
        refuse_broken(&junit, true);
    XML_ParserFree(junit.parser);
    release(block.data);
}
