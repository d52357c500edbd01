/* The checker against plans that are spoiled in one place. */
#include "support.h"

enum { ROWS = 12, MOST_ENTRIES = 3 * ROWS, FIELDS = 4 };

/* A plan's entries as whole numbers. The first two fields are decisions. */
struct copy {
    const makespan_field *fields;
    size_t entries;
    uint64_t value[MOST_ENTRIES][FIELDS], makespan;
    bool has_times, optimal;
};

static const makespan_field fields_of[][FIELDS] = {
    [MAKESPAN_TRANSFER] = {MAKESPAN_ENTRY_ROW, MAKESPAN_ENTRY_ROW, MAKESPAN_ENTRY_START,
                           MAKESPAN_ENTRY_FINISH},
    [MAKESPAN_FLEET] = {MAKESPAN_ENTRY_ROW, MAKESPAN_ENTRY_TASKS, MAKESPAN_ENTRY_COUNT,
                        MAKESPAN_ENTRY_FINISH},
    [MAKESPAN_BATCH] = {MAKESPAN_ENTRY_LAST, MAKESPAN_ENTRY_REPEAT, MAKESPAN_ENTRY_WEIGHT,
                        MAKESPAN_ENTRY_FINISH},
};

/* All times come out whole, and every plan has at least two entries. */
static makespan_problem *pose(makespan_model model)
{
    uint64_t first[ROWS], second[ROWS];
    for (size_t row = 0; row < ROWS; row++) {
        first[row] = between(1, 9);
        second[row] = between(1, 9);
    }
    makespan_problem *problem = makespan_problem_new(model, MAKESPAN_DETAIL_PLAN);
    if (model == MAKESPAN_TRANSFER) {
        OK(makespan_set(problem, MAKESPAN_OPT_BANDWIDTH, 3));
        OK(makespan_set(problem, MAKESPAN_OPT_PARALLEL, 3));
        OK(makespan_set(problem, MAKESPAN_OPT_FILE_RATE, 1));
        OK(makespan_add_files(problem, ROWS, first, NULL));
    } else if (model == MAKESPAN_FLEET) {
        OK(makespan_set(problem, MAKESPAN_OPT_TASKS, between(100, 200)));
        OK(makespan_add_machines(problem, ROWS, first, second, NULL, NULL));
    } else {
        OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 11));
        OK(makespan_add_items(problem, ROWS, first, second, NULL));
    }
    return problem;
}

static struct copy copy_plan(makespan_problem *problem, makespan_model model)
{
    makespan_plan *plan = solve(problem);
    struct copy copy = {.fields = fields_of[model],
                        .entries = makespan_plan_entries(plan),
                        .makespan = makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0),
                        .has_times = true};
    for (size_t entry = 0; entry < copy.entries; entry++)
        for (size_t i = 0; i < FIELDS; i++)
            copy.value[entry][i] = makespan_get_count(plan, copy.fields[i], entry);
    makespan_plan_free(plan);
    return copy;
}

static void state_count(makespan_claim *claim, makespan_field field, size_t entry, uint64_t value)
{
    char text[32];
    snprintf(text, sizeof text, "%lu", value);
    OK(makespan_claim_state(claim, field, entry, text));
}

/* Returns the verdict's makespan. A NULL reason is any. */
static uint64_t assert_verdict(makespan_problem *problem, const struct copy *copy, bool valid,
                               const char *reason)
{
    makespan_claim *claim = makespan_claim_new();
    for (size_t entry = 0; entry < copy->entries; entry++)
        for (size_t i = 0; i < (copy->has_times ? FIELDS : 2); i++)
            state_count(claim, copy->fields[i], entry, copy->value[entry][i]);
    if (copy->has_times)
        state_count(claim, MAKESPAN_PLAN_MAKESPAN, 0, copy->makespan);
    if (copy->optimal)
        makespan_claim_optimal(claim);
    makespan_plan *verdict;
    OK(makespan_verify_claim(problem, claim, &verdict));
    if ((makespan_plan_status(verdict) != MAKESPAN_REJECTED) != valid ||
        (reason && !strstr(makespan_plan_reason(verdict), reason)))
        fail_msg("wanted '%s', but the reason is '%s'", reason ? reason : "",
                 makespan_plan_reason(verdict));
    uint64_t makespan = makespan_get_count(verdict, MAKESPAN_PLAN_MAKESPAN, 0);
    makespan_plan_free(verdict);
    makespan_claim_free(claim);
    return makespan;
}

static void for_random_plans(makespan_model model, void (*test)(makespan_problem *, struct copy))
{
    for (int round = 0; round < 300; round++) {
        makespan_problem *problem = pose(model);
        struct copy copy = copy_plan(problem, model);
        assert_verdict(problem, &copy, true, NULL);
        test(problem, copy);
        makespan_problem_free(problem);
    }
}

static void change_a_time(makespan_problem *problem, struct copy copy)
{
    struct copy sooner = copy;
    sooner.makespan--;
    assert_verdict(problem, &sooner, false, "makespan is stated as");
    copy.value[between(0, copy.entries - 1)][FIELDS - 1]++;
    assert_verdict(problem, &copy, false, "finish is stated as");
}

static void drop_the_last_entry(makespan_problem *problem, struct copy copy)
{
    copy.entries--;
    copy.has_times = false;
    assert_verdict(problem, &copy, false, NULL);
}

TEST(wrong_times_and_missing_entries_are_rejected)
{
    for (makespan_model model = MAKESPAN_TRANSFER; model <= MAKESPAN_BATCH; model++) {
        for_random_plans(model, change_a_time);
        for_random_plans(model, drop_the_last_entry);
    }
}

static void double_a_file(makespan_problem *problem, struct copy copy)
{
    memcpy(copy.value[between(1, ROWS - 1)], copy.value[0], sizeof copy.value[0]);
    assert_verdict(problem, &copy, false, "starts twice");
}

static void lose_a_task(makespan_problem *problem, struct copy copy)
{
    copy.value[between(0, copy.entries - 1)][1]--;
    copy.has_times = false;
    assert_verdict(problem, &copy, false, "tasks add up to");
}

static void move_a_cut(makespan_problem *problem, struct copy copy)
{
    copy.value[between(0, copy.entries - 1)][0] += one_in(2) ? 1 : UINT64_MAX;
    assert_verdict(problem, &copy, false, NULL);
}

TEST(broken_decisions_are_rejected)
{
    for_random_plans(MAKESPAN_TRANSFER, double_a_file);
    for_random_plans(MAKESPAN_FLEET, lose_a_task);
    for_random_plans(MAKESPAN_BATCH, move_a_cut);
}

static int slower_plans;

/* One machine does all, or each item goes alone. */
static void call_a_slow_plan_optimal(makespan_problem *problem, struct copy copy)
{
    bool is_fleet = copy.fields == fields_of[MAKESPAN_FLEET];
    for (; is_fleet && copy.entries > 1; copy.entries--)
        copy.value[0][1] += copy.value[copy.entries - 1][1];
    for (copy.entries = is_fleet; !is_fleet && copy.entries < ROWS; copy.entries++) {
        copy.value[copy.entries][0] = copy.entries + 1;
        copy.value[copy.entries][1] = 1;
    }
    copy.has_times = false;
    bool slower = assert_verdict(problem, &copy, true, NULL) > copy.makespan;
    copy.optimal = true;
    assert_verdict(problem, &copy, !slower, slower ? "called optimal" : NULL);
    slower_plans += slower;
}

TEST(a_false_optimal_is_rejected)
{
    for_random_plans(MAKESPAN_FLEET, call_a_slow_plan_optimal);
    for_random_plans(MAKESPAN_BATCH, call_a_slow_plan_optimal);
    assert_true(slower_plans > 500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_times_and_missing_entries_are_rejected),
        cmocka_unit_test(broken_decisions_are_rejected),
        cmocka_unit_test(a_false_optimal_is_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
