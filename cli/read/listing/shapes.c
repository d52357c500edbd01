#include "shapes.h"

#include "read/text/cursor.h"

#define SHAPES(...) ((const struct shape[]){__VA_ARGS__, {FOREIGN, NULL}})
#define WORD(kind) (1U << FROM_##kind)

#define STORAGE_CLASS                                                                              \
    "(STANDARD[%w]|REDUCED%w|ONEZONE%w|INTELLIGENT%w|GLACIER[%w]|DEEP%w|EXPRESS%w)"

/* clang-format off */
/* After the mode come the count of links, any owner, group and flags, the size and the date. */
#define LONG_LINES(before, links) \
    {A_FILE, before "%f " links " %*%h %d_%p"}, \
    {A_FOLDER, before "%F " links " %*%h %d_%p"}, \
    {A_SPECIAL, before "%o " links " %r"}

const struct tool tools[] = {
    /* Mode first */
    {"a tar listing", "MODE OWNER/GROUP SIZE DATE TIME PATH", NULL, WORD(LS),
     MODE_FIRST | WHOLE_TREE, BACKSLASHES,
     SHAPES({A_SPECIAL, "%f %/ 0 %t_%*-> %r"}, /* a hard link, from BusyBox */
            {A_FILE, "%f %/ %s %t_%p"},
            {A_FOLDER, "%F %/ %s %t_%p"},
            {A_SPECIAL, "%o %/ %r"})},
    {"a tar listing", "MODE 0 OWNER GROUP SIZE DATE PATH", NULL, WORD(LS),
     MODE_FIRST | WHOLE_TREE, BACKSLASHES,
     SHAPES(LONG_LINES("", "0"))},
    {"an rsync listing", "MODE SIZE DATE TIME PATH", "rsync -r --list-only", WORD(LS),
     MODE_FIRST | THOUSANDS, RSYNC_ESCAPES,
     SHAPES({A_FILE, "%f %s %t_%p"},
            {A_FOLDER, "%F %s %t_%p"},
            {A_SPECIAL, "%o %n %t_%r"},
            {TOTAL, "total size is %s %r"},
            {ASIDE, "(sending|receiving|building|sent|Number|Total|Literal|Matched|File) %r"})},
    {"a find -ls listing", "INODE BLOCKS MODE LINKS OWNER GROUP SIZE DATE PATH",
     "find without -maxdepth", WORD(FIND) | WORD(LS),
     MODE_FIRST | ANY_DEPTH | VARIED_QUOTING, BACKSLASHES,
     SHAPES(LONG_LINES("~%n %n ", "%n"))},
    {"an ls -l listing", "MODE LINKS OWNER GROUP SIZE DATE NAME", "ls -lR", WORD(LS),
     USUAL | MODE_FIRST | VARIED_QUOTING, LITERAL,
     SHAPES(LONG_LINES("~[%n [%n ]]", "%w"),
            {UNKNOWN_SIZE, "~[%w [%w ]]%f ? ? [? ][? ][? ]?_%p"},
            {A_FOLDER, "~[%w [%w ]]%F ? ? [? ][? ][? ]?_%p"},
            {OPENING, "%a [%a ]%n"},
            {ASIDE, "Found %n items"},
            {HEADING, "%:"})},

    /* Date first */
    {"an S3 listing", "DATE TIME SIZE KEY", "--recursive, or with s5cmd a *", WORD(AWS),
     USUAL | REMOTE, LITERAL,
     SHAPES({A_FILE, "~%t %s_ %x [" STORAGE_CLASS " ]%u"},
            {A_FILE, "~%t_%0_%p"}, /* so aligned, a key may begin with a unit's name */
            {A_FILE, "~%t (%S|%s)_%p"},
            {A_FILE, "~%t [" STORAGE_CLASS " ][%x ]%s_%p"},
            {A_FOLDER, "~(PRE|DIR|DIROBJ) %p"},
            {ASIDE, "~%t (%h|DIROBJ %u)"}, /* the object that stands for the folder listed */
            {TOTAL, "~Total Size: %h"},
            {ASIDE, "~Total Objects: %n"})},
    {"an mc listing", "[DATE TIME ZONE] SIZE KEY", "mc ls --recursive", WORD(AWS),
     REMOTE, LITERAL,
     SHAPES({A_FILE, "%<%t %w %s_" STORAGE_CLASS "_%p"},
            {A_FOLDER, "%<%t %w %s_%D"},
            {A_FILE, "%<%t %w %s_%p"},
            {TOTAL, "Total Size: %h"},
            {ASIDE, "Total Objects: %n"})},
    {"a Windows dir listing", "DATE TIME SIZE NAME", "dir /s", WORD(LS),
     WINDOWS, LITERAL,
     SHAPES({A_FILE, "%j_ %w[ (AM|PM)] %s_%p"},
            {A_FOLDER, "%j_ %w[ (AM|PM)] <DIR> %p"},
            {A_SPECIAL, "%j_ %w[ (AM|PM)] <(JUNCTION|SYMLINK[D])> %r"},
            {HEADING, " %a %*%W"},
            {ASIDE, " %a %r"},
            {ASIDE, " %n %w %n %r"})},

    /* Size first */
    {"a gsutil listing", "SIZE TIME URL", "gsutil ls -lr", WORD(AWS),
     REMOTE, LITERAL,
     SHAPES({A_FILE, "~%h %t %u"},
            {A_FOLDER, " %u"},
            {TOTAL, "TOTAL: %n object[s], %s bytes%r"},
            {ASIDE, "gs://%:"})},
    {"an rclone lsl listing", "SIZE DATE TIME PATH", "rclone ls", WORD(RCLONE),
     REMOTE, LITERAL,
     SHAPES({A_FOLDER, "~%s %t_ -1_%p"}, /* from rclone lsd */
            {A_FILE, "~%s %t_%p"})},
    {"an unzip listing", "SIZE DATE TIME PATH", NULL, WORD(LS),
     WHOLE_TREE, LITERAL,
     SHAPES({A_FILE, "~%s %t___%p"},
            {TOTAL, "~%s %n file[s]"},
            {ASIDE, "~(Archive:|Length Date Time|---)%r"})},
    {"a gsutil du listing", "SIZE URL", "gsutil du", WORD(DU),
     SIZE_FIRST | REMOTE, LITERAL,
     SHAPES({A_FILE, "%h_ %u"},
            {TOTAL, "%h_ total"})},
    {"a find or du listing", "SIZE<TAB>PATH", "du -ab", WORD(FIND) | WORD(DU),
     USUAL | SIZE_FIRST | MAY_BE_DU, LITERAL,
     SHAPES({A_FILE, "~%h\t[(%t|%j)\t]%p"})},
    {"a listing of sizes and paths", "SIZE UNIT PATH", SURE_COMMAND, WORD(DU),
     SIZE_FIRST, LITERAL,
     SHAPES({A_FILE, "~%S_%p"})},
    {"a listing of sizes and paths", "SIZE PATH", SURE_COMMAND,
     WORD(RCLONE) | WORD(WC) | WORD(DU),
     USUAL | SIZE_FIRST | LOOSE, LITERAL,
     SHAPES({A_FILE, "%9_%p"},
            {A_FILE, "~%h_ %p"},
            {A_FILE, "~%s_%p"},
            {OPENING, "total %n"})}, /* from ls -s */

    {"an apt listing", "'URI' NAME SIZE [HASH]", NULL, WORD(APT),
     USUAL | REMOTE | CHATTY, LITERAL,
     SHAPES({A_FILE, "'%U' %P %s[ %r]"},
            {FOREIGN, "'%r"},
            {ASIDE, "%r"})},
    {0},
};

/* What may stand in any tool's listing. */
static const struct shape *const strays = SHAPES(
    {COMPLAINT, "[g](ls|du|find|wc|stat|tar|bsdtar|rsync|rclone)[ error| warning]: %r"},
    {COMPLAINT, "[%t ](ERROR|Failed)[:] %r"},
    {ASIDE, "%t (NOTICE|INFO|DEBUG)%r"},
    {ASIDE, "[%w ]%$[ %r]"}, /* a shell's prompt */
    {BLANK, "~[#%r]"});

/* A spreadsheet's error is no comment, and nor is a folder's heading such as "#recycle:". */
static const struct shape *const hashed = SHAPES(
    {FOREIGN, "#(N/A|REF!|VALUE!|DIV/0!|NAME?|NUM!|NULL!)%r"},
    {BLANK, "#[#] %r"});
/* clang-format on */

const struct tool *usual_tool(enum input_kind kind)
{
    const struct tool *tool = tools;
    while (!(tool->words & 1U << kind) || !(tool->traits & USUAL))
        tool++;
    return tool;
}

static const struct shape *find_shape(const struct shape *shape, struct text line,
                                      struct fields *fields)
{
    while (shape->pattern && !match_line(shape->pattern, line, fields))
        shape++;
    return shape;
}

enum meaning read_line(const struct tool *tool, struct text line, struct fields *fields)
{
    if (is_empty(line))
        return BLANK;
    const struct shape *shape = *line.start == '#' ? find_shape(hashed, line, fields) : NULL;
    if (!shape || !shape->pattern)
        shape = find_shape(tool->shapes, line, fields);
    return (shape->pattern ? shape : find_shape(strays, line, fields))->meaning;
}
