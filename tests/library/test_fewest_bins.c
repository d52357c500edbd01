/* The fewest bins, against brute force, plain best fit and planted packings. */
#include "packings.h"

#include "pack/best_fit.h"
#include "pack/fewest_bins.h"

enum { MOST_ITEMS = 20000 };
#define NO_LIMIT UINT64_MAX

static uint64_t size[MOST_ITEMS];
static uint32_t bin_of[MOST_ITEMS];

/* Sorts the sizes, and checks the packing. */
static struct bin_packing pack(uint32_t count, uint64_t capacity, uint64_t max_items, uint64_t work)
{
    static uint64_t capacities[MOST_ITEMS], held[MOST_ITEMS];
    sort_sizes(size, count);
    struct bin_packing problem = {size, count, capacity, max_items, .bin_of = bin_of};
    struct effort effort = effort_of(work);
    assert_true(ms_fewest_bins(&problem, &effort));
    assert_in_range(problem.bins, problem.bound, problem.best_fit_bins);
    for (size_t bin = 0; bin < problem.bins; bin++) {
        capacities[bin] = capacity;
        held[bin] = 0;
    }
    assert_fits(size, count, bin_of, capacities, problem.bins);
    for (size_t item = 0; item < count; item++)
        held[bin_of[item]]++;
    for (size_t bin = 0; bin < problem.bins; bin++)
        assert_in_range(held[bin], 1, max_items);
    return problem;
}

/* Ties leave the same spare room, whichever bin is taken. */
TEST(best_fit_takes_the_fullest_bin)
{
    enum { COUNT = 200 };
    for (int trial = 0; trial < 300; trial++) {
        uint64_t capacity = MAKESPAN_MAX >> between(0, 62), spare[COUNT], held[COUNT] = {0};
        uint64_t spread = capacity >> between(3, 20),
                 max_items = one_in(3) ? between(1, 4) : NO_LIMIT;
        for (size_t item = 0; item < COUNT; item++)
            size[item] = capacity / 8 * between(0, 6) + between(0, spread);
        uint32_t bins = ms_best_fit(size, COUNT, capacity, max_items, bin_of), opened = 0;
        for (size_t item = 0; item < COUNT; item++) {
            uint64_t least = UINT64_MAX;
            for (size_t bin = 0; bin < opened; bin++)
                if (spare[bin] >= size[item] && held[bin] < max_items)
                    least = MIN(least, spare[bin]);
            if (least == UINT64_MAX) {
                assert_int_equal(bin_of[item], opened);
                least = spare[opened++] = capacity;
            }
            assert_in_range(bin_of[item], 0, opened - 1);
            assert_int_equal(spare[bin_of[item]], least);
            assert_in_range(++held[bin_of[item]], 1, max_items);
            spare[bin_of[item]] -= size[item];
        }
        assert_int_equal(bins, opened);
    }
}

TEST(small_packings_agree_with_brute_force)
{
    unsigned beat_best_fit = 0;
    for (int trial = 0; trial < 3000; trial++) {
        uint64_t capacity = one_in(4) ? MAKESPAN_MAX >> between(0, 50) : between(0, 60);
        uint64_t max_items = one_in(3) ? between(1, 4) : NO_LIMIT;
        uint32_t count = (uint32_t)between(1, 9);
        for (size_t item = 0; item < count; item++)
            size[item] =
                one_in(12) ? capacity * between(0, 1) : between(capacity / 6, capacity / 2);
        struct bin_packing found = pack(count, capacity, max_items, WORK_PER_EFFORT);
        assert_in_range(fewest_bins(size, count, capacity, max_items), found.bound, found.bins);
        if (max_items == NO_LIMIT && capacity <= MAKESPAN_MAX / count)
            assert_int_equal(found.bins, found.bound);
        beat_best_fit += found.bins < found.best_fit_bins;
    }
    assert_in_range(beat_best_fit, 20, 3000);
}

/* Nearly normal, round 3/10 of the capacity. Returns the bins that their sum needs. */
static uint64_t draw_lengths(uint64_t capacity)
{
    uint64_t total = 0, most = capacity * 29 / 200;
    for (size_t item = 0; item < MOST_ITEMS; item++)
        total += size[item] =
            between(0, most) + between(0, most) + between(0, most) + between(0, most);
    return (total - 1) / capacity + 1;
}

/* The work is too little for any search. The larger capacity is rounded to a coarser unit. */
TEST(the_sequential_heuristic_fills_the_bins_of_a_long_input)
{
    for (uint64_t capacity = 256; capacity < 2000000; capacity = capacity * 4000 + 7) {
        uint64_t least = draw_lengths(capacity);
        struct bin_packing found =
            pack(MOST_ITEMS, capacity, NO_LIMIT, capacity > 256 ? 1 << 26 : 1 << 21);
        assert_in_range(found.bins, least, least + (capacity > 256 ? 3 : 1));
        assert_true(found.best_fit_bins > least + 30);
    }
}

TEST(the_sequential_heuristic_keeps_to_a_limit_on_items)
{
    uint64_t least = draw_lengths(1024);
    struct bin_packing found = pack(MOST_ITEMS, 1024, 6, 1 << 25);
    assert_true(found.bins - least < (found.best_fit_bins - least) / 2);
}

/* A 40, a 30 and a 10 fit together, but best fit pairs the 40s and leaves 10s over. */
TEST(lpt_mixes_sizes_under_a_limit_on_items)
{
    for (size_t item = 0; item < 3000; item++)
        size[item] = (uint64_t[]){40000, 30000, 10000}[item % 3] - between(0, 999);
    struct bin_packing found = pack(3000, 88000, 3, 1 << 19);
    assert_int_equal(found.bins, 1000);
    assert_true(found.best_fit_bins > 1050);
}

/* Rounds that double would take three times this work to give column generation enough. */
TEST(column_generation_gets_one_long_run)
{
    for (int trial = 0; trial < 4; trial++) {
        plant_triplets(size, 150);
        assert_int_equal(pack(150, 1000, NO_LIMIT, WORK_PER_EFFORT / 5).bins, 50);
    }
}

TEST(triplets_are_proved_and_more_effort_is_never_worse)
{
    for (uint32_t count = 60; count <= 90; count += 30) {
        plant_triplets(size, count);
        uint32_t bins = count;
        for (uint64_t work = 0; bins > count / 3; work = 8 * work + WORK_PER_EFFORT / 4681) {
            assert_in_range(work, 0, WORK_PER_EFFORT);
            struct bin_packing found = pack(count, 1000, NO_LIMIT, work);
            assert_int_equal(found.bound, count / 3);
            assert_in_range(found.bins, work > 0 ? 0 : found.best_fit_bins, bins);
            bins = found.bins;
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(best_fit_takes_the_fullest_bin),
        cmocka_unit_test(small_packings_agree_with_brute_force),
        cmocka_unit_test(the_sequential_heuristic_fills_the_bins_of_a_long_input),
        cmocka_unit_test(the_sequential_heuristic_keeps_to_a_limit_on_items),
        cmocka_unit_test(lpt_mixes_sizes_under_a_limit_on_items),
        cmocka_unit_test(column_generation_gets_one_long_run),
        cmocka_unit_test(triplets_are_proved_and_more_effort_is_never_worse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
