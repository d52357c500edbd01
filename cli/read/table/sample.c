#include "sample.h"

#include "base/hash.h"
#include "origins.h"

enum { NAMES_COMPARED = 200, NAME_COLUMNS = 64 };

/* What a column's numbers show of its decimal mark. */
struct evidence {
    struct reading trial;
    const char *open; /* the first number such as 1.200, whose separator may be either; or NULL */
    struct place place;
    enum decimal_mark separator;
    bool has_whole, has_hundreds, has_last_zero; /* such as 7, 900 and 1.200 */
};

/* Whether a column may hold the rows' names. */
struct name_column {
    bool ruled_out;
    size_t count, texts;
    uint64_t hashes[NAMES_COMPARED];
};

static void sample_number(struct evidence *evidence, struct text cell, struct place place)
{
    fixed value;
    read_quantity(cell, &evidence->trial, &value);
    struct text rest = trim(cell);
    skip_currency(&rest);
    size_t digits = skip_digits(&rest);
    if (digits == 0 || evidence->trial.notation.mark)
        return;
    if (!skip_one_of(&rest, ".,")) {
        evidence->has_whole = evidence->has_whole || value > 0;
        evidence->has_hundreds = evidence->has_hundreds || digits == 3;
        return;
    }
    enum decimal_mark separator = rest.start[-1] == '.' ? MARK_POINT : MARK_COMMA;
    if (skip_digits(&rest) != 3)
        return;
    evidence->has_last_zero = evidence->has_last_zero || rest.start[-1] == '0';
    if (!evidence->open) {
        evidence->open = format_text("%.*s", QUOTED(cell));
        evidence->place = place;
        evidence->separator = separator;
    }
}

/* A column of 900 and 1.200 looks like thousands, whatever 1.5 in another column says: a program
 * that prints 900 without decimals would print 1.2. */
static void check_decimals(const struct table *table, const struct evidence *evidence,
                           enum role role)
{
    bool is_usual = evidence->separator == MARK_POINT && !table->doubts_points;
    int signs =
        !is_usual + evidence->has_hundreds + (evidence->has_whole && evidence->has_last_zero);
    if (signs >= 2)
        refuse(evidence->place,
               "%s '%s' is ambiguous, as its separator may mark thousands, though other columns "
               "have decimals; remove the separators, or give --decimal %s if they are decimal",
               roles[role].name, evidence->open,
               evidence->separator == MARK_POINT ? "point" : "comma");
    if (signs == 1)
        notice(evidence->place,
               "%s '%s' is read with decimals, as other columns have them; if its separator marks "
               "thousands, remove it",
               roles[role].name, evidence->open);
}

/* A column that shows no mark follows the others. */
static void choose_marks(struct table *table, const struct evidence evidence[ROLE_COUNT])
{
    unsigned shown = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        shown |= evidence[role].trial.notation.mark;
    bool others_agree = shown == MARK_POINT || shown == MARK_COMMA;
    for (size_t i = 0; i < table->number_count; i++) {
        enum role role = table->numbers[i];
        enum decimal_mark own = evidence[role].trial.notation.mark;
        table->reader->reading[role].notation.mark = own || !others_agree ? own : shown;
        if (!own && evidence[role].open && evidence[role].separator == shown)
            check_decimals(table, &evidence[role], role);
        else if (!own && !shown && evidence[role].open && evidence[role].has_hundreds &&
                 evidence[role].separator == MARK_POINT && !table->doubts_points)
            notice(
                evidence[role].place,
                "%s '%s' is read with decimals; if its point marks thousands, give --decimal comma",
                roles[role].name, evidence[role].open);
    }
}

/* Numbers, dates, and numbers with a short unit are not text. */
static bool is_text(struct text cell)
{
    size_t letters = 0;
    for (const char *next = cell.start; next < cell.end; next++)
        letters += is_any_letter(*next);
    skip_currency(&cell);
    if (is_empty(cell) || find_word(cell, "true|false"))
        return false;
    bool has_extension = text_length(cell) > 4 && cell.end[-4] == '.' && is_letter(cell.end[-3]);
    return has_extension || letters > (is_digit(*cell.start) ? 3U : 0U);
}

static void sample_name(struct name_column *candidate, struct text cell, size_t files)
{
    uint64_t hash = hash_text(0, cell);
    if (candidate->ruled_out || candidate->count == NAMES_COMPARED || is_empty(cell))
        return;
    for (size_t i = 0; i < candidate->count; i++)
        candidate->ruled_out = candidate->ruled_out || candidate->hashes[i] == hash;
    candidate->ruled_out = candidate->ruled_out || (files > 1 && count_parts(cell) != files);
    candidate->hashes[candidate->count++] = hash;
    candidate->texts += is_text(cell);
}

static bool plays_role(const struct columns *columns, size_t column)
{
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (columns->of[role] == column)
            return true;
    return false;
}

static void choose_names(struct table *table, const struct name_column *candidates, size_t rows,
                         const struct record *header)
{
    struct reader *reader = table->reader;
    for (size_t column = 0; column < MIN(table->columns.width, NAME_COLUMNS); column++) {
        const struct name_column *candidate = &candidates[column];
        if (candidate->ruled_out || 2 * candidate->texts <= MIN(rows, NAMES_COMPARED) ||
            plays_role(&table->columns, column))
            continue;
        reader->column[ROLE_NAME] = table->columns.of[ROLE_NAME] = column;
        reader->has[ROLE_NAME] = true;
        reader->origin[ROLE_NAME] =
            (struct origin){.title = title_of(header, column), .guessed = true};
        return;
    }
}

void begin_table(struct table *table, const struct record *header)
{
    take_origins(table, header);
    const struct columns *columns = &table->columns;
    struct record *record = &table->records[0];
    struct evidence evidence[ROLE_COUNT] = {0};
    for (size_t i = 0; i < table->number_count; i++) {
        struct reading *reading = &table->reader->reading[table->numbers[i]];
        reading->notation.doubts_points = table->doubts_points;
        evidence[table->numbers[i]].trial = *reading;
    }
    bool seeks_names = columns->needs[ROLE_NAME] && !columns->wanted[ROLE_NAME] &&
                       columns->of[ROLE_NAME] == NO_COLUMN;
    size_t name_columns = seeks_names ? MIN(columns->width, NAME_COLUMNS) : 0, rows = 0;
    struct name_column *candidates = allocate(name_columns + 1, sizeof *candidates);
    for (; table->next_record(table, record); rows++) {
        for (size_t i = 0; i < table->number_count && record->cells <= columns->width; i++) {
            enum role role = table->numbers[i];
            size_t column = columns->of[role];
            if (!evidence[role].trial.notation.mark && column < record->cells &&
                !bounds_at(record, column)->is_exact)
                sample_number(&evidence[role], cell_at(record, column), record->place);
        }
        for (size_t column = 0; column < name_columns && rows < NAMES_COMPARED; column++)
            sample_name(&candidates[column], cell_at(record, column),
                        count_parts(cell_at(record, columns->of[ROLE_SIZE])));
    }
    table->rewind(table);
    choose_marks(table, evidence);
    if (seeks_names)
        choose_names(table, candidates, rows, header);
    release(candidates);
    table->reader->state = table;
    table->reader->next = next_table_row;
}
