#include "core/base/sort.h"
#include "core/geometry/erosion.h"
#include "support/fixtures.h"

/* ---- The definition: on each of many slanted lines, the length further than d from all edges ----
 */

#define SCAN_LINES 6000
#define SLANT 0.3137

typedef struct Stretch
{
    double from, to;
} Stretch;

static void
include(Stretch *interval, double x)
{
    *interval = (Stretch){fmin(interval->from, x), fmax(interval->to, x)};
}

/* The part of the line at y that is within d of the edge. */
static Stretch
near_edge(const Edge *e, double y, double d)
{
    Stretch near = {INFINITY, -INFINITY};
    double length = hypot(e->x1 - e->x0, e->y1 - e->y0);

    for (int side = -1; side <= 1; side += 2)
    {
        double dx = side * d * (e->y1 - e->y0) / length, dy = side * d * (e->x0 - e->x1) / length;
        Edge offset = {e->x0 + dx, e->y0 + dy, e->x1 + dx, e->y1 + dy};

        if (edge_crosses(&offset, y))
            include(&near, edge_x_at(&offset, y));
        if (fabs(y - e->y0) < d)
            include(&near, e->x0 + side * sqrt(d * d - square(y - e->y0)));
        if (fabs(y - e->y1) < d)
            include(&near, e->x1 + side * sqrt(d * d - square(y - e->y1)));
    }
    return near;
}

static double
eroded_length(Job *job, const Edge *edges, size_t count, double y, double d, SortItem *items)
{
    size_t near_count = 0;
    double length = 0, covered = -INFINITY;
    bool inside = false;

    for (size_t i = 0; i < count; i++)
    {
        Stretch near = near_edge(&edges[i], y, d);

        if (near.from < near.to)
            items[near_count++] = (SortItem){sort_key_of_double(near.from), i};
    }
    assert_success(job, sort_items(job, items, near_count));
    for (size_t i = 0; i < near_count; i++)
    {
        Stretch near = near_edge(&edges[items[i].payload], y, d);

        length += inside && near.from > covered ? near.from - covered : 0;
        covered = fmax(covered, near.to);
        inside ^= edge_crosses(&edges[items[i].payload], y);
    }
    return length;
}

static double
scanned_area(Job *job, const Region *region, double d)
{
    size_t count = region->boundary.count;
    double c = cos(SLANT), s = sin(SLANT), area = 0;
    Box box = EMPTY_BOX;
    SortItem *items;
    Edge *edges;

    assert_success(job, ALLOCATE(job, edges, count));
    assert_success(job, ALLOCATE(job, items, count));
    for (size_t i = 0; i < count; i++)
    {
        Edge e = region->boundary.edges[i];

        e = (Edge){e.x0 - region->box.xmin, e.y0 - region->box.ymin, e.x1 - region->box.xmin,
                   e.y1 - region->box.ymin};
        edges[i] = (Edge){c * e.x0 - s * e.y0, s * e.x0 + c * e.y0, c * e.x1 - s * e.y1,
                          s * e.x1 + c * e.y1};
        box = box_union(box, edge_box(&edges[i]));
    }
    for (int line = 0; line < SCAN_LINES; line++)
        area += eroded_length(job, edges, count,
                              box.ymin + height_of(box) * (line + 0.5) / SCAN_LINES, d, items);
    return area * height_of(box) / SCAN_LINES;
}

/* The scan's own error, at the tops of arcs, is about 6000^-1.5 = 2e-6 of the area for each. */
static void
assert_matches_scan(Job *job, const Region *region)
{
    static const double distances[] = {0.4, 2.5, 7, 13, 21};
    Erosion whole, partial;

    assert_success(job, erosion_build(job, region, NULL, INFINITY, &whole));
    assert_success(job, erosion_build(job, region, NULL, 7, &partial));
    for (size_t i = 0; i < COUNT_OF(distances); i++)
    {
        double d = distances[i];

        assert_close(erosion_area(&whole, d), scanned_area(job, region, d), 5e-6 * region->area);
        if (d <= partial.reach)
            assert_close(erosion_area(&partial, d), erosion_area(&whole, d), 2e-9 * region->area);
    }
    if (region->is_rectangle)
        return;

    /* The strips tile the region, so exactly nothing is left where the table ends. */
    const ErosionSpan *last = &whole.spans[whole.span_count - 1];
    double t = whole.ends[whole.span_count - 1] - last->start;

    assert_close(last->constant + t * (last->linear + t * last->quadratic), 0, 1e-9 * region->area);
}

/* ---- Tests ---- */

static void
erosion_matches_a_scan_in_every_region(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
        assert_matches_scan(*state, test_region(*state, number));
}

static void
erosion_copes_with_touching_rings_and_small_holes(void **state)
{
    static const char *const shapes[] = {
        /* Holes that touch the shell in an edge, in a corner, and in a reflex vertex. */
        "0 0, 100 0, 100 80, 0 80; h 50 0, 60 20, 45 15",
        "0 0, 90 30, 100 80, 0 80; h 30 10, 40 40, 25 35",
        "0 0, 100 0, 100 80, 0 80; h 0 0, 30 10, 10 30",
        "0 0, 45 0, 50 30, 55 0, 100 0, 100 80, 0 80; h 50 30, 70 20, 70 25",
        /* Holes that touch each other, leaving a fan or none. */
        "0 0, 100 0, 100 80, 0 80; h 50 40, 70 35, 70 38; h 50 40, 70 45, 68 50",
        "0 0, 100 0, 100 80, 0 80; h 50 40, 70 35, 70 45; h 50 40, 30 45, 30 35",
        /* Parts that touch in an edge, and an island in a lake. */
        "0 0, 50 0, 50 80, 0 80; 50 40, 100 10, 100 70",
        "0 0, 100 0, 100 80, 0 80; h 20 20, 80 20, 80 60, 20 60; 20 20, 70 30, 50 55",
        /* Specks between parallel walls, and a needle that points away from a wall. */
        "0 0, 100 0, 100 30, 0 30; h 50 8, 50.1 8, 50 8.1; h 30 22, 30.01 22, 30 22.01",
        "0 0, 100 0, 100 80, 0 80; h 50 2, 49.99 1.9, 50.01 1.9",
        /* A corridor, and a crack. */
        "0 0, 40 0, 40 38, 60 38, 60 0, 100 0, 100 80, 60 80, 60 42, 40 42, 40 80, 0 80",
        "0 0, 50 0, 50 50, 50.000001 0, 100 0, 100 80, 0 80"};

    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        assert_matches_scan(*state, region_of_text(*state, shapes[i], 0, 0));
}

static const Region *
star_region(Job *job, size_t vertices, double raggedness, uint64_t seed)
{
    Shape shape, canonical;
    Region *region;

    assert_success(job, shape_allocate(job, 0, 1, vertices, &shape));
    shape_begin_path(&shape, PATH_SHELL);
    for (size_t i = 0; i < vertices; i++)
    {
        double angle = 2 * M_PI * i / vertices, radius = 40 - raggedness * test_random(&seed);

        shape_add_vertex(&shape, radius * cos(angle), radius * sin(angle));
    }
    assert_success(job, shape_canonical(job, &shape, &canonical));
    assert_success(job, ALLOCATE(job, region, 1));
    assert_success(job, region_build(job, &canonical, region));
    return region;
}

static void
erosion_matches_a_scan_in_ragged_regions(void **state)
{
    for (uint64_t seed = 1; seed <= 4; seed++)
        assert_matches_scan(*state,
                            star_region(*state, 20 * seed, 30.0 / (double) (seed * seed), seed));
}

/* A polygon about a circle shrinks to a similar one. */
static void
regular_polygons_shrink_in_proportion(void **state)
{
    for (size_t vertices = 3; vertices < 300; vertices = 3 * vertices - 1)
    {
        const Region *region = star_region(*state, vertices, 0, 0);
        double inradius = 40 * cos(M_PI / vertices);
        Erosion erosion;

        assert_success((Job *) *state, erosion_build(*state, region, NULL, INFINITY, &erosion));
        for (int d = 0; d <= 45; d++)
            assert_close(erosion_area(&erosion, d),
                         region->area * square(fmax(1 - d / inradius, 0)), 1e-9 * region->area);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(erosion_matches_a_scan_in_every_region),
        JOB_TEST(erosion_copes_with_touching_rings_and_small_holes),
        JOB_TEST(erosion_matches_a_scan_in_ragged_regions),
        JOB_TEST(regular_polygons_shrink_in_proportion),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
