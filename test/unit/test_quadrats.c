#include "core/raster/coverage.h"
#include "core/testing/quadrats.h"
#include "support/fixtures.h"

#define MAX_CLIPPED 256

/* Sutherland and Hodgman: keeps the part of a ring where sign * u is at most sign * limit. */
static size_t
clip_ring(double *u, double *v, size_t count, double limit, double sign)
{
    double old_u[MAX_CLIPPED], old_v[MAX_CLIPPED];
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        old_u[i] = u[i];
        old_v[i] = v[i];
    }
    for (size_t i = 0; i < count; i++)
    {
        size_t j = (i + 1) % count;
        bool inside = sign * old_u[i] <= sign * limit;

        if (inside)
        {
            u[kept] = old_u[i];
            v[kept++] = old_v[i];
        }
        if (inside != (sign * old_u[j] <= sign * limit))
        {
            u[kept] = limit;
            v[kept++] =
                old_v[i] + (old_v[j] - old_v[i]) * (limit - old_u[i]) / (old_u[j] - old_u[i]);
        }
    }
    return kept;
}

static double
brute_area_in_cell(const Shape *shape, const PixelGrid *grid, size_t column, size_t row)
{
    double area = 0, x[MAX_CLIPPED], y[MAX_CLIPPED];

    for (const ShapePath *ring = shape->paths; ring < shape->paths + shape->path_count; ring++)
    {
        size_t count = ring->count;

        for (size_t i = 0; i < count; i++)
        {
            x[i] = shape->x[ring->first + i] - grid->left - column * grid->pixel_width;
            y[i] = shape->y[ring->first + i] - grid->top + row * grid->pixel_height;
        }
        count = clip_ring(x, y, clip_ring(x, y, count, 0, -1), grid->pixel_width, 1);
        count = clip_ring(y, x, clip_ring(y, x, count, 0, 1), -grid->pixel_height, -1);
        for (size_t i = 0; i < count; i++)
            area += (x[i] * y[(i + 1) % count] - x[(i + 1) % count] * y[i]) / 2;
    }
    return area;
}

static void
cell_shares_match_clipping_on_grids_that_overhang_or_fall_short(void **state)
{
    uint64_t seed = 1;
    double shares[23 * 17];

    for (size_t trial = 0; trial < 20 * TEST_REGION_COUNT; trial++)
    {
        const Region *region = test_region(*state, trial % TEST_REGION_COUNT);
        PixelGrid grid = {23, 17, region->box.xmin, region->box.ymax, 5, 5, NULL};

        if (trial >= TEST_REGION_COUNT)
        {
            grid.left += 60 * test_random(&seed) - 30;
            grid.top += 60 * test_random(&seed) - 30;
            grid.pixel_width = 1 + 8 * test_random(&seed);
            grid.pixel_height = 1 + 8 * test_random(&seed);
        }
        assert_success((Job *) *state, region_cell_shares(*state, region, &grid, shares));
        for (size_t i = 0; i < COUNT_OF(shares); i++)
        {
            double share = brute_area_in_cell(&region->shape, &grid, i % 23, i / 23) /
                           (grid.pixel_width * grid.pixel_height);

            assert_close(shares[i], share, 1e-12 + 2 * region->tolerance);
            if (fabs(share - round(share)) < 1e-13)
                assert_true(shares[i] == round(share));
        }
    }
}

static void
a_box_is_classified_as_its_area_in_the_region_says(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Tessellation tiles;

        assert_success((Job *) *state, tessellation_of_grid(*state, region, 20, 16, &tiles));
        for (size_t tile = 0; tile < tiles.count; tile++)
        {
            double area = brute_area_in_cell(&region->shape, &tiles.grid, tile % 20, tile / 20);
            CellKind kind = region_classify_box(region, tessellation_grid_box(&tiles, tile));

            assert_int_equal(kind == CELL_OUTSIDE, area < 1e-9);
            assert_int_equal(kind == CELL_INSIDE, area > 25 - 1e-9);
        }
    }
}

/* Whole numbers on a grid of fives, so the rule can be followed in integers. */
static size_t
tile_by_the_rule(const Tessellation *tiles, int x, int y)
{
    for (int column = 0; column < 20; column++)
        for (int level = 0; level < 16; level++)
        {
            size_t tile = (size_t) (15 - level) * 20 + column;

            if (x >= 5 * column && x <= 5 * column + 5 && y >= 5 * level && y <= 5 * level + 5 &&
                tiles->areas[tile] > 0)
                return tile;
        }
    return NO_TILE;
}

static void
ties_go_left_and_down_to_a_tile_with_area(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Tessellation tiles;

        assert_success((Job *) *state, tessellation_of_grid(*state, region, 20, 16, &tiles));
        for (int x = 0; x <= 100; x++)
            for (int y = 0; y <= 80; y++)
                if (region_contains(region, region->box.xmin + x, region->box.ymin + y))
                    assert_int_equal(
                        tessellation_locate(&tiles, region->box.xmin + x, region->box.ymin + y),
                        tile_by_the_rule(&tiles, x, y));
    }
}

static void
decimal_ties_fall_the_same_way_at_any_origin(void **state)
{
    static const double origins[] = {0, 0.7, -3.3, 500000.1, 9000000.3};

    for (size_t i = 0; i < COUNT_OF(origins); i++)
    {
        double o = origins[i];
        Region region;
        Tessellation tiles;

        assert_success((Job *) *state,
                       region_of_box(*state, 0, (Box){o, o, o + 3, o + 3}, &region));
        assert_success((Job *) *state, tessellation_of_grid(*state, &region, 30, 30, &tiles));
        for (size_t k = 1; k <= 30; k++)
            assert_int_equal(tessellation_locate(&tiles, o + k / 10.0, o + k / 10.0),
                             (30 - k) * 30 + k - 1);
    }
}

static void
a_point_goes_to_the_first_polygon_that_covers_it(void **state)
{
    Job *job = *state;
    const Region *region = test_region(job, SHAPE_RECTANGLE), *polygons[200];
    Pattern pattern = uniform_pattern(job, region, 3000, 2);
    Shape shapes[COUNT_OF(polygons)];
    Tessellation tiles;
    uint64_t seed = 3;

    for (size_t i = 0; i < COUNT_OF(shapes); i++)
    {
        double x = 100 * test_random(&seed), y = 80 * test_random(&seed);

        polygons[i] = region_of_text(job, "0 0, 12 1, 4 4, 2 11", x, y);
        shapes[i] = polygons[i]->shape;
    }
    assert_success(job, tessellation_of_polygons(job, region, shapes, COUNT_OF(shapes), &tiles));
    fill_doubles(tiles.areas, tiles.count, 1);
    for (size_t i = 0; i < pattern.points.count; i++)
    {
        double x = pattern.points.x[i], y = pattern.points.y[i];
        size_t first = 0;

        while (first < tiles.count && !brute_contains(polygons[first], x, y))
            first++;
        assert_int_equal(tessellation_locate(&tiles, x, y), first < tiles.count ? first : NO_TILE);
    }
}

/* With 2k degrees of freedom, the upper tail is the chance of under k Poisson events. */
static void
chi_squared_tails_match_the_poisson_sum(void **state)
{
    static const int halves[] = {1, 12, 5000, 10001, 500000, 999500};

    (void) state;
    for (size_t i = 0; i < COUNT_OF(halves); i++)
        for (int step = -8; step <= 8; step++)
        {
            int k = halves[i];
            double mean = larger(k + 0.49 * step * sqrt(k), 0.01), upper = 0;

            for (int j = (int) larger(k - 20 * sqrt(k), 0); j < k; j++)
                upper += (double) expl(j * logl(mean) - mean - lgammal(j + 1));

            Tails tails = chi_squared_tails(2 * mean, 2.0 * k);

            assert_close(tails.upper, upper, 1e-8);
            assert_close(tails.lower, 1 - upper, 1e-8);
        }
}

static void
count_on_a_grid(Job *job, const void *input, double *output)
{
    const Pattern *pattern = input;
    Tessellation tiles;

    fill_doubles(output, 63, 0);
    assert_success(job, tessellation_of_grid(job, pattern->region, 9, 7, &tiles));
    assert_success(job, tessellation_count(job, &tiles, &pattern->points, output));
}

static void
counts_are_reproducible(void **state)
{
    Pattern pattern = clustered_pattern(*state, test_region(*state, SHAPE_CONCAVE), 150000, 4);

    assert_reproducible(*state, count_on_a_grid, &pattern, 63);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(cell_shares_match_clipping_on_grids_that_overhang_or_fall_short),
        JOB_TEST(a_box_is_classified_as_its_area_in_the_region_says),
        JOB_TEST(ties_go_left_and_down_to_a_tile_with_area),
        JOB_TEST(decimal_ties_fall_the_same_way_at_any_origin),
        JOB_TEST(a_point_goes_to_the_first_polygon_that_covers_it),
        JOB_TEST(chi_squared_tails_match_the_poisson_sum),
        JOB_TEST(counts_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
