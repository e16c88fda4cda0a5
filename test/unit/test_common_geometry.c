#include "core/geometry/wkb.h"
#include "support/fixtures.h"

/* A ring of many short, ragged edges, as digitised coasts have. */
static const Region *
ragged_region(Job *job, size_t vertices)
{
    uint64_t seed = 7;
    Shape shape, canonical;
    Region *region;

    assert_success(job, shape_allocate(job, 0, 1, vertices, &shape));
    shape_begin_path(&shape, PATH_SHELL);
    for (size_t i = 0; i < vertices; i++)
    {
        double angle = -2 * M_PI * i / vertices, radius = 30 + 10 * test_random(&seed);

        shape_add_vertex(&shape, 50 + radius * cos(angle), 40 + radius * sin(angle));
    }
    assert_success(job, shape_canonical(job, &shape, &canonical));
    assert_success(job, ALLOCATE(job, region, 1));
    assert_success(job, region_build(job, &canonical, region));
    return region;
}

static void
containment_and_distance_match_a_scan_of_all_edges(void **state)
{
    uint64_t seed = 1;

    for (size_t number = 0; number <= TEST_REGION_COUNT; number++)
    {
        const Region *region =
            number < TEST_REGION_COUNT ? test_region(*state, number) : ragged_region(*state, 700);

        for (int i = 0; i < 5000; i++)
        {
            double x = region->box.xmin - 5 + 110 * test_random(&seed);
            double y = region->box.ymin - 5 + 90 * test_random(&seed);

            assert_int_equal(region_contains(region, x, y), brute_contains(region, x, y));
            if (brute_contains(region, x, y))
                assert_close(region_boundary_distance(region, x, y, 9),
                             fmin(brute_boundary_distance(region, x, y), 9), 1e-12);
        }
    }
}

static void
the_boundary_is_inside(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);

        for (size_t i = 0; i < region->boundary.count; i++)
        {
            const Edge *e = &region->boundary.edges[i];
            double dx = e->x1 - e->x0, dy = e->y1 - e->y0;

            for (int k = 0; k < 17; k++)
                assert_true(region_contains(region, e->x0 + dx * k / 17, e->y0 + dy * k / 17));
            assert_false(
                region_contains(region, e->x0 + dx / 2 + dy * 1e-7, e->y0 + dy / 2 - dx * 1e-7));
        }
    }
}

static void
equal_polygons_have_one_canonical_form(void **state)
{
    const Region *plain = region_of_text(*state, "0 0, 8 0, 8 4, 0 4", 0, 0);
    const Region *fussy = region_of_text(*state, "8 2, 8 0, 8 0, 3 0, 0 0, 0 1, 0 4, 8 4", 0, 0);
    const Region *two =
        region_of_text(*state, "0 0, 9 0, 0 9; h 1 1, 2 1, 1 2; 9 9, 8 9, 9 8", 0, 0);
    const Region *swapped =
        region_of_text(*state, "9 8, 8 9, 9 9; 0 9, 3 6, 9 0, 0 0; h 1 2, 2 1, 1 1", 0, 0);

    assert_true(shape_equal(&plain->shape, &fussy->shape));
    assert_true(fussy->is_rectangle);
    assert_true(shape_equal(&two->shape, &swapped->shape));
    assert_false(shape_equal(&two->shape, &plain->shape));
    assert_close(two->area, 40.5, 0);
}

static void
crossings_add_up_to_the_area(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        double crossings[32], area = 0;
        size_t count;

        /* Vertices have whole coordinates, so the midpoint rule is exact. */
        for (int row = 0; row < 80; row++)
        {
            assert_success(
                (Job *) *state,
                region_crossings(*state, region, region->box.ymin + row + 0.5, crossings, &count));
            for (size_t i = 0; i < count; i += 2)
                area += crossings[i + 1] - crossings[i];
        }
        assert_close(area, region->area, 1e-7);
    }
}

static void
wkb_survives_a_round_trip_and_any_truncation(void **state)
{
    const Region *region = test_region(*state, SHAPE_MULTIPOLYGON);
    uint8_t wkb[1024];
    ByteWriter writer = {.data = wkb};
    Shape shape;

    wkb_write(&writer, &region->shape);
    assert_success((Job *) *state, wkb_read(*state, wkb, writer.position, &shape, NULL));
    assert_true(shape_equal(&shape, &region->shape));
    for (size_t length = 0; length < writer.position; length++)
        assert_int_equal(wkb_read(*state, wkb, length, &shape, NULL), STATUS_DAMAGED_VALUE);
}

static size_t
count_near(const Tree *tree, double x, double y, double radius)
{
    TreeSearch search;
    const TreeNode *leaf;
    size_t count = 0;

    tree_search_begin(&search, tree, box_of_point(x, y));
    while ((leaf = tree_search_next(&search, radius * radius)) != NULL)
        for (size_t i = leaf->first; i < leaf->end; i++)
            count += square(tree->x[i] - x) + square(tree->y[i] - y) <= radius * radius;
    return count;
}

static void
the_tree_finds_what_a_scan_finds(void **state)
{
    Job *job = *state;
    Pattern pattern = clustered_pattern(job, test_region(job, SHAPE_CONCAVE), 70000, 3);
    const Points *points = &pattern.points;
    Tree tree;

    assert_success(job, tree_build(job, points->x, points->y, points->count, 16, &tree));
    for (size_t i = 0; i < points->count; i += 701)
    {
        size_t expected = 0;

        for (size_t j = 0; j < points->count; j++)
            expected +=
                square(points->x[j] - points->x[i]) + square(points->y[j] - points->y[i]) <= 0.25;
        assert_int_equal(count_near(&tree, points->x[i], points->y[i], 0.5), expected);
        assert_close(tree.y[i], points->y[tree.index[i]], 0);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(containment_and_distance_match_a_scan_of_all_edges),
        JOB_TEST(the_boundary_is_inside),
        JOB_TEST(equal_polygons_have_one_canonical_form),
        JOB_TEST(crossings_add_up_to_the_area),
        JOB_TEST(wkb_survives_a_round_trip_and_any_truncation),
        JOB_TEST(the_tree_finds_what_a_scan_finds),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
