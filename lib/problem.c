#include "problem.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "batch/batch.h"
#include "fleet/fleet.h"
#include "plan.h"
#include "transfer/transfer.h"

enum { ANY_MODEL = -1 };

static const struct option_rule {
    const char *name;
    int model;
    bool decimal, required;
    uint64_t least, most, initial;
} rules[OPTION_COUNT] = {
    /* clang-format off */
    [MAKESPAN_OPT_TIME_SCALE]   = {"time scale",   ANY_MODEL,         false, false, 1, MAKESPAN_MAX, 1},
    [MAKESPAN_OPT_BANDWIDTH]    = {"bandwidth",    MAKESPAN_TRANSFER, true,  true,  1, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_PARALLEL]     = {"parallel",     MAKESPAN_TRANSFER, false, false, 1, MAKESPAN_MAX, 4},
    [MAKESPAN_OPT_ORDER]        = {"order",        MAKESPAN_TRANSFER, false, false, 0, MAKESPAN_ORDER_GIVEN, 0},
    [MAKESPAN_OPT_FILE_RATE]    = {"file rate",    MAKESPAN_TRANSFER, true,  false, 1, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_LATENCY]      = {"latency",      MAKESPAN_TRANSFER, false, false, 0, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_TASKS]        = {"tasks",        MAKESPAN_FLEET,    false, false, 0, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_MAX_MACHINES] = {"max machines", MAKESPAN_FLEET,    false, false, 1, MAKESPAN_MAX, MAKESPAN_MAX},
    [MAKESPAN_OPT_DEADLINE]     = {"deadline",     MAKESPAN_FLEET,    false, false, 0, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_PRICE_SCALE]  = {"price scale",  MAKESPAN_FLEET,    false, false, 1, MAKESPAN_MAX, 1},
    [MAKESPAN_OPT_CAPACITY]     = {"capacity",     MAKESPAN_BATCH,    false, true,  1, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_MAX_ITEMS]    = {"max items",    MAKESPAN_BATCH,    false, false, 1, MAKESPAN_MAX, MAKESPAN_MAX},
    [MAKESPAN_OPT_SETUP]        = {"setup",        MAKESPAN_BATCH,    false, false, 0, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_PADDED]       = {"padded",       MAKESPAN_BATCH,    false, false, 0, 1,            0},
    [MAKESPAN_OPT_LENGTH]       = {"length",       MAKESPAN_BATCH,    true,  false, 1, MAKESPAN_MAX, 0},
    [MAKESPAN_OPT_SPEED_SCALE]  = {"speed scale",  MAKESPAN_BATCH,    false, false, 1, MAKESPAN_MAX, 1},
    [MAKESPAN_OPT_WEIGHT_SCALE] = {"weight scale", MAKESPAN_BATCH,    false, false, 1, MAKESPAN_MAX, 1},
    [MAKESPAN_OPT_GREEDY]       = {"greedy",       MAKESPAN_BATCH,    false, false, 0, 1,            0},
    /* clang-format on */
};

static const struct {
    const char *name;
    makespan_error (*solve)(makespan_problem *, makespan_plan *);
    size_t row_size;
} models[] = {
    [MAKESPAN_TRANSFER] = {"transfer", ms_transfer_solve, sizeof(struct file)},
    [MAKESPAN_FLEET] = {"fleet", ms_fleet_solve, sizeof(struct machine)},
    [MAKESPAN_BATCH] = {"batch", ms_batch_solve, sizeof(struct item)},
};

const char *makespan_version(void)
{
    return MAKESPAN_VERSION;
}

makespan_problem *makespan_problem_new(makespan_model model, makespan_detail detail)
{
    if ((unsigned)model >= sizeof models / sizeof *models ||
        (unsigned)detail > MAKESPAN_DETAIL_BOUNDS)
        return NULL;
    makespan_problem *problem = calloc(1, sizeof *problem);
    if (!problem || !ms_reserve(&problem->rows, 0, models[model].row_size)) {
        free(problem);
        return NULL;
    }
    problem->model = model;
    problem->detail = detail;
    for (size_t option = 0; option < OPTION_COUNT; option++)
        problem->option[option] = rules[option].initial;
    mpz_init(problem->size_left);
    return problem;
}

void makespan_problem_clear(makespan_problem *problem)
{
    ms_batch_end_stream(problem);
    mpz_set_ui(problem->size_left, 0);
    problem->rows.length = 0;
    problem->rows_added = problem->population = 0;
    problem->streaming = problem->priced = false;
    problem->stream_error = MAKESPAN_OK;
}

void makespan_problem_free(makespan_problem *problem)
{
    if (!problem)
        return;
    ms_batch_end_stream(problem);
    mpz_clear(problem->size_left);
    free(problem->rows.data);
    free(problem->scratch.data);
    free(problem);
}

const char *makespan_problem_message(const makespan_problem *problem)
{
    return problem->message;
}

makespan_error ms_fail(makespan_problem *problem, makespan_error error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return error;
}

makespan_error ms_out_of_memory(makespan_problem *problem)
{
    return ms_fail(problem, MAKESPAN_ERROR_MEMORY, "out of memory");
}

static bool applies(const struct option_rule *rule, const makespan_problem *problem)
{
    return rule->model == ANY_MODEL || rule->model == (int)problem->model;
}

makespan_error makespan_set_decimal(makespan_problem *problem, makespan_option option,
                                    uint64_t whole, uint32_t billionths)
{
    if ((unsigned)option >= OPTION_COUNT || !applies(&rules[option], problem))
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "a %s problem has no option %d",
                       models[problem->model].name, (int)option);
    const struct option_rule *rule = &rules[option];
    if (problem->streaming)
        return ms_fail(problem, MAKESPAN_ERROR_INVALID,
                       "%s must be set before a streaming problem gets rows", rule->name);
    if (option == MAKESPAN_OPT_LENGTH && problem->rows_added > 0 && !problem->given[option])
        return ms_fail(problem, MAKESPAN_ERROR_INVALID,
                       "length must be set before items are added, as it makes them speeds");
    if (billionths >= BILLION)
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "billionths must be under 10^9");
    if (billionths > 0 && !rule->decimal)
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "%s must be a whole number", rule->name);
    if (whole < rule->least && billionths == 0)
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "%s must be above 0", rule->name);
    if (whole > rule->most)
        return ms_fail(
            problem, rule->most == MAKESPAN_MAX ? MAKESPAN_ERROR_TOO_LARGE : MAKESPAN_ERROR_INVALID,
            "%s must be at most %" PRIu64, rule->name, rule->most);
    problem->option[option] = whole;
    problem->option_billionths[option] = billionths;
    problem->given[option] = true;
    return MAKESPAN_OK;
}

makespan_error makespan_set(makespan_problem *problem, makespan_option option, uint64_t value)
{
    return makespan_set_decimal(problem, option, value, 0);
}

void makespan_set_progress(makespan_problem *problem, makespan_progress *progress, void *context)
{
    problem->progress = progress;
    problem->progress_context = context;
}

void ms_option_fraction(mpq_t value, const makespan_problem *problem, makespan_option option)
{
    ms_set_uint128(mpq_numref(value),
                   (uint128)problem->option[option] * BILLION + problem->option_billionths[option]);
    mpz_set_ui(mpq_denref(value), BILLION);
    mpq_canonicalize(value);
}

void ms_option_seconds(mpq_t value, const makespan_problem *problem, makespan_option option)
{
    mpq_set_ui(value, problem->option[option], problem->option[MAKESPAN_OPT_TIME_SCALE]);
    mpq_canonicalize(value);
}

makespan_error ms_require_options(makespan_problem *problem)
{
    for (size_t option = 0; option < OPTION_COUNT; option++)
        if (rules[option].required && applies(&rules[option], problem) && !problem->given[option])
            return ms_fail(problem, MAKESPAN_ERROR_INVALID, "%s is not set", rules[option].name);
    if (problem->model == MAKESPAN_FLEET && !problem->given[MAKESPAN_OPT_TASKS] &&
        !problem->given[MAKESPAN_OPT_DEADLINE])
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "neither tasks nor deadline is set");
    return MAKESPAN_OK;
}

makespan_error ms_accept_rows(makespan_problem *problem, makespan_model model)
{
    if (problem->stream_error)
        return problem->stream_error;
    if (problem->model != model)
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "a %s problem cannot take %s rows",
                       models[problem->model].name, models[model].name);
    return MAKESPAN_OK;
}

makespan_error ms_count_rows(makespan_problem *problem, size_t rows, const uint64_t *count,
                             uint64_t *population)
{
    uint128 total = (uint128)problem->population + (count ? 0 : rows);
    for (size_t i = 0; count && i < rows; i++)
        total += count[i];
    if (total > MAKESPAN_MAX)
        return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE, "the counts add up to more than %" PRIu64,
                       MAKESPAN_MAX);
    *population = (uint64_t)total;
    return MAKESPAN_OK;
}

makespan_error makespan_solve(makespan_problem *problem, makespan_plan **plan)
{
    *plan = NULL;
    makespan_error error =
        problem->stream_error ? problem->stream_error : ms_require_options(problem);
    if (error)
        return error;
    makespan_plan *result = ms_plan_new();
    if (!result)
        return ms_out_of_memory(problem);
    error = models[problem->model].solve(problem, result);
    if (error)
        makespan_plan_free(result);
    else
        *plan = result;
    return error;
}
