/* Separate handles in separate threads, and one plan read from all of them. */
#include <pthread.h>

#include "support.h"

enum { THREADS = 4, ROUNDS = 50, ROWS = 60 };

struct worker {
    pthread_t thread;
    uint64_t size;
    const makespan_plan *shared;
    int right;
};

/* In each model, ROWS things of one size go one after another. */
static makespan_plan *solve_and_check(makespan_model model, uint64_t size)
{
    const uint64_t rows = ROWS, zero = 0, one = 1;
    makespan_problem *problem = makespan_problem_new(model, MAKESPAN_DETAIL_PLAN);
    if (model == MAKESPAN_TRANSFER) {
        makespan_set(problem, MAKESPAN_OPT_BANDWIDTH, 1);
        for (int row = 0; row < ROWS; row++)
            makespan_add_files(problem, 1, &size, NULL);
    } else if (model == MAKESPAN_FLEET) {
        makespan_set(problem, MAKESPAN_OPT_TASKS, ROWS);
        makespan_add_machines(problem, 1, &zero, &size, NULL, NULL);
    } else {
        makespan_set(problem, MAKESPAN_OPT_CAPACITY, 1);
        makespan_add_items(problem, 1, &one, &size, &rows);
    }
    makespan_plan *plan, *verdict = NULL;
    if (makespan_solve(problem, &plan) == MAKESPAN_OK)
        makespan_verify(problem, plan, &verdict);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return verdict;
}

static void *work(void *object)
{
    struct worker *worker = object;
    for (int round = 0; round < ROUNDS; round++) {
        char text[MAKESPAN_TEXT_SIZE];
        makespan_plan *verdict = solve_and_check((makespan_model)(round % 3), worker->size);
        makespan_get_decimal(worker->shared, MAKESPAN_PLAN_MAKESPAN, 0, 1, text, sizeof text);
        worker->right +=
            verdict && strcmp(text, "420.0") == 0 &&
            makespan_get_count(verdict, MAKESPAN_PLAN_MAKESPAN, 0) == ROWS * worker->size;
        makespan_plan_free(verdict);
    }
    return NULL;
}

TEST(threads_do_not_disturb_each_other)
{
    makespan_plan *shared = solve_and_check(MAKESPAN_BATCH, 7);
    struct worker workers[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        workers[i] = (struct worker){.size = i + 1, .shared = shared};
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(workers[i].thread, NULL);
        assert_int_equal(workers[i].right, ROUNDS);
    }
    makespan_plan_free(shared);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_do_not_disturb_each_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
