#include "build_logs.h"

#include "read/listing/pattern.h"

void refuse_build_log(struct lines *lines)
{
    struct place place = {lines->place.file, 1};
    struct bookmark start = lines_bookmark(lines);
    struct text line = lines_upcoming(lines);
    if (fits("# ninja log %r", line))
        refuse(place,
               "this is Ninja's log, which has starts and ends; make durations of them with: %s "
               "FILE | makespan ...",
               "awk -F '\\t' 'NR > 1 {print $4 \"\\t\" ($2 - $1) \"ms\"}'");
    /* Each test's name, count of runs and mean time, and then dashes. */
    while (lines_next(lines, &line) && fits("%w %*%n %w", line))
        continue;
    if (lines->place.line > start.line + 1 && find_word(line, "---"))
        refuse(place,
               "this is CTest's cost data, whose names may hold spaces; make a table of it with: "
               "%s FILE | makespan ...",
               "awk '/^---/ {exit} {t = $NF; sub(/ [^ ]+ [^ ]+$/, \"\"); print $0 \"\\t\" t}'");
    lines_return(lines, start);
}
