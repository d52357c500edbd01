/* Rows are taken in blocks, straight from the scanner's codes. A block with anything unusual in it
 * is read again one token at a time, and that plain path alone decides what is an error.
 *
 * Numbers may be laid out freely. But if a file begins with one row to a line, each header must
 * stand alone on its line too: that is how a wrong count shows.
 */
#include "contest.h"

#include <inttypes.h>

#include "base/progress.h"
#include "read/contest/tokens.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "convert_counts() reads pairs as words");

struct contest {
    const struct statement *statement;
    enum contest_kind kind;
    struct settings *settings;
    makespan_detail detail;
    struct tokens tokens;
    struct contest_case current;
    uint64_t cases, header_line, rows_stated;
    bool header_alone, by_lines, strict;

    struct field row[ROW_FIELDS];    /* with the limits in force for this case */
    uint64_t bytes_for_code[1 << 5]; /* by a size's point and places; 0 for the plain path */
    uint64_t column[ROW_FIELDS][BLOCK_ROWS];
    uint32_t billionths[BLOCK_ROWS];
};

static _Noreturn void refuse_count(struct contest *contest, struct place place, const char *finding)
{
    refuse(place,
           "line %" PRIu64 " gives the number of %s as %" PRIu64 ", but %s; mend the count or "
           "the rows",
           contest->header_line, contest->statement->things, contest->rows_stated, finding);
}

static void check_limits(const struct contest *contest, const struct field *field, fixed value,
                         struct text text, struct place place)
{
    fixed whole = value / FIXED_ONE / (field->is_size ? MEGABYTE : 1);
    if (whole < field->least)
        refuse(place, "%s is zero; it must be above 0", field->name);
    if (whole > field->most)
        refuse(place, "%s '%.*s' is too large; the most is %" PRIu64, field->name, QUOTED(text),
               field->most);
    if (!contest->strict)
        return;
    if (whole < field->stated_least || whole > field->stated_most)
        refuse(place,
               "%s '%.*s' is outside the statement's limits, %" PRIu64 " to %" PRIu64
               "%s; leave out --strict to solve it",
               field->name, QUOTED(text), field->stated_least, field->stated_most,
               field->is_size ? ".99" : "");
    if (field->is_size && value % (FIXED_ONE * MEGABYTE / 100) != 0)
        refuse(place,
               "%s '%.*s' is past the statement's limit of 2 decimal places; leave out "
               "--strict to solve it",
               field->name, QUOTED(text));
}

/* Takes the next token, which must exist, and gives its line. A size comes back in bytes. */
static fixed read_field(struct contest *contest, const struct field *field, uint64_t *line)
{
    struct text text = token_text(&contest->tokens), rest = text;
    struct place place = token_place(&contest->tokens);
    struct reading reading = {.notation.mark = MARK_POINT};
    struct number number;
    fixed value = FIXED_MOST;
    bool plain = text_length(text) < LONGEST_TOKEN;
    for (const char *next = text.start; plain && next < text.end; next++)
        plain = *next && strchr("0123456789.+-eE", *next);
    enum misreading misreading =
        plain ? read_number(&rest, &reading.notation, &number) : NOT_A_NUMBER;
    if (misreading == NEGATIVE)
        refuse(place, "%s '%.*s' is negative; it must be 0 or more", field->name, QUOTED(text));
    if (misreading || !is_empty(rest))
        refuse(place, "%s '%.*s' is not a number; write digits%s", field->name, QUOTED(text),
               field->is_size ? ", with a point for decimals" : "");
    scale_number(number, (struct unit){field->is_size ? MEGABYTE : 1, 0}, &value, &reading.rounded);
    if (!field->is_size && value < FIXED_MOST && (reading.rounded || value % FIXED_ONE != 0))
        refuse(place, "%s '%.*s' is not a whole number; write digits", field->name, QUOTED(text));
    notice_rounding(&reading, place, &contest->settings->rounded);
    check_limits(contest, field, value, text, place);
    contest->tokens.next++;
    *line = place.line;
    return value;
}

/* Whether a line ends before the next token. */
static bool at_line_start(struct contest *contest)
{
    uint64_t last = last_token_place(&contest->tokens).line;
    return !tokens_ready(&contest->tokens) || token_place(&contest->tokens).line > last;
}

static void read_row_plainly(struct contest *contest, size_t index)
{
    struct input *input = &contest->current.job->input;
    uint64_t lines[ROW_FIELDS];
    bool begins_line = at_line_start(contest);
    for (size_t i = 0; i < ROW_FIELDS; i++) {
        if (!tokens_ready(&contest->tokens))
            refuse_count(contest, last_token_place(&contest->tokens),
                         format_text("the file ends after %" PRIu64, input->rows + index));
        if (i > 0 && contest->by_lines && at_line_start(contest))
            refuse_count(contest, (struct place){input->file, lines[0]},
                         "this line is not a row of two numbers");
        fixed value = read_field(contest, &contest->statement->row[i], &lines[i]);
        contest->column[i][index] = (uint64_t)(value / FIXED_ONE);
        if (i == 0)
            contest->billionths[index] = (uint32_t)(value % FIXED_ONE);
    }
    if (contest->current.number == 1 && input->rows + index == 0)
        contest->by_lines =
            contest->header_alone && begins_line && lines[0] == lines[1] && at_line_start(contest);
    if (contest->kind == GROUANTS && contest->column[0][index] > contest->row[0].most)
        fail(NO_PLAN, (struct place){input->file, lines[0]},
             "ant %" PRIu64 " weighs %" PRIu64 ", but the branch bears only %" PRIu64
             "; no grouping exists",
             input->rows + index + 1, contest->column[0][index], contest->row[0].most);
}

/* These two return false if any token is not a short number within its limits. Here a row's codes
 * are tested as one word: a half that is out of range borrows, and so sets its top bit. */
static bool convert_counts(struct contest *contest, const uint32_t *restrict codes, size_t rows)
{
    const struct field *row = contest->row;
    uint64_t least = row[0].least | row[1].least << 32, outside = 0;
    uint64_t most = MIN(row[0].most, TOKEN_DIGITS) | MIN(row[1].most, TOKEN_DIGITS) << 32;
    uint64_t *restrict first = contest->column[0], *restrict second = contest->column[1];
    for (size_t i = 0; i < rows; i++) {
        uint64_t pair;
        memcpy(&pair, codes + 2 * i, sizeof pair);
        outside |= pair | (pair - least) | (most - pair);
        first[i] = (uint32_t)pair;
        second[i] = pair >> 32;
    }
    return !(outside & (TOKEN_OTHER | (uint64_t)TOKEN_OTHER << 32));
}

static bool convert_files(struct contest *contest, const uint32_t *restrict codes, size_t rows)
{
    uint64_t most_bytes = contest->row[0].most * MEGABYTE, most_done = contest->row[1].most;
    for (size_t i = 0; i < rows; i++) {
        uint64_t size = codes[2 * i], done = codes[2 * i + 1];
        uint64_t unit = contest->bytes_for_code[size >> TOKEN_SHIFT],
                 bytes = (size & TOKEN_DIGITS) * unit;
        if (unit == 0 || bytes > most_bytes || done > most_done)
            return false;
        contest->column[0][i] = bytes;
        contest->column[1][i] = done * MAKESPAN_PERCENT;
    }
    return true;
}

/* Returns false if the library cannot bound these rows. */
static bool read_block(struct contest *contest)
{
    struct contest_case *current = &contest->current;
    uint64_t *first = contest->column[0], *second = contest->column[1];
    size_t whole_rows = tokens_ready(&contest->tokens) / ROW_FIELDS;
    size_t rows = MIN(MIN(contest->rows_stated - current->job->input.rows, whole_rows), BLOCK_ROWS);
    bool is_first = current->number == 1 && current->job->input.rows == 0;
    bool quick = rows > 0 && !is_first &&
                 (contest->kind == DOWNLOAD ? convert_files : convert_counts)(
                     contest, token_codes(&contest->tokens), rows);
    if (quick) {
        contest->tokens.next += ROW_FIELDS * rows;
    } else {
        rows = is_first ? 1 : MAX(rows, 1);
        for (size_t i = 0; i < rows; i++) {
            read_row_plainly(contest, i);
            second[i] *= contest->kind == DOWNLOAD ? MAKESPAN_PERCENT : 1;
        }
    }
    current->job->input.population = current->job->input.rows += rows;
    if (contest->kind == SCHEDULER || contest->detail == MAKESPAN_DETAIL_PLAN)
        require_room(current->job->input.rows - 1, (struct place){current->job->input.file, 0});

    makespan_error error =
        contest->kind == DOWNLOAD
            ? makespan_add_files_decimal(current->problem, rows, first,
                                         quick ? NULL : contest->billionths, second)
        : contest->kind == SCHEDULER
            ? makespan_add_machines(current->problem, rows, first, second, NULL, NULL)
            : makespan_add_items(current->problem, rows, first, second, NULL);
    if (error == MAKESPAN_ERROR_TOO_LARGE && contest->detail == MAKESPAN_DETAIL_BOUNDS)
        return false;
    require_success(error, current->problem, (struct place){current->job->input.file, 0});
    return true;
}

static void pose_case(struct contest *contest, const uint64_t *header)
{
    struct contest_case *current = &contest->current;
    makespan_problem_clear(current->problem);
    for (size_t i = 1; i < HEADER_FIELDS; i++) {
        enum option option = contest->statement->header_options[i - 1];
        uint64_t value = header[i] * (option == OPTION_BANDWIDTH ? MEGABYTE : 1);
        require_success(makespan_set(current->problem, options[option].library, value),
                        current->problem, NOWHERE);
        current->settings.text[option] = "";
        current->settings.value[option] = (fixed)value * FIXED_ONE;
    }
    for (size_t i = 0; i < ROW_FIELDS; i++) {
        struct field *field = &contest->row[i];
        *field = contest->statement->row[i];
        field->least = contest->strict ? field->stated_least : field->least;
        field->most = contest->strict ? field->stated_most : field->most;
    }
    if (contest->kind == GROUANTS)
        contest->row[0].most = header[1];
    contest->rows_stated = header[0];
    current->job->input.rows = current->job->input.population = 0;
}

/* Returns false at the line of zeros that ends Download Manager's cases. */
static bool read_header(struct contest *contest, uint64_t *header)
{
    static const struct field zero = {"the closing 0 0 0", 0, MAKESPAN_MAX, 0, MAKESPAN_MAX, false};
    struct tokens *tokens = &contest->tokens;
    bool alone = at_line_start(contest),
         closes = contest->kind == DOWNLOAD && *token_codes(tokens) == 0;
    struct place place = token_place(tokens);
    for (size_t i = 0; i < HEADER_FIELDS; i++) {
        alone = alone && (i == 0 || !at_line_start(contest));
        if (contest->by_lines && !alone)
            refuse_count(contest, place, "after those comes this, which is not a case's header");
        if (!tokens_ready(tokens))
            refuse(place, "the file ends before %s; a header has three numbers",
                   contest->statement->header[i].name);
        uint64_t line;
        header[i] =
            (uint64_t)(read_field(contest, closes ? &zero : &contest->statement->header[i], &line) /
                       FIXED_ONE);
        if (closes && header[i] > 0)
            refuse(place, "the number of files T is zero; only 0 0 0 may end the cases");
    }
    contest->header_line = place.line;
    contest->header_alone = alone;
    return !closes;
}

static void check_strictly(const struct contest *contest, const uint64_t *header)
{
    struct place place = {contest->current.job->input.file, contest->header_line};
    const char *limit = NULL;
    if (contest->current.number > contest->statement->cases.stated_most)
        limit = format_text("at most %" PRIu64 " cases", contest->statement->cases.stated_most);
    if (contest->kind == DOWNLOAD && header[1] > header[0])
        limit = "n <= T";
    if (contest->kind == SCHEDULER && header[1] >= header[0])
        limit = "K < N";
    if (limit)
        refuse(place,
               "this case breaks the statement's limit of %s; leave out --strict to solve it",
               limit);
}

static const struct contest_case *end_cases(struct contest *contest, bool closed)
{
    struct tokens *tokens = &contest->tokens;
    if (!tokens_ready(tokens))
        return NULL;
    if (closed)
        refuse(token_place(tokens), "'%.*s' follows the closing 0 0 0; remove it, or mend a count",
               QUOTED(token_text(tokens)));
    if (contest->kind == GROUANTS)
        refuse_count(contest, token_place(tokens), "more follow");
    refuse(token_place(tokens),
           "the file gives the number of cases as %" PRIu64 ", but more follows "
           "them; mend that, or the last case's count",
           contest->cases);
}

const struct contest_case *contest_next(struct contest *contest)
{
    struct contest_case *current = &contest->current;
    if (current->number == contest->cases)
        return end_cases(contest, false);
    if (!tokens_ready(&contest->tokens) && contest->kind == DOWNLOAD)
        return NULL;
    if (!tokens_ready(&contest->tokens))
        refuse(last_token_place(&contest->tokens),
               "the file gives the number of cases as %" PRIu64 ", but ends after %" PRIu64
               "; mend the count or the cases",
               contest->cases, current->number);

    uint64_t header[HEADER_FIELDS];
    if (!read_header(contest, header))
        return end_cases(contest, true);
    current->number++;
    if (contest->strict)
        check_strictly(contest, header);
    pose_case(contest, header);
    while (current->job->input.rows < contest->rows_stated) {
        if (!read_block(contest))
            return NULL;
        progress_show("solving", current->job->input.rows, contest->statement->things,
                      (double)current->job->input.rows / (double)contest->rows_stated);
    }
    return current;
}

struct contest *contest_open(struct source *source, enum contest_kind kind,
                             struct settings *settings, makespan_detail detail)
{
    struct contest *contest = allocate(1, sizeof *contest);
    const struct statement *statement = contest->statement = &statements[kind];
    contest->kind = kind;
    contest->settings = settings;
    contest->detail = detail;
    contest->strict = is_set(settings, OPTION_STRICT);
    contest->current.settings.command = &statement->model->command;
    contest->current.settings.timed = kind == DOWNLOAD;
    contest->current.job = job_new(&contest->current.settings, detail);
    contest->current.problem = new_problem(contest->current.job);
    contest->current.job->input.file = source_name(source);
    contest->current.settings.text[OPTION_SUMMARY] = settings->text[OPTION_SUMMARY];
    contest->current.settings.text[OPTION_ORDER] = kind == DOWNLOAD ? "" : NULL;

    contest->bytes_for_code[0] = MEGABYTE;
    for (size_t places = 1, bytes = MEGABYTE / 10; places <= (contest->strict ? 2U : 6U);
         places++, bytes /= 10)
        contest->bytes_for_code[TOKEN_POINT + places] = bytes;

    tokens_open(&contest->tokens, source, (size_t)(settings->value[OPTION_THREADS] / FIXED_ONE));
    if (!tokens_ready(&contest->tokens))
        refuse((struct place){source_name(source), 1}, "the file is empty; it must begin with %s",
               statement->cases.name ? statement->cases.name : statement->header[0].name);
    uint64_t line;
    contest->cases = statement->cases.name
                         ? (uint64_t)(read_field(contest, &statement->cases, &line) / FIXED_ONE)
                         : statement->cases.most;
    return contest;
}
