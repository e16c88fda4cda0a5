/* Partials against the definitions, and their merging in any order. */
#include "support/fixtures.h"

#include <string.h>

#include "core/partial/density_partial.h"
#include "core/partial/partial_format.h"
#include "core/partial/quadrat_partial.h"

#define POINTS ((size_t) 1500)
#define PARTS 5

typedef struct Scatter
{
    double x[POINTS], y[POINTS];
} Scatter;

/* Over a little more than the region's box. */
static Scatter
scatter_about(const Region *region, uint64_t seed)
{
    Box box = box_grown(region->box, 2);
    Scatter scatter;

    for (size_t i = 0; i < POINTS; i++)
    {
        scatter.x[i] = box.xmin + width_of(box) * square(test_random(&seed));
        scatter.y[i] = box.ymin + height_of(box) * test_random(&seed);
    }
    return scatter;
}

static ByteReader
bytes_of(Job *job, const Partial *partial)
{
    ByteWriter measure = {0}, writer = {0};

    partial_write(&measure, partial);
    assert_success(job, ALLOCATE(job, writer.data, measure.position));
    partial_write(&writer, partial);
    return (ByteReader){.data = writer.data, .length = writer.position};
}

static Partial
copy_of(Job *job, const Partial *partial)
{
    ByteReader reader = bytes_of(job, partial);
    Partial copy;

    assert_success(job, partial_read(job, &reader, &copy));
    return copy;
}

static void
assert_same_bytes(Job *job, const Partial *a, const Partial *b)
{
    ByteReader first = bytes_of(job, a), second = bytes_of(job, b);

    assert_int_equal(first.length, second.length);
    assert_true(memcmp(first.data, second.data, first.length) == 0);
}

/* Splits the points at random, one part being empty, and merges as a chain and as a random tree. */
static Partial
merged(Job *job, const PartialKind *kind, const Region *region, const double *settings,
       Scatter points, uint64_t seed)
{
    Partial parts[PARTS], chain;

    for (size_t i = 0, first = 0; i < PARTS; i++)
    {
        size_t left = POINTS - first, count = (size_t) (left * test_random(&seed));

        count = i == 1 ? 0 : i == PARTS - 1 ? left : count;
        assert_success(job, partial_begin(job, kind, region, settings, NULL, &parts[i]));
        for (size_t half = 0; half < 2; half++)
        {
            size_t batch = (count + half) / 2;

            assert_success(job,
                           partial_add(job, &parts[i], points.x + first, points.y + first, batch));
            if (half == 1 || i == 0)
                assert_success(job, partial_settle(job, &parts[i]));
            first += batch;
        }
    }
    chain = copy_of(job, &parts[0]);
    for (size_t i = 1; i < PARTS; i++)
        assert_success(job, partial_merge(job, &chain, &parts[i]));
    for (size_t left = PARTS - 1; left > 0; left--)
    {
        size_t chosen = (size_t) ((left + 1) * test_random(&seed));
        Partial other = parts[chosen];

        parts[chosen] = parts[left];
        assert_success(job,
                       partial_merge(job, &parts[(size_t) (left * test_random(&seed))], &other));
    }
    assert_same_bytes(job, &chain, &parts[0]);
    assert_success(job, partial_index_region(job, &chain));
    assert_success(job, kind->verify(job, &chain));
    return chain;
}

static void
merged_counts_are_those_of_the_definition(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        Scatter points = scatter_about(region, number + 1);
        Partial partial = merged(job, &quadrat_partial_kind, region,
                                 (double[PARTIAL_MAX_SETTINGS]){7, 3}, points, number);
        uint64_t expected[21] = {0}, outside = 0;
        Box box = region->box;

        for (size_t i = 0; i < POINTS; i++)
            if (brute_contains(region, points.x[i], points.y[i]))
                expected[(int) (3 * (box.ymax - points.y[i]) / height_of(box)) * 7 +
                         (int) (7 * (points.x[i] - box.xmin) / width_of(box))]++;
            else
                outside++;
        assert_memory_equal(partial.sums, expected, sizeof expected);
        assert_int_equal(partial.outside, outside);
    }
}

static void
assert_density_agrees(Job *job, const Partial *partial, const Pattern *pattern, DensityEdge edge)
{
    DensityOptions options = {KERNEL_GAUSSIAN, partial->settings[DENSITY_SIGMA], NAN, edge, NULL};
    Raster actual, expected;
    double peak = 0;

    assert_success(job, density_of_partial(job, partial, edge, &actual));
    assert_success(job, density_raster(job, pattern, &options, &actual.grid, false, &expected));

    size_t pixels = actual.grid.columns * actual.grid.rows;

    for (size_t i = 0; i < pixels; i++)
        peak = fmax(expected.bands[0][i], peak);
    assert_true(peak > 0);
    for (size_t i = 0; i < pixels; i++)
        assert_close(actual.bands[0][i], expected.bands[0][i], 1e-3 * peak);
}

static void
merged_densities_are_those_of_one_pattern(void **state)
{
    static const double sigmas[] = {1e-30, 0.3, 1.9, 2, 5, 20, 1e9};
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
        for (size_t i = 0; i < COUNT_OF(sigmas); i++)
        {
            const Region *region = test_region(job, number);
            Scatter points = scatter_about(region, number + 1);
            Pattern pattern = pattern_of_points(job, region, points.x, points.y, POINTS);
            Partial partial = merged(job, &density_partial_kind, region,
                                     (double[PARTIAL_MAX_SETTINGS]){sigmas[i], 2}, points, i);

            assert_int_equal(partial.count, pattern.points.count);
            assert_density_agrees(job, &partial, &pattern, EDGE_UNIFORM);
            assert_density_agrees(job, &partial, &pattern, EDGE_NONE);
        }
}

/* The last sigma would need a lattice with too many columns. */
static void
batches_leave_no_memory_behind_in_any_method(void **state)
{
    static const double sigmas[] = {30, 2, 0.4, 1};
    Job *job = *state;
    Region strip;

    assert_success(job, region_of_box(job, 0, (Box){0, 0, 17000, 4}, &strip));
    for (size_t i = 0; i < COUNT_OF(sigmas); i++)
    {
        const Scatter all = scatter_about(&strip, 1);
        Pattern pattern = pattern_of_points(job, &strip, all.x, all.y, POINTS);
        Scatter points = all;
        Partial partial;

        assert_success(job,
                       partial_begin(job, &density_partial_kind, &strip,
                                     (double[PARTIAL_MAX_SETTINGS]){sigmas[i], 1}, NULL, &partial));

        size_t before = job->memory_used;

        assert_success(job, partial_add(job, &partial, points.x, points.y, POINTS));
        assert_success(job, partial_settle(job, &partial));
        assert_int_equal(job->memory_used, before);
        assert_density_agrees(job, &partial, &pattern, EDGE_UNIFORM);
    }
}

static Partial
one_point(Job *job, const PartialKind *kind, const Region *region)
{
    Partial partial;
    double x = 50, y = 40;

    assert_success(job, partial_begin(job, kind, region, (double[PARTIAL_MAX_SETTINGS]){9, 9}, NULL,
                                      &partial));
    assert_success(job, partial_add(job, &partial, &x, &y, 1));
    assert_success(job, partial_settle(job, &partial));
    return partial;
}

static unsigned
doublings_until_full(Job *job, const PartialKind *kind)
{
    Partial partial = one_point(job, kind, test_region(job, 0));

    for (unsigned doublings = 0;; doublings++)
    {
        Partial twin = copy_of(job, &partial);
        Status status = partial_merge(job, &partial, &twin);

        assert_true(twin.count == (uint64_t) 1 << doublings);
        if (status == STATUS_LIMIT_EXCEEDED)
            return doublings;
        assert_success(job, status);
    }
}

static void
sums_pass_32_bits_and_fail_rather_than_wrap(void **state)
{
    assert_int_equal(doublings_until_full(*state, &quadrat_partial_kind), 62);
    assert_int_equal(doublings_until_full(*state, &density_partial_kind), 38);
}

static void
planes_agree_whatever_the_last_bits_of_the_projected_region(void **state)
{
    Job *job = *state;
    Rectangle storage;
    Shape outline = shape_of_box(4326, (Box){10, 50, 11, 51}, &storage);
    Region regions[3];
    Partial partials[3];

    for (size_t i = 0; i < 3; i++)
    {
        Projection plane = projection_at((Globe){6378137, 0, 180}, i < 2 ? 10.5 : 10.75, 50.5, 1);

        assert_success(job,
                       region_of_box(job, 4326, (Box){0, 0, 100 + 1e-13 * i, 80}, &regions[i]));
        assert_success(job, region_set_outline(job, &plane, &outline, &regions[i]));
        partials[i] = one_point(job, &quadrat_partial_kind, &regions[i]);
    }

    Partial forth = copy_of(job, &partials[0]), back = copy_of(job, &partials[1]);

    assert_success(job, partial_merge(job, &forth, &partials[1]));
    assert_success(job, partial_merge(job, &back, &partials[0]));
    assert_same_bytes(job, &forth, &back);
    assert_int_equal(partial_merge(job, &forth, &partials[2]), STATUS_INVALID_ARGUMENT);
}

static void
truncated_values_and_changed_counts_are_refused(void **state)
{
    Job *job = *state;
    Partial partial = one_point(job, &quadrat_partial_kind, test_region(job, 0)), read;
    ByteReader whole = bytes_of(job, &partial);

    for (size_t length = 0; length < whole.length; length++)
        assert_int_equal(
            partial_read(job, &(ByteReader){.data = whole.data, .length = length}, &read),
            STATUS_DAMAGED_VALUE);
    partial.sums[3]++;
    whole = bytes_of(job, &partial);
    assert_int_equal(partial_read(job, &whole, &read), STATUS_DAMAGED_VALUE);

    partial = one_point(job, &density_partial_kind, test_region(job, 0));
    partial.settings[DENSITY_PIXEL_SIZE] = 3;
    assert_int_equal(partial.kind->verify(job, &partial), STATUS_DAMAGED_VALUE);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(merged_counts_are_those_of_the_definition),
        JOB_TEST(merged_densities_are_those_of_one_pattern),
        JOB_TEST(batches_leave_no_memory_behind_in_any_method),
        JOB_TEST(sums_pass_32_bits_and_fail_rather_than_wrap),
        JOB_TEST(planes_agree_whatever_the_last_bits_of_the_projected_region),
        JOB_TEST(truncated_values_and_changed_counts_are_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
