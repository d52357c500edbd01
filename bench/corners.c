/* Writes an input that is awkward for some solver, at the size of workload.c's inputs.
 * Usage: corners NAME [ROWS] */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CASES = 20, SERVERS = 100000, LONGEST = 100000, ANTS = 10000000 };

static const char *name;

static bool is(const char *wanted)
{
    return strcmp(name, wanted) == 0;
}

static long between(long low, long high)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return low + (long)((state >> 24) % (uint64_t)(high - low + 1));
}

static void write_server(long index)
{
    long startup = between(1, LONGEST), task_time = between(1, LONGEST);
    if (is("fleet-identical"))
        startup = task_time = 777;
    if (is("fleet-sorted"))
        startup = task_time = index + 1;
    if (is("fleet-late-fast")) {
        bool fast = index % 10000 == 0;
        startup = fast ? LONGEST : between(1, 100);
        task_time = fast ? 1 : between(LONGEST / 2, LONGEST);
    }
    printf("%ld %ld\n", startup, task_time);
}

static void write_fleet(void)
{
    printf("%d\n", CASES);
    for (int number = 0; number < CASES; number++) {
        long most = is("fleet-one")           ? 1
                    : is("fleet-all-but-one") ? SERVERS - 1
                                              : between(2, SERVERS - 1);
        long tasks = is("fleet-few-tasks")   ? most * between(1, 99) / 100
                     : is("fleet-late-fast") ? between(1, 1000) * between(1, 1000)
                                             : between(500000000, 1000000000);
        printf("%d %ld %ld\n", SERVERS, most, tasks);
        for (long index = 0; index < SERVERS; index++)
            write_server(index);
    }
}

/* For the tie, random light ants come in stretches of 1,000 between ants that fill the branch,
 * and each stretch is repeated lcm(1..10) times over. So all costs a whole number, but for the
 * last ant, whose 1/8 makes the total end in .125. The hard tie also has a whole number's worth
 * of every other speed, so that only exact sums can settle it. */
static void write_tie(int fastest)
{
    enum { STRETCH = 1000, REPEATS = 2520 };
    printf("%d 100 1\n", 4 * REPEATS * STRETCH + (fastest * (fastest + 1) - 110) / 2 + 1);
    for (int kind = 0; kind < 4; kind++) {
        long weight[STRETCH], speed[STRETCH];
        for (int i = 0; i < STRETCH; i++) {
            weight[i] = i + 1 < STRETCH ? between(1, 3) : 100;
            speed[i] = between(1, 10);
        }
        for (int i = 0; i < REPEATS * STRETCH; i++)
            printf("%ld %ld\n", weight[i % STRETCH], speed[i % STRETCH]);
    }
    for (int speed = 11; speed <= fastest; speed++)
        for (int i = 0; i < speed; i++)
            printf("100 %d\n", speed);
    puts("100 8");
}

static void write_ants(void)
{
    printf("%d 100 100\n", ANTS);
    for (long i = 0; i < ANTS; i++)
        printf("1 %ld\n", is("ants-rising") ? 1 + i % 100 : is("ants-falling") ? 100 - i % 100 : 7);
}

static void write_table(long rows)
{
    puts(is("table-transfer") ? "name,size"
         : is("table-fleet")  ? "name,startup,task_time"
                              : "name,weight,duration");
    for (long row = 0; row < rows; row++) {
        printf("item-%ld,", row);
        if (is("table-transfer"))
            printf("%ld\n", between(1, 1000000000));
        else if (is("table-falling"))
            printf("1,%ld\n", rows - row);
        else
            printf("%ld,%ld.%03ld\n", between(1, 100), between(1, 100), between(0, 999));
    }
}

int main(int argc, char **argv)
{
    name = argc > 1 ? argv[1] : "";
    if (strncmp(name, "fleet-", 6) == 0)
        write_fleet();
    else if (is("ants-tie") || is("ants-hard-tie"))
        write_tie(is("ants-tie") ? 10 : 100);
    else if (strncmp(name, "ants-", 5) == 0)
        write_ants();
    else if (strncmp(name, "table-", 6) == 0 && argc > 2)
        write_table(strtol(argv[2], NULL, 10));
    else
        return fputs("usage: corners NAME [ROWS]\n", stderr), 2;
    return 0;
}
