/* The library takes whole numbers. Times go to it in nanoseconds, and speeds and prices in
 * billionths. Weights go in the finest power of ten, down to billionths, that holds the capacity.
 */
#include "load.h"

#include "progress.h"

struct block {
    size_t rows;
    uint64_t column[ROLE_COUNT][BLOCK_ROWS];
    uint32_t size_billionths[BLOCK_ROWS];
};

struct text row_name(const struct input *input, uint64_t row)
{
    const size_t *ends = (const size_t *)input->name_ends.data;
    if (row < 1 || row > input->name_ends.length / sizeof *ends)
        return text_of("");
    return (struct text){input->names.data + (row > 1 ? ends[row - 2] : 0),
                         input->names.data + ends[row - 1]};
}

void require_room(uint64_t held, struct place place)
{
    if (held >= MOST_ROWS_HELD)
        refuse(place,
               "there are more than the limit of %d rows held in memory; split the input, use a "
               "count column, or for batch use --summary",
               MOST_ROWS_HELD);
}

void require_success(makespan_error error, const makespan_problem *problem, struct place place)
{
    if (error == MAKESPAN_ERROR_MEMORY)
        fail_out_of_memory();
    if (error)
        refuse(place, "%s", makespan_problem_message(problem));
}

static void free_problem(void *problem)
{
    makespan_problem_free(problem);
}

static void free_plan(void *plan)
{
    makespan_plan_free(plan);
}

makespan_problem *new_problem(enum command model, makespan_detail detail)
{
    makespan_problem *problem = makespan_problem_new((makespan_model)model, detail);
    if (!problem)
        fail_out_of_memory();
    defer(free_problem, problem);
    return problem;
}

void keep_plan(makespan_plan *plan)
{
    defer(free_plan, plan);
}

static void show_progress(void *activity, uint64_t done, uint64_t rows)
{
    progress_show(activity, done, "rows", (double)done / (double)rows);
}

void follow_progress(makespan_problem *problem, const char *activity)
{
    makespan_set_progress(problem, show_progress, (void *)activity);
}

makespan_plan *solve_problem(makespan_problem *problem, const char *file)
{
    makespan_plan *plan;
    require_success(makespan_solve(problem, &plan), problem, (struct place){file, 0});
    keep_plan(plan);
    return plan;
}

/* The billionths in one of the library's units of weight. */
static uint64_t weight_step(const struct settings *settings)
{
    uint64_t step = 1;
    while (settings->value[OPTION_CAPACITY] / step > MAKESPAN_MAX)
        step *= 10;
    return step;
}

static uint64_t to_weight(fixed value, uint64_t step, struct place place, const char *what)
{
    if (step > 1 && value % step != 0)
        refuse(place,
               "this %s has too many decimal places beside so large a capacity; round it, "
               "or use a larger unit",
               what);
    fixed weight = step > 1 ? value / step : value;
    return (uint64_t)MIN(weight, UINT64_MAX);
}

static void set(makespan_problem *problem, makespan_option option, uint64_t value)
{
    require_success(makespan_set(problem, option, value), problem, NOWHERE);
}

void pose_option(makespan_problem *problem, const struct reader *reader, enum option option,
                 fixed value)
{
    const struct option_entry *entry = &options[option];
    if (option == OPTION_LENGTH)
        value *= MAX(reader->speed_period, 1);
    if (option == OPTION_CAPACITY)
        set(problem, entry->library,
            to_weight(value, weight_step(reader->settings), NOWHERE, "capacity"));
    else if (entry->quantity == QUANTITY_NONE || entry->quantity == QUANTITY_TIME)
        set(problem, entry->library, (uint64_t)value);
    else
        require_success(makespan_set_decimal(problem, entry->library,
                                             (uint64_t)MIN(value / FIXED_ONE, UINT64_MAX),
                                             (uint32_t)(value % FIXED_ONE)),
                        problem, NOWHERE);
}

makespan_problem *pose_problem(const struct reader *reader, makespan_detail detail)
{
    const struct settings *settings = reader->settings;
    makespan_problem *problem = new_problem(settings->command, detail);
    set(problem, MAKESPAN_OPT_TIME_SCALE, FIXED_ONE);
    if (settings->command == FLEET)
        set(problem, MAKESPAN_OPT_PRICE_SCALE, 3600 * FIXED_ONE);
    if (settings->command == BATCH) {
        set(problem, MAKESPAN_OPT_SPEED_SCALE, FIXED_ONE);
        set(problem, MAKESPAN_OPT_WEIGHT_SCALE, FIXED_ONE / weight_step(settings));
    }
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (options[option].traits & POSES && is_set(settings, option))
            pose_option(problem, reader, option, settings->value[option]);
    return problem;
}

static void add_to_block(struct block *block, const struct reader *reader, const struct row *row,
                         uint64_t step)
{
    size_t index = block->rows++;
    for (enum role role = ROLE_NAME + 1; role < ROLE_COUNT; role++) {
        if (!reader->has[role])
            continue;
        fixed value = row->value[role];
        if (value == 0 && (role == ROLE_TASK_TIME || role == ROLE_SPEED))
            refuse(row->place, "%s is zero; it must be above 0", roles[role].name);
        if (role == ROLE_WEIGHT)
            value = to_weight(value, step, row->place, "weight");
        else if (role == ROLE_SIZE || role == ROLE_REPEAT)
            value /= FIXED_ONE;
        if (role == ROLE_SIZE)
            block->size_billionths[index] = (uint32_t)(row->value[role] - value * FIXED_ONE);
        block->column[role][index] = (uint64_t)value;
    }
}

static makespan_error push_block(makespan_problem *problem, const struct block *block,
                                 const struct reader *reader)
{
    const uint64_t *column[ROLE_COUNT];
    for (enum role role = 0; role < ROLE_COUNT; role++)
        column[role] = reader->has[role] ? block->column[role] : NULL;
    switch (reader->settings->command) {
    case TRANSFER:
        return makespan_add_files_decimal(problem, block->rows, column[ROLE_SIZE],
                                          block->size_billionths, column[ROLE_DONE]);
    case FLEET:
        return makespan_add_machines(problem, block->rows, column[ROLE_STARTUP],
                                     column[ROLE_TASK_TIME], column[ROLE_REPEAT],
                                     column[ROLE_PRICE]);
    default:
        return makespan_add_items(problem, block->rows, column[ROLE_WEIGHT],
                                  column[reader->has[ROLE_SPEED] ? ROLE_SPEED : ROLE_DURATION],
                                  column[ROLE_REPEAT]);
    }
}

static void note_row(struct input *input, const struct reader *reader, const struct row *row,
                     uint64_t count, bool keeps_name)
{
    input->rows++;
    if (count > MAKESPAN_MAX - input->population)
        refuse(row->place, "the counts add up to too many; the limit is about 9.2e18");
    input->population += count;
    if (keeps_name) {
        buffer_add(&input->names, row->name.start, text_length(row->name));
        buffer_add(&input->name_ends, &input->names.length, sizeof input->names.length);
    }
    if (reader->has[ROLE_WEIGHT] && input->heavy_place.line == 0 && count > 0 &&
        row->value[ROLE_WEIGHT] > reader->settings->value[OPTION_CAPACITY]) {
        input->heavy_place = row->place;
        input->heavy_name = format_text("%.*s", QUOTED(row->name));
        input->heavy_weight = row->value[ROLE_WEIGHT];
    }
}

void load_rows(struct reader *reader, makespan_problem **problems, size_t count,
               makespan_detail detail, struct input *input)
{
    bool is_batch = reader->settings->command == BATCH,
         has_entries = detail == MAKESPAN_DETAIL_PLAN;
    uint64_t step = weight_step(reader->settings);
    struct block *block = allocate(1, sizeof *block);
    *input = (struct input){.file = reader->lines->place.file};
    struct row row = {0};
    for (bool more = true; more;) {
        for (block->rows = 0; block->rows < BLOCK_ROWS && (more = reader->next(reader, &row));) {
            if (has_entries || !is_batch)
                require_room(input->rows, row.place);
            add_to_block(block, reader, &row, step);
            note_row(input, reader, &row,
                     reader->has[ROLE_REPEAT] ? block->column[ROLE_REPEAT][block->rows - 1] : 1,
                     reader->has[ROLE_NAME] && has_entries && !is_batch);
        }
        for (size_t i = 0; i < count; i++)
            require_success(push_block(problems[i], block, reader), problems[i],
                            (struct place){input->file, 0});
        progress_show("reading", input->rows, "rows", source_share(reader->lines->source));
    }
    release(block);
    if (input->rows == 0)
        refuse(reader->lines->place, "there are no rows to plan; add at least one");
}
