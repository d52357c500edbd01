/* pytest prints its ids, an empty line, and then warnings and a count. Plug-ins may print before
 * the ids. Only the end shows that the list is pytest's, so its lines are held until then. */
#include "test_list.h"

#include "read/open.h"
#include "read/text/cursor.h"

struct listed {
    struct buffer lines; /* each with a NUL */
    bool has_id;         /* a line holds "::" */
    bool after_gap;      /* the last line was empty */
    bool ended;          /* pytest's closing lines have begun */
};

static bool mentions(struct text text, const char *part)
{
    return memmem(text.start, text_length(text), part, strlen(part)) != NULL;
}

/* "12 tests collected in 0.01s", "no tests ran in 0.01s", "1 warning, 2 errors in 0.3s" */
static bool is_pytest_count(struct text line)
{
    bool counts = skip_prefix(&line, "no tests ") || skip_digits(&line);
    return counts && mentions(line, " in ") &&
           (mentions(line, "collected ") || mentions(line, "ran in ") ||
            mentions(line, " warning") || mentions(line, " error")) &&
           !mentions(line, "::");
}

static bool is_banner(struct text line)
{
    return skip_prefix(&line, "===") || skip_prefix(&line, "---") || skip_prefix(&line, "!!!");
}

/* "tests/test_a.py: 12" */
static bool is_count_of_file(struct text line)
{
    const char *end = line.end;
    while (!is_empty(line) && is_digit(line.end[-1]))
        line.end--;
    return line.end < end && skip_suffix(&line, ".py: ");
}

static void refuse_bad_collection(struct text line, struct place place)
{
    if (is_banner(line) && mentions(line, " test session starts "))
        refuse(place, "this is pytest's tree of tests, not their ids; add -q, and drop any -v");
    if (is_count_of_file(line))
        refuse(place, "this is pytest's count for each file, not its ids; give -q only once, "
                      "counting any in addopts");
    if ((is_banner(line) && mentions(line, "= ERRORS =")) ||
        (is_pytest_count(line) && mentions(line, " error")))
        refuse(place, "pytest could not collect some tests, so they would run on no machine; mend "
                      "the errors that it reports");
}

static void hold_line(struct listed *listed, struct text line)
{
    bool may_end = listed->after_gap && (listed->has_id || listed->lines.length == 1);
    listed->ended |= may_end && (is_banner(line) || is_pytest_count(line));
    if (listed->ended)
        return;
    listed->has_id = listed->has_id || mentions(line, "::");
    listed->after_gap = is_empty(line);
    buffer_add(&listed->lines, line.start, text_length(line));
    buffer_add(&listed->lines, "", 1);
}

const char *read_test_list(const struct settings *settings, const char *path,
                           void (*take)(void *context, struct text name, struct place place),
                           void *context)
{
    size_t opened = deferred_count();
    struct lines *lines = open_input(settings, path);
    struct place place = lines->place;
    struct listed listed = {0};
    lines_stop_peeking(lines);
    for (struct text line; lines_next(lines, &line);) {
        refuse_bad_collection(trim(line), lines->place);
        hold_line(&listed, trim(line));
    }
    clean_up_to(opened);
    for (size_t at = 0; at < listed.lines.length;) {
        struct text line = text_of(listed.lines.data + at);
        at += text_length(line) + 1;
        place.line++;
        if (listed.ended && !is_empty(line) && !mentions(line, "::"))
            notice(place, "'%.*s' is not one of pytest's ids, and is left out", QUOTED(line));
        else if (!is_empty(line))
            take(context, line, place);
    }
    release(listed.lines.data);
    return place.file;
}
