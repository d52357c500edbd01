/* Patterns for whole lines. A character stands for itself, but for these:
 *
 *   ' '    one space or more           [a]    optional
 *   _      exactly one space           (a|b)  either
 *   ~      any spaces, or none         %<     a [
 *
 *   %s  the size: 1500, 1,500 or 1.5K  %p  the path, which is all the rest
 *   %S  the size and a word: 1.5 KiB   %u  the same, if it is a URL
 *   %h  either of those, or 1.5 K      %W  the same, if it is a full Windows path
 *   %9  %s, right-aligned in 9 columns %:  the same, less the colon that must end it
 *   %0  the same in 10                 %P  the path, as one word
 *   %n  as %s, but not kept            %D  the path, if it ends in a slash
 *   %c  the checksum, as one word      %U  the address, up to a quote
 *
 *   %f  a file's mode: -rw-r--r--      %w  a word
 *   %F  a folder's                     %a  a word of letters, in any script
 *   %o  any other                      %/  a word with a slash
 *   %j  a day in digits                %$  a word that ends in $
 *   %t  such a day, and a time         %x  an MD5 checksum
 *   %d  a date in any style            %*  as few words as will do, each with its spaces
 *                                      %r  all the rest, if there is any
 *
 * With at most one %* in a pattern, matching takes time in proportion to the line.
 */
#ifndef MAKESPAN_PATTERN_H
#define MAKESPAN_PATTERN_H

#include "base/unicode.h"

/* What a pattern picks out. The rest is empty. */
struct fields {
    struct text mode, number, unit, path, address, checksum;
};

bool match_line(const char *pattern, struct text line, struct fields *fields);

static inline bool fits(const char *pattern, struct text text)
{
    return match_line(pattern, text, &(struct fields){0});
}

#endif
