/* The bounds and subset sums that the searches share, against trying every subset. */
#include "packings.h"

#include "pack/subset_sum.h"

enum { MOST_ITEMS = 10 };

static uint128 sum_of(const uint64_t *sizes, size_t count, unsigned subset)
{
    uint128 sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += subset >> i & 1 ? sizes[i] : 0;
    return sum;
}

TEST(bounds_are_true_and_nearly_always_tight)
{
    enum { TRIALS = 2000 };
    unsigned tight = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        uint64_t capacity = one_in(4) ? MAKESPAN_MAX : between(0, 40), sizes[MOST_ITEMS];
        struct item_type types[MOST_ITEMS];
        size_t count = 0, length = between(0, 5);
        for (size_t i = 0; i < length; i++) {
            types[i] = (struct item_type){between(0, capacity / between(1, 2)), between(0, 2)};
            for (uint64_t copy = 0; copy < types[i].count; copy++)
                sizes[count++] = types[i].size;
        }
        qsort(types, length, sizeof *types, by_falling_size); /* a type begins with its size */
        uint64_t best = fewest_bins(sizes, count, capacity, count);
        uint64_t strong = ms_strong_bin_bound(types, length, capacity);
        assert_in_range(strong, ms_quick_bin_bound(types, length, capacity), best);
        tight += strong == best;
    }
    assert_in_range(tight, TRIALS * 98 / 100, TRIALS);
}

TEST(each_bound_sees_what_the_sum_does_not)
{
    /* No 45 joins a 60. Only two of 34 share a bin. A 51 leaves room for one 26. */
    assert_int_equal(ms_quick_bin_bound((struct item_type[]){{60, 10}, {45, 10}}, 2, 100), 15);
    assert_int_equal(ms_quick_bin_bound((struct item_type[]){{34, UINT64_C(1) << 62}}, 1, 100),
                     UINT64_C(1) << 61);
    assert_int_equal(ms_strong_bin_bound((struct item_type[]){{51, 30}, {26, 60}}, 2, 100), 40);
}

static struct best_sum checked_sum(struct subset_sums *sums, const uint64_t *sizes, size_t count,
                                   uint64_t capacity)
{
    bool chosen[MOST_ITEMS];
    struct best_sum found = ms_subset_sum(sums, sizes, count, capacity, chosen);
    uint128 sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += chosen[i] ? sizes[i] : 0;
    assert_true(sum == found.sum && sum <= capacity);
    return found;
}

TEST(a_few_items_fill_exactly)
{
    struct subset_sums *sums = ms_subset_sums_new();
    for (int trial = 0; trial < 2000; trial++) {
        uint64_t largest = MAKESPAN_MAX >> (one_in(2) ? between(0, 62) : 56), sizes[MOST_ITEMS];
        uint64_t capacity = between(0, largest * 2), best = 0;
        size_t count = between(0, MOST_ITEMS);
        for (size_t i = 0; i < count; i++)
            sizes[i] = between(0, largest);
        for (unsigned subset = 0; subset < 1U << count; subset++) {
            uint128 sum = sum_of(sizes, count, subset);
            best = sum <= capacity ? MAX(best, (uint64_t)sum) : best;
        }
        struct best_sum found = checked_sum(sums, sizes, count, capacity);
        assert_int_equal(found.sum, best);
    }
    free(sums);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_are_true_and_nearly_always_tight),
        cmocka_unit_test(each_bound_sees_what_the_sum_does_not),
        cmocka_unit_test(a_few_items_fill_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
