/* Writes the manual page or a shell's completion from the command's own tables.
 * Usage: describe man|bash|zsh */
#include "commands/commands.h"

static const char *const shared_sections[][2] = {
    {"UNITS",
     "A bare size is bytes. kB, MB and GB are powers of 1,000. KiB, MiB, GiB and bare K, M "
     "and G are powers of 1,024. A rate is a size, with or without /s, or bits, as in "
     "100Mbit/s. A bare time is seconds; 250ms, 1.5 min, 2h30m and 01:30:00 also work."},
    {"ENVIRONMENT", "NO_COLOR turns colour off. COLUMNS sets the width of text. "
                    "MAKESPAN_CPU=portable or avx2 limits the vector code that is used."},
    {"EXIT STATUS", "0: answered. 1: no plan exists, or verify rejects the plan. 2: bad usage or "
                    "input. 3: the system failed."},
};

static void write_roff(const char *before, const char *text)
{
    fputs(before, stdout);
    for (; *text; text++) {
        const char *escape = *text == '\\'   ? "\\e"
                             : *text == '-'  ? "\\-"
                             : *text == '\'' ? "\\(aq"
                                             : NULL;
        fputs(escape ? escape : (char[]){*text, '\0'}, stdout);
    }
    putchar('\n');
}

static void write_roff_option(const struct command *command, enum option option, const char *takers)
{
    write_roff(".TP\n.B ", spell_option(option));
    write_roff("", format_text("%s.%s", describe_option(command, option), takers));
}

static void write_shared_option(enum option option)
{
    struct buffer takers = {0};
    for (size_t i = 0; options[option].group != FOR_ALL && command_at(i); i++)
        if (command_at(i)->groups & options[option].group)
            buffer_print(&takers, "%s%s", takers.length > 0 ? ", " : " Only for ",
                         command_at(i)->name);
    buffer_print(&takers, "%s", takers.length > 0 ? "." : "");
    write_roff_option(&(struct command){0}, option, takers.data);
}

static void write_man(void)
{
    puts(".TH MAKESPAN 1 \"\" \"makespan " MAKESPAN_VERSION "\"\n.nh\n.ad l\n.SH NAME\n"
         "makespan \\- say how soon work can be finished, and with what plan\n.SH SYNOPSIS\n.nf");
    for (size_t i = 0; command_at(i); i++)
        write_roff("",
                   format_text("makespan %s %s%s", command_at(i)->name, command_at(i)->arguments,
                               command_at(i)->takes_program ? "" : " [OPTIONS]"));
    puts(".fi\n.PP\nWith no FILE, or with \\-, standard input is read.\n.SH COMMANDS");
    for (size_t i = 0; command_at(i); i++) {
        write_roff(".SS ", command_at(i)->name);
        write_roff("", format_text("%s %s", command_at(i)->summary, command_at(i)->details));
        for (enum option option = 0; option < OPTION_COUNT; option++)
            if (command_at(i)->help[option])
                write_roff_option(command_at(i), option, "");
        write_roff(".PP\nExample:\n.IP\n", command_at(i)->example);
    }
    puts(".SH SHARED OPTIONS");
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (options[option].group)
            write_shared_option(option);
    for (size_t i = 0; i < LENGTH(shared_sections); i++) {
        write_roff(".SH ", shared_sections[i][0]);
        write_roff("", shared_sections[i][1]);
    }
}

static const char *spaced(const char *words)
{
    char *copy = format_text("%s", words);
    for (char *bar = copy; (bar = strchr(bar, '|'));)
        *bar = ' ';
    return copy;
}

static bool takes_file(enum option option)
{
    const char *argument = options[option].argument;
    return argument && find_word(text_of(argument), "file|file.svg|log|dir");
}

static void write_bash(void)
{
    puts("_makespan() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
         "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    [[ $word == = ]] && word=\n"
         "    case $COMP_CWORD,${COMP_WORDS[1]},$before,$word in");
    fputs("    1,*) words='--help --version", stdout);
    for (size_t i = 0; command_at(i); i++)
        printf(" %s", command_at(i)->name);
    puts("' ;;");
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        if (is_choice(option))
            printf("    *,--%s,*) words='%s' ;;\n", options[option].name,
                   spaced(options[option].argument));
        else if (options[option].argument && !takes_file(option))
            printf("    *,--%s,*) compopt +o default ;;\n", options[option].name);
    }
    for (size_t i = 0; command_at(i); i++) {
        printf("    *,%s,*,-*) words='", command_at(i)->name);
        for (enum option option = 0; option < OPTION_COUNT; option++)
            if (takes_option(command_at(i), option))
                printf(" --%s", options[option].name);
        puts("' ;;");
    }
    printf("    2,judge,*) words='%s' ;;\n    esac\n", spaced(CONTEST_WORDS));
    puts("    COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\n"
         "complete -o default -F _makespan makespan");
}

/* For a description in brackets, within double quotes. */
static const char *zsh_escaped(const char *text)
{
    struct buffer escaped = {0};
    for (; *text; text++)
        buffer_print(&escaped, "%s%c", strchr("\"$`[]", *text) ? "\\" : "", *text);
    return escaped.data;
}

static void write_zsh_option(const struct command *command, enum option option, const char *flag)
{
    const struct option_entry *entry = &options[option];
    printf("        \"%s%s[%s]", option == OPTION_COLUMN || option == OPTION_UNIT ? "*" : "", flag,
           zsh_escaped(command->help[option] ? command->help[option] : entry->help));
    if (is_choice(option))
        printf(":%s:(%s)", entry->name, spaced(entry->argument));
    else if (entry->argument)
        printf(":%s:%s", entry->argument, takes_file(option) ? "_files" : " ");
    puts("\" \\");
}

static void write_zsh(void)
{
    puts("#compdef makespan\n\nif (( CURRENT == 2 )); then\n    local -a names=(");
    for (size_t i = 0; command_at(i); i++)
        printf("        \"%s:%s\"\n", command_at(i)->name, command_at(i)->summary);
    puts("    )\n    _describe command names\n    return\nfi\nshift words\n(( CURRENT-- ))\ncase "
         "$words[1] in");
    for (size_t i = 0; command_at(i); i++) {
        printf("%s)\n    _arguments \\\n", command_at(i)->name);
        for (enum option option = 0; option < OPTION_COUNT; option++) {
            const struct option_entry *entry = &options[option];
            if (!takes_option(command_at(i), option))
                continue;
            write_zsh_option(command_at(i), option,
                             format_text("--%s%s", entry->name, entry->argument ? "=" : ""));
            if (entry->letter)
                write_zsh_option(command_at(i), option, format_text("-%c", entry->letter));
        }
        if (command_at(i) == &judge_command)
            printf("        '1:problem:(%s)' \\\n", spaced(CONTEST_WORDS));
        puts("        '*:file:_files' ;;");
    }
    puts("esac");
}

static void describe(void *kind)
{
    static void (*const writers[])(void) = {write_man, write_bash, write_zsh};
    writers[require_choice(kind, "man|bash|zsh", NOWHERE, "the kind")]();
    if (fflush(stdout) != 0)
        fail(SYSTEM_FAILURE, NOWHERE, "cannot write the output");
}

int main(int count, char **words)
{
    return (int)guarded(describe, count > 1 ? words[1] : "");
}
