/* pattern.h explains the patterns. Above each stands a line that it matches. */
#include "shapes.h"

#include "read/text/cursor.h"

#define SHAPES(...) ((const struct shape[]){__VA_ARGS__, {NO_MATCH, NULL}})
#define WORD(kind) (1U << FROM_##kind)

#define STORAGE_CLASS                                                                              \
    "(STANDARD[%w]|REDUCED%w|ONEZONE%w|INTELLIGENT%w|GLACIER[%w]|DEEP%w|EXPRESS%w)"

/* clang-format off */
/* After the mode come the count of links, any owner, group and flags, the size and the date. */
#define LONG_LINES(before, links) \
    /* `-rw-r--r-- 1 demo demo 1500 Mar  1 10:00 a.iso` */ \
    {A_FILE, before "%f " links " %*%h %d_%p"}, \
    /* `drwxr-xr-x 2 demo demo 4096 Mar  1 10:00 set` */ \
    {A_FOLDER, before "%F " links " %*%h %d_%p"}, \
    /* `lrwxrwxrwx 1 demo demo    5 Mar  1 10:00 b.iso -> a.iso` */ \
    {A_SPECIAL, before "%o " links " %r"}

const struct tool tools[] = {
    /* Mode first */
    {"a tar listing", "MODE OWNER/GROUP SIZE DATE TIME PATH", NULL, WORD(LS),
     MODE_FIRST | WHOLE_TREE, BACKSLASHES,
     SHAPES(/* `-rw-r--r-- demo/demo 0 2024-03-01 10:00:00 b.iso -> a.iso` */
            {A_SPECIAL, "%f %/ 0 %t_%*-> %r"}, /* a hard link, from BusyBox */
            /* `-rw-r--r-- demo/demo 1500 2024-03-01 10:00 set/a.iso` */
            {A_FILE, "%f %/ %s %t_%p"},
            /* `drwxr-xr-x demo/demo 0 2024-03-01 10:00 set/` */
            {A_FOLDER, "%F %/ %s %t_%p"},
            /* `lrwxrwxrwx demo/demo 0 2024-03-01 10:00 b.iso -> a.iso` */
            {A_SPECIAL, "%o %/ %r"})},
    {"a tar listing", "MODE 0 OWNER GROUP SIZE DATE PATH", NULL, WORD(LS),
     MODE_FIRST | WHOLE_TREE, BACKSLASHES,
     SHAPES(/* `-rw-r--r--  0 demo demo 1500 Mar  1 10:00 set/a.iso` */
            LONG_LINES("", "0"))},
    {"an rsync listing", "MODE SIZE DATE TIME PATH", "rsync -r --list-only", WORD(LS),
     MODE_FIRST | THOUSANDS, RSYNC_ESCAPES,
     SHAPES(/* `-rw-r--r--     1,500 2024/03/01 10:00:00 set/a.iso` */
            {A_FILE, "%f %s %t_%p"},
            /* `drwxr-xr-x     4,096 2024/03/01 10:00:00 set` */
            {A_FOLDER, "%F %s %t_%p"},
            /* `lrwxrwxrwx         5 2024/03/01 10:00:00 b.iso` */
            {A_SPECIAL, "%o %n %t_%r"},
            /* `total size is 1,500  speedup is 9.74` */
            {TOTAL, "total size is %s %r"},
            /* `receiving incremental file list` */
            {IGNORED, "(sending|receiving|building|sent|Number|Total|Literal|Matched|File) %r"})},
    {"a find -ls listing", "INODE BLOCKS MODE LINKS OWNER GROUP SIZE DATE PATH",
     "find without -maxdepth", WORD(FIND) | WORD(LS),
     MODE_FIRST | ANY_DEPTH | VARIED_QUOTING, BACKSLASHES,
     SHAPES(/* `  7001  4 -rw-r--r-- 1 demo demo 1500 Mar  1 10:00 set/a.iso` */
            LONG_LINES("~%n %n ", "%n"))},
    {"an ls -l listing", "MODE LINKS OWNER GROUP SIZE DATE NAME", "ls -lR", WORD(LS),
     USUAL | MODE_FIRST | VARIED_QUOTING, LITERAL,
     SHAPES(/* `-rw-r--r-- 1 demo demo 1500 Mar  1 10:00 a.iso` */
            LONG_LINES("~[%n [%n ]]", "%w"),
            /* `-????????? ? ? ? ?            ? a.iso` */
            {UNKNOWN_SIZE, "~[%w [%w ]]%f ? ? [? ][? ][? ]?_%p"},
            /* `d????????? ? ? ? ?            ? set` */
            {A_FOLDER, "~[%w [%w ]]%F ? ? [? ][? ][? ]?_%p"},
            /* `total 24` */
            {BLOCK_COUNT, "%a [%a ]%n"},
            /* `Found 2 items` */
            {IGNORED, "Found %n items"},
            /* `set/raw:` */
            {HEADING, "%:"})},

    /* Date first */
    {"an S3 listing", "DATE TIME SIZE KEY", "--recursive, or with s5cmd a *", WORD(AWS),
     USUAL | REMOTE, LITERAL,
     SHAPES(/* `2024-03-01 10:00  1500  0cc175b9c0f1b6a831c399e269772661  STANDARD  s3://b/a.iso` */
            {A_FILE, "~%t %s_ %x [" STORAGE_CLASS " ]%u"},
            /* `2024-03-01 10:00:00       1500 set/a.iso` */
            {A_FILE, "~%t_%0_%p"}, /* so aligned, a key may begin with a unit's name */
            /* `2024-03-01 10:00:00    1.5 KiB set/a.iso` */
            {A_FILE, "~%t (%S|%s)_%p"},
            /* `2024/03/01 10:00:00 STANDARD 0cc175b9c0f1b6a831c399e269772661  1500 set/a.iso` */
            {A_FILE, "~%t [" STORAGE_CLASS " ][%x ]%s_%p"},
            /* `                           PRE set/` */
            {A_FOLDER, "~(PRE|DIR|DIROBJ) %p"},
            /* `2024-03-01 10:00:00          0` */
            {IGNORED, "~%t (%h|DIROBJ %u)"}, /* the object that stands for the folder listed */
            /* `   Total Size: 1.5 KiB` */
            {TOTAL, "~Total Size: %h"},
            /* `Total Objects: 2` */
            {IGNORED, "~Total Objects: %n"})},
    {"an mc listing", "[DATE TIME ZONE] SIZE KEY", "mc ls --recursive", WORD(AWS),
     REMOTE, LITERAL,
     SHAPES(/* `[2024-03-01 10:00:00 UTC] 1.5KiB STANDARD a.iso` */
            {A_FILE, "%<%t %w %s_" STORAGE_CLASS "_%p"},
            /* `[2024-03-01 10:00:00 UTC]     0B set/` */
            {A_FOLDER, "%<%t %w %s_%D"},
            /* `[2024-03-01 10:00:00 UTC] 1.5KiB a.iso` */
            {A_FILE, "%<%t %w %s_%p"},
            /* `Total Size: 1.5 KiB` */
            {TOTAL, "Total Size: %h"},
            /* `Total Objects: 2` */
            {IGNORED, "Total Objects: %n"})},
    {"a Windows dir listing", "DATE TIME SIZE NAME", "dir /s", WORD(LS),
     WINDOWS, LITERAL,
     SHAPES(/* `03/01/2024  10:00 AM             1,500 a.iso` */
            {A_FILE, "%j_ %w[ (AM|PM)] %s_%p"},
            /* `03/01/2024  10:00 AM    <DIR>          set` */
            {A_FOLDER, "%j_ %w[ (AM|PM)] <DIR> %p"},
            /* `03/01/2024  10:00 AM    <JUNCTION>     old [C:\set]` */
            {A_SPECIAL, "%j_ %w[ (AM|PM)] <(JUNCTION|SYMLINK[D])> %r"},
            /* ` Directory of C:\set` */
            {HEADING, " %a %*%W"},
            /* ` Volume in drive C has no label.` */
            {IGNORED, " %a %r"},
            /* `               1 File(s)          1,500 bytes` */
            {IGNORED, " %n %w %n %r"})},

    /* Size first */
    {"a gsutil listing", "SIZE TIME URL", "gsutil ls -lr", WORD(AWS),
     REMOTE, LITERAL,
     SHAPES(/* `      1500  2024-03-01T10:00:00Z  gs://b/a.iso` */
            {A_FILE, "~%h %t %u"},
            /* `                                  gs://b/set/` */
            {A_FOLDER, " %u"},
            /* `TOTAL: 2 objects, 1500 bytes (1.46 KiB)` */
            {TOTAL, "TOTAL: %n object[s], %s bytes%r"},
            /* `gs://b/set/:` */
            {IGNORED, "gs://%:"})},
    {"an rclone lsl listing", "SIZE DATE TIME PATH", "rclone ls", WORD(RCLONE),
     REMOTE, LITERAL,
     SHAPES(/* `          -1 2024-03-01 10:00:00        -1 set` */
            {A_FOLDER, "~%s %t_ -1_%p"}, /* from rclone lsd */
            /* `     1500 2024-03-01 10:00:00.000000000 set/a.iso` */
            {A_FILE, "~%s %t_%p"})},
    {"an unzip listing", "SIZE DATE TIME PATH", NULL, WORD(LS),
     WHOLE_TREE, LITERAL,
     SHAPES(/* `     1500  2024-03-01 10:00   set/a.iso` */
            {A_FILE, "~%s %t___%p"},
            /* `     1500                     1 file` */
            {TOTAL, "~%s %n file[s]"},
            /* `  Length      Date    Time    Name` */
            {IGNORED, "~(Archive:|Length Date Time|---)%r"})},
    {"a gsutil du listing", "SIZE URL", "gsutil du", WORD(DU),
     SIZE_FIRST | REMOTE, LITERAL,
     SHAPES(/* `1.46 KiB     gs://b/a.iso` */
            {A_FILE, "%h_ %u"},
            /* `1.46 KiB     total` */
            {TOTAL, "%h_ total"})},
    {"a find or du listing", "SIZE<TAB>PATH", "du -ab", WORD(FIND) | WORD(DU),
     USUAL | SIZE_FIRST | MAY_BE_DU, LITERAL,
     SHAPES(/* `1500<TAB>set/a.iso` */
            {A_FILE, "~%h\t[(%t|%j)\t]%p"})},
    {"a listing of sizes and paths", "SIZE UNIT PATH", FIND_COMMAND, WORD(DU),
     SIZE_FIRST, LITERAL,
     SHAPES(/* `1.5 GB a.iso` */
            {A_FILE, "~%S_%p"})},
    {"a listing of sizes and paths", "SIZE PATH", FIND_COMMAND,
     WORD(RCLONE) | WORD(WC) | WORD(DU),
     USUAL | SIZE_FIRST | LOOSE, LITERAL,
     SHAPES(/* `     1500 set/a.iso` */
            {A_FILE, "%9_%p"},
            /* `1.5 K  set/a.iso` */
            {A_FILE, "~%h_ %p"},
            /* `1500 set/a.iso` */
            {A_FILE, "~%s_%p"},
            /* `total 24` */
            {BLOCK_COUNT, "total %n"})}, /* from ls -s */

    {"an apt listing", "'URI' NAME SIZE [HASH]", NULL, WORD(APT),
     USUAL | REMOTE | FREE_TEXT, LITERAL,
     SHAPES(/* `'http://example.org/a_1_all.deb' a_1_all.deb 1500 MD5Sum:0cc...` */
            {A_FILE, "'%U' %P %s[ %c%r]"},
            /* `'http://example.org/a_1_al` */
            {NO_MATCH, "'%r"},
            /* `Reading package lists...` */
            {IGNORED, "%r"})},
    {0},
};

/* What may stand in any tool's listing. */
static const struct shape *const common_shapes = SHAPES(
    /* `du: cannot read directory 'set': Permission denied` */
    {ERROR_MESSAGE, "[g](ls|du|find|wc|stat|tar|bsdtar|rsync|rclone)[ error| warning]: %r"},
    /* `2024/03/01 10:00:00 ERROR : set: error listing` */
    {ERROR_MESSAGE, "[%t ](ERROR|Failed)[:] %r"},
    /* `2024/03/01 10:00:00 NOTICE: Config file not found` */
    {IGNORED, "%t (NOTICE|INFO|DEBUG)%r"},
    /* `demo@host:~$ du -ab` */
    {IGNORED, "[%w ]%$[ %r]"}, /* a shell's prompt */
    /* `#saved` */
    {BLANK, "~[#%r]"});

/* A spreadsheet's error is no comment, and nor is a folder's heading such as "#recycle:". */
static const struct shape *const hash_shapes = SHAPES(
    /* `#N/A<TAB>a.iso` */
    {NO_MATCH, "#(N/A|REF!|VALUE!|DIV/0!|NAME?|NUM!|NULL!)%r"},
    /* `# saved on Friday` */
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
    const struct shape *shape = *line.start == '#' ? find_shape(hash_shapes, line, fields) : NULL;
    if (!shape || !shape->pattern)
        shape = find_shape(tool->shapes, line, fields);
    return (shape->pattern ? shape : find_shape(common_shapes, line, fields))->meaning;
}
