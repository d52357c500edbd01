/* Every tool's shapes are tried on the first lines, and the one that explains the most wins. */
#include "detect.h"

enum { LINES_SAMPLED = 100 };

/* Rows of bare numbers are a table without its header, whatever they look like. */
static bool is_more_than_numbers(struct text path)
{
    while (skip_one_of(&path, "0123456789.,% \t"))
        continue;
    return !is_empty(path);
}

static bool is_entry(enum meaning meaning)
{
    return meaning == A_FILE || meaning == A_FOLDER || meaning == A_SPECIAL;
}

struct fit {
    size_t entries, known, unmatched;
    bool may_have_header; /* a unmatched line stands where a table's header would */
};

static struct fit try_tool(struct lines *lines, const struct tool *tool)
{
    struct bookmark start = lines_bookmark(lines);
    struct fit fit = {0};
    size_t sampled = 0;
    for (struct text line; sampled < LINES_SAMPLED && lines_next(lines, &line);) {
        struct fields fields;
        enum meaning meaning = read_line(tool, line, &fields);
        if (meaning == NO_MATCH && fit.known == 0 && !(tool->traits & MODE_FIRST))
            break;
        if (meaning == NO_MATCH && fit.entries < 2)
            fit.may_have_header = true;
        else if (fit.entries == 0 && !is_entry(meaning))
            fit.may_have_header = false;
        if (meaning == BLANK || (meaning == IGNORED && (tool->traits & FREE_TEXT)))
            continue;
        sampled++;
        fit.unmatched += meaning == NO_MATCH;
        fit.known += meaning != NO_MATCH;
        if (meaning == A_FILE && (tool->traits & SIZE_FIRST))
            fit.entries += is_more_than_numbers(fields.path);
        else
            fit.entries += is_entry(meaning);
    }
    lines_return(lines, start);
    return fit;
}

const struct tool *detect_tool(struct lines *lines, unsigned words, bool *sure)
{
    const struct tool *chosen = NULL;
    struct fit best = {0};
    for (const struct tool *tool = tools; tool->shapes; tool++) {
        struct fit fit = tool->words & words ? try_tool(lines, tool) : (struct fit){0};
        /* Nearly any line of the others is also a size and a path, so that must fit far better. */
        bool defers = (tool->traits & LOOSE) && chosen;
        if (fit.entries > 0 && fit.known > (defers ? 2 * best.known : best.known)) {
            chosen = tool;
            best = fit;
        }
    }
    *sure = chosen && !best.may_have_header &&
            ((chosen->traits & MODE_FIRST) || best.known > best.unmatched);
    return chosen;
}

bool opens_as_entry(struct text line)
{
    return fits("~[%n [%n ]](%f|%F|%o|%t) %r", line);
}

bool opens_like_listing(struct lines *lines)
{
    struct bookmark start = lines_bookmark(lines);
    struct text line = text_of("");
    while ((is_empty(line) || fits("total %n", line)) && lines_next(lines, &line))
        continue;
    bool found = opens_as_entry(line);
    lines_return(lines, start);
    return found;
}
