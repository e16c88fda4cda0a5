/* The space-time K function, its test, and neighbours within a lag, against their definitions. */
#include "core/summary/timed_neighbours.h"
#include "core/testing/space_time_test.h"
#include "support/fixtures.h"

#define DAY INT64_C(86400000000)

/* It spans zero, about which the bits of a time spell NaNs and subnormal numbers. */
static const Period hundred_days = {-40 * DAY, 60 * DAY - 1, false, true};
static const Period all_time = {EARLIEST_TIME, LATEST_TIME, false, false};

static const double distances[] = {0, 3, 7.5, 20};
static const uint64_t lags[] = {0, DAY, 7 * DAY, 30 * DAY, 200 * DAY};
static const SpaceTimeGrid grid = {distances, COUNT_OF(distances), lags, COUNT_OF(lags)};

static Pattern
with_times(Job *job, Pattern places, Period period, const int64_t *times)
{
    Pattern pattern;

    places.points.times = times;
    places.points.period = period;
    assert_success(job,
                   pattern_build(job, places.region, &places.points, &places.labels, &pattern));
    assert_int_equal(pattern.outside, 0);
    return pattern;
}

/* At whole steps from the period's start. */
static Pattern
with_random_times(Job *job, Pattern places, Period period, uint64_t step, uint64_t seed)
{
    uint64_t steps = time_between(period.start, period.end) / step + 1;
    int64_t *times;

    assert_success(job, ALLOCATE(job, times, places.points.count));
    for (size_t i = 0; i < places.points.count; i++)
        times[i] = (int64_t) ((uint64_t) period.start +
                              (uint64_t) (test_random(&seed) * (double) steps) * step);
    return with_times(job, places, period, times);
}

/* ---- K ---- */

static void
check_cell(const Pattern *pattern, double r, uint64_t lag, const double *weights, SpaceTimeK got)
{
    const Points *points = &pattern->points;
    size_t n = points->count;
    __int128 start = points->period.start, end = points->period.end;
    double seconds = (double) (end - start + points->period.open_end) / 1e6;
    double area = pattern->region->area, pairs = n * (n - 1.0), both = 0, space = 0, time = 0;

    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
        {
            __int128 t = points->times[i], apart = points->times[j] - t;

            apart = apart < 0 ? -apart : apart;

            double d = hypot(points->x[i] - points->x[j], points->y[i] - points->y[j]);
            double w = i != j && d <= r ? weights[i * n + j] : 0;
            double v = i == j || apart > lag ? 0 : t - apart >= start && t + apart <= end ? 1 : 2;

            both += w * v;
            space += w;
            time += v;
        }
    both *= area * seconds / pairs;
    space *= area / pairs;
    time *= seconds / pairs;

    double tolerance = pattern->region->box.xmin > 1000 ? 1e-7 : 1e-9;

    assert_close(got.estimate, both, tolerance * both);
    assert_close(got.k_space, space, tolerance * space);
    assert_close(got.k_time, time, 1e-12 * time);
    assert_close(got.excess, both / (space * time) - 1, tolerance * 10);
    assert_close(got.theo, 2 * M_PI * r * r * lag / 1e6, 1e-12 * got.theo);
}

static void
check_k(Job *job, Pattern pattern, SpaceTimeGrid wanted)
{
    const double *x = pattern.points.x, *y = pattern.points.y;
    size_t n = pattern.points.count;
    SpaceTimeK *cells;
    double *weights;

    assert_success(job, estimate_space_time_k(job, &pattern, wanted, &cells));
    assert_success(job, ALLOCATE(job, weights, n * n));
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
        {
            double d = hypot(x[i] - x[j], y[i] - y[j]);

            weights[i * n + j] = d <= wanted.r[wanted.r_count - 1]
                                     ? brute_circle_weight(pattern.region, x[i], y[i], d)
                                     : 0;
        }
    for (size_t k = 0; k < wanted.r_count; k++)
        for (size_t l = 0; l < wanted.lag_count; l++)
            check_cell(&pattern, wanted.r[k], wanted.lags[l], weights, *cells++);
}

static void
k_is_its_definition_with_tied_and_untied_times(void **state)
{
    Job *job = *state;

    for (size_t i = 0; i < TEST_REGION_COUNT; i++)
    {
        Pattern even = uniform_pattern(job, test_region(job, i), 150, i);
        Pattern clumped = clustered_pattern(job, test_region(job, i), 120, i);
        SpaceTimeGrid brief = {distances, grid.r_count, lags, 3};

        check_k(job, with_random_times(job, even, hundred_days, 1, i), i % 2 ? grid : brief);
        check_k(job, with_random_times(job, clumped, hundred_days, DAY, i), i % 2 ? brief : grid);
    }
}

static void
k_is_its_definition_on_a_fine_grid_and_over_all_time(void **state)
{
    Job *job = *state;
    Pattern places = uniform_pattern(job, test_region(job, SHAPE_CONCAVE), 80, 1);
    double r[20];
    uint64_t fine[20], vast[] = {1, INT64_MAX / 3, INT64_MAX};

    for (size_t i = 0; i < 20; i++)
    {
        r[i] = 1 + i * i / 16.0;
        fine[i] = i * i * DAY / 4;
    }
    check_k(job, with_random_times(job, places, hundred_days, DAY / 4, 2),
            (SpaceTimeGrid){r, 20, fine, 20});
    check_k(job, with_random_times(job, places, all_time, DAY, 3), (SpaceTimeGrid){r, 20, vast, 3});
}

/* With more points than one chunk of the walk along the times takes. */
static void
temporal_k_of_evenly_spaced_times_is_exact(void **state)
{
    Job *job = *state;
    size_t n = 100000;
    uint64_t steps[] = {1, 500, 40000};
    int64_t *times;
    SpaceTimeK *cells;

    assert_success(job, ALLOCATE(job, times, n));
    for (size_t i = 0; i < n; i++)
        times[i] = (int64_t) (i * 7919 % n);

    Pattern pattern = with_times(job, uniform_pattern(job, test_region(job, 0), n, 1),
                                 (Period){0, (int64_t) n - 1, false, true}, times);

    /* The weights make up exactly for the ends: each point has two neighbours for each step. */
    assert_success(
        job, estimate_space_time_k(job, &pattern, (SpaceTimeGrid){distances, 1, steps, 3}, &cells));
    for (size_t l = 0; l < 3; l++)
        assert_close(cells[l].k_time * 1e6, 2.0 * steps[l] * n / (n - 1), 1e-12 * steps[l]);
}

static void
compute_k_and_test(Job *job, const void *pattern, double *output)
{
    SpaceTimeK *cells;
    TestResult result;

    assert_success(job, estimate_space_time_k(job, pattern, grid, &cells));
    assert_success(job, space_time_test(job, pattern, grid,
                                        &(MonteCarlo){9, random_stream(1, "test")}, &result));
    for (size_t i = 0; i < 20; i++)
        output[i] = cells[i].estimate / 1e6;
    output[20] = result.p_value;
}

static void
threads_and_instruction_sets_agree(void **state)
{
    Job *job = *state;
    Pattern pattern =
        with_random_times(job, uniform_pattern(job, test_region(job, SHAPE_RECTANGLE), 1500, 1),
                          hundred_days, DAY, 1);

    assert_reproducible(job, compute_k_and_test, &pattern, 21);
}

/* ---- The test ---- */

static double
p_value_of(Job *job, Pattern pattern, size_t nsim, uint64_t seed)
{
    TestResult result;

    assert_success(job,
                   space_time_test(job, &pattern, (SpaceTimeGrid){distances + 1, 2, lags + 1, 2},
                                   &(MonteCarlo){nsim, random_stream(seed, "test")}, &result));
    return result.p_value;
}

/* Clustered in space and crowded early in the period, but the one regardless of the other. */
static void
test_is_calibrated_when_times_are_independent_of_places(void **state)
{
    Job *job = *state;
    size_t rejected = 0, lower_half = 0;
    int64_t times[80];

    for (uint64_t trial = 0, seed = 1; trial < 500; trial++)
    {
        Pattern places = clustered_pattern(job, test_region(job, trial % 2), 80, 1000 + trial);

        for (size_t i = 0; i < 80; i++)
            times[i] = hundred_days.start + (int64_t) (square(test_random(&seed)) * 100 * DAY);

        double p = p_value_of(job, with_times(job, places, hundred_days, times), 39, trial);

        rejected += p <= 0.05;
        lower_half += p <= 0.5;
    }
    print_message("# rejected %zu of 500 at 5%%, and %zu at 50%%\n", rejected, lower_half);

    /* The 99.9% binomial intervals. */
    assert_in_range(rejected, 11, 42);
    assert_in_range(lower_half, 213, 287);
}

/* Every second point follows the one before it, within two days and three units. */
static void
test_rejects_contagion(void **state)
{
    Job *job = *state;
    double x[80], y[80];
    int64_t times[80];

    for (uint64_t trial = 0, seed = 1; trial < 20; trial++)
    {
        for (size_t i = 0; i < 80; i += 2)
        {
            x[i] = 98 * test_random(&seed);
            y[i] = 78 * test_random(&seed);
            times[i] = hundred_days.start + (int64_t) (98 * DAY * test_random(&seed));
            x[i + 1] = x[i] + 2 * test_random(&seed);
            y[i + 1] = y[i] + 2 * test_random(&seed);
            times[i + 1] = times[i] + (int64_t) (2 * DAY * test_random(&seed));
        }

        Pattern places = {test_region(job, SHAPE_RECTANGLE), .points = {80, x, .y = y}};

        assert_close(p_value_of(job, with_times(job, places, hundred_days, times), 99, trial), 0.01,
                     1e-15);
    }
}

static void
expected_sum_is_the_mean_over_all_permutations(void **state)
{
    Job *job = *state;
    Pattern pattern = with_random_times(
        job, uniform_pattern(job, test_region(job, SHAPE_RECTANGLE), 5, 1), hundred_days, DAY, 1);
    SpaceTimePlan plan;
    double total = 0, sum;

    assert_success(
        job, space_time_plan(job, &pattern, (SpaceTimeGrid){&(double){50}, 1, lags + 3, 1}, &plan));
    for (size_t number = 0; number < 120; number++)
    {
        uint32_t order[5] = {0};

        for (size_t i = 0, rest = number; i < 5; rest /= ++i)
        {
            order[i] = order[rest % (i + 1)];
            order[rest % (i + 1)] = (uint32_t) i;
        }
        assert_success(job, space_time_permuted_sums(job, &plan, order, &sum));
        total += sum;
    }
    assert_true(total > 0);
    assert_close(space_time_expected_sum(&plan, 0, 0), total / 120, 1e-14 * total);
}

/* ---- Neighbours ---- */

/* The next after `last` by distance, and then by row. */
static Neighbour
next_neighbour(const Points *points, size_t i, LagRule rule, bool typed, Neighbour last)
{
    Neighbour best = {INFINITY, NO_POINT};

    for (uint32_t j = 0; j < points->count; j++)
    {
        int64_t after = points->times[i] - points->times[j];
        double d = sqrt(square(points->x[i] - points->x[j]) + square(points->y[i] - points->y[j]));

        if (j != i && (uint64_t) llabs(after) <= rule.lag && (!rule.earlier || after > 0) &&
            (!typed || points->types[j] == 1) && d < best.distance &&
            (d > last.distance || (d == last.distance && j > last.index)))
            best = (Neighbour){d, j};
    }
    return best;
}

static void
check_neighbours(Job *job, const Pattern *pattern, LagRule rule, bool typed)
{
    TimedFinder timed;
    bool seen[600] = {false};

    assert_success(job, timed_finder_build(job, pattern, 3, typed ? "b" : NULL, rule, &timed));
    for (size_t place = 0; place < pattern->points.count; place++)
    {
        size_t row = finder_row(&timed.finder, place);
        Neighbour found[3], expected = {-1, 0};
        double boundary;

        if (place == timed.run_end)
            assert_success(job, timed_finder_advance(job, &timed));
        assert_success(job, find_neighbours(job, &timed.finder, place, 1, found, &boundary));
        assert_false(seen[row]);
        seen[row] = true;
        for (size_t j = 0; j < 3; j++)
        {
            expected = next_neighbour(&pattern->points, row, rule, typed, expected);
            assert_int_equal(found[j].index, expected.index);
            assert_close(found[j].distance, expected.index != NO_POINT ? expected.distance : NAN,
                         1e-12);
        }
    }
}

/* On a lattice and at whole days, so that distances and times are tied throughout. */
static void
neighbours_within_a_lag_are_the_nearest(void **state)
{
    Job *job = *state;
    double x[600], y[600];
    uint32_t types[600];
    uint64_t seed = 1;

    for (size_t i = 0; i < 600; i++)
    {
        x[i] = floor(30 * test_random(&seed));
        y[i] = floor(20 * test_random(&seed));
        types[i] = test_random(&seed) < 0.4;
    }

    Pattern places = {test_region(job, SHAPE_RECTANGLE), .points = {600, x, y, .types = types},
                      .labels = {2, (const char *[]){"a", "b"}}};
    Pattern pattern = with_random_times(job, places, hundred_days, DAY, 2);

    for (size_t i = 0; i < 4 * COUNT_OF(lags); i++)
        check_neighbours(job, &pattern, (LagRule){lags[i / 4], i & 1}, i & 2);
}

/* Three days, each in its own part of the region, and enough points for a large tree. */
static void
bursts_find_their_earlier_neighbours(void **state)
{
    Job *job = *state;
    Pattern pattern = uniform_pattern(job, test_region(job, SHAPE_RECTANGLE), 60000, 1);
    LagRule rule = {7 * DAY, true};
    TimedFinder timed;
    int64_t *times;

    assert_success(job, ALLOCATE(job, times, pattern.points.count));
    for (size_t i = 0; i < pattern.points.count; i++)
        times[i] = (int64_t) (pattern.points.x[i] / 34) * DAY;
    pattern = with_times(job, pattern, hundred_days, times);
    assert_success(job, timed_finder_build(job, &pattern, 1, NULL, rule, &timed));
    for (size_t place = 0; place < pattern.points.count; place += 500)
    {
        Neighbour found, first = {-1, 0};
        double boundary;

        while (place >= timed.run_end)
            assert_success(job, timed_finder_advance(job, &timed));
        assert_success(job, find_neighbours(job, &timed.finder, place, 1, &found, &boundary));
        first =
            next_neighbour(&pattern.points, finder_row(&timed.finder, place), rule, false, first);
        assert_int_equal(found.index, first.index);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(k_is_its_definition_with_tied_and_untied_times),
        JOB_TEST(k_is_its_definition_on_a_fine_grid_and_over_all_time),
        JOB_TEST(temporal_k_of_evenly_spaced_times_is_exact),
        JOB_TEST(threads_and_instruction_sets_agree),
        JOB_TEST(test_is_calibrated_when_times_are_independent_of_places),
        JOB_TEST(test_rejects_contagion),
        JOB_TEST(expected_sum_is_the_mean_over_all_permutations),
        JOB_TEST(neighbours_within_a_lag_are_the_nearest),
        JOB_TEST(bursts_find_their_earlier_neighbours),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
