#include "support/fixtures.h"

#include "core/partial/k_partial.h"
#include "core/summary/statistics.h"

#define STEPS 8
#define SIDE ((size_t) 3)

/* Of a grid that overhangs the region, with edges along the sides of its box. */
static Box
grid_box(const Region *region, size_t number)
{
    size_t row = number / SIDE, column = number % SIDE;
    double x = region->box.xmin + 50.0 * column, y = region->box.ymin + 40.0 * row;

    return (Box){x, y, x + 50, y + 40};
}

static void
every_place_has_one_owner(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        Region tiles[SIDE * SIDE];
        Tiling tiling;

        assert_success(job, tiling_begin(job, region, &tiling));
        for (size_t i = 0; i < SIDE * SIDE; i++)
            assert_success(job, region_of_box(job, 0, grid_box(region, i), &tiles[i]));
        for (int column = 0; column <= 100; column++)
            for (int row = 0; row <= 80; row++)
            {
                double x = region->box.xmin + column, y = region->box.ymin + row;
                size_t owners = 0;

                if (!brute_contains(region, x, y))
                    continue;
                for (size_t i = 0; i < SIDE * SIDE; i++)
                {
                    bool owns = tile_owns(&tiling, &tiles[i], x, y);

                    assert_true(!owns || box_covers(tiles[i].box, x, y));
                    owners += owns;
                }
                assert_int_equal(owners, 1);
                assert_true(tile_owns(&tiling, region, x, y));
            }
    }
}

typedef struct Case
{
    Pattern pattern;
    KSettings settings;
} Case;

/* Only PostGIS cuts tiles to a region, so the first tile brings the whole footprint. */
static void
compute_tiled_k(Job *job, const void *input, double *output)
{
    const Case *given = input;
    const Region *region = given->pattern.region;
    size_t count = k_sum_count(region, &given->settings);
    double *sums, *total, *estimates;
    CurvePlan plan;
    Tiling tiling;

    assert_success(job, ALLOCATE(job, sums, count));
    assert_success(job, ALLOCATE_ZEROED(job, total, count));
    assert_success(job, tiling_begin(job, region, &tiling));
    for (size_t number = 0; number < SIDE * SIDE; number++)
    {
        Rectangle storage;
        KTile tile = {shape_of_box(0, grid_box(region, number), &storage),
                      number == 0 ? region->outline : (Shape){0}};

        assert_success(
            job, k_sums_of_tile(job, &tiling, &tile, &given->pattern, &given->settings, sums));
        for (size_t i = 0; i < count; i++)
            total[i] += sums[i];
    }
    assert_success(
        job, k_of_sums(job, region, &given->settings, total, &statistic_k, &plan, &estimates));
    for (size_t k = 0; k <= STEPS; k++)
        output[k] = estimates[k];
}

static void
tiles_add_up_to_the_pattern(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
        for (const Word *word = statistic_k.corrections; word->spelling != NULL; word++)
        {
            Case given = {clustered_pattern(job, test_region(job, number), 400, number),
                          {word->value == CORRECTION_TRANSLATION ? 1 : 12, STEPS, word->value}};
            CurveRequest request = curve_request_default(&statistic_k);
            double whole[STEPS + 1], tiled[STEPS + 1];
            CurvePlan plan;

            /* Each correction once, whatever its spellings. */
            if (word->spelling != word_name(statistic_k.corrections, word->value))
                continue;
            request.rmax = given.settings.rmax;
            request.steps = STEPS;
            request.corrections = word->spelling;
            assert_success(job, curve_plan(job, &given.pattern, &request, &plan));
            assert_success(job, curve_estimate(job, &plan, &given.pattern, whole));
            compute_tiled_k(job, &given, tiled);
            for (size_t k = 0; k <= STEPS; k++)
                assert_close(tiled[k], whole[k], 1e-9 * whole[k]);
        }
}

static void
tiled_k_is_reproducible(void **state)
{
    Job *job = *state;
    Case given = {uniform_pattern(job, test_region(job, SHAPE_WITH_HOLES), 12000, 1),
                  {3, STEPS, CORRECTION_ISOTROPIC}};

    assert_reproducible(job, compute_tiled_k, &given, STEPS + 1);
}

/* Too many to walk, so they are written into the sums, where docs/formats.md has them. */
static void
counts_go_beyond_32_bits(void **state)
{
    Job *job = *state;
    const Region *region = test_region(job, SHAPE_RECTANGLE);
    const double settings[PARTIAL_MAX_SETTINGS] = {1, 1, CORRECTION_NONE};
    Partial collected, total, other;
    double *estimates;
    CurvePlan plan;
    Tiling tiling;

    assert_success(job, tiling_begin(job, region, &tiling));
    assert_success(
        job, partial_begin(job, &tile_points_kind, region, settings, &region->outline, &collected));
    assert_success(job, k_partial_of_tile(job, &collected, &tiling,
                                          &(KTile){region->outline, region->outline}, &total));
    assert_success(job, partial_begin(job, &k_partial_kind, region, settings, NULL, &other));
    other.sums[1] = other.count = UINT64_C(5000000000);
    other.sums[other.sum_count - 3] = UINT64_C(3000000000000000);
    assert_success(job, partial_merge(job, &total, &other));
    assert_success(job, partial_merge(job, &total, &other));
    assert_success(job, k_of_partial(job, &total, &statistic_k, &plan, &estimates));
    assert_int_equal(total.count, UINT64_C(10000000000));
    assert_close(estimates[1], region->area * 6e15 / (1e10 * (1e10 - 1)), 1e-14);

    other.sums[1] = INT64_MAX;
    assert_int_equal(partial_merge(job, &total, &other), STATUS_LIMIT_EXCEEDED);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(every_place_has_one_owner), JOB_TEST(tiles_add_up_to_the_pattern),
        JOB_TEST(tiled_k_is_reproducible), JOB_TEST(counts_go_beyond_32_bits)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
