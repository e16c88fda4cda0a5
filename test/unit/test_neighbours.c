#include "core/summary/nearest_distribution.h"
#include "core/summary/neighbours.h"
#include "core/summary/statistics.h"
#include "support/fixtures.h"

#define STEPS 20
#define ROWS ((size_t) STEPS + 1)
#define VALUES (4 * ROWS) /* km, border, hanisch, none */

/* ---- The definitions ---- */

typedef struct Observation
{
    double d, b;
    double weight;
} Observation;

static double
distance_to(const Points *points, size_t i, double x, double y)
{
    return hypot(points->x[i] - x, points->y[i] - y);
}

/* To the points of one type, or of all for NO_TYPE, but for the one in row `self`. */
static Observation
observe(const Pattern *pattern, uint32_t type, double x, double y, size_t self)
{
    Observation seen = {.d = INFINITY, .b = brute_boundary_distance(pattern->region, x, y)};

    for (size_t j = 0; j < pattern->points.count; j++)
        if (j != self && (type == NO_TYPE || pattern_type(pattern, j) == type))
            seen.d = fmin(seen.d, distance_to(&pattern->points, j, x, y));
    return seen;
}

static int
compare_d(const void *a, const void *b)
{
    double first = ((const Observation *) a)->d, second = ((const Observation *) b)->d;

    return (first > second) - (first < second);
}

/* One factor for each event. The observations must ascend by d. */
static double
product_limit(const Observation *seen, size_t count, double r, double tie)
{
    double survival = 1;

    for (size_t i = 0; i < count && seen[i].d <= r + tie; i++)
    {
        size_t at_risk = 0;

        if (seen[i].d > seen[i].b + tie)
            continue;
        for (size_t j = 0; j < count; j++)
            at_risk += (j >= i || seen[j].d > seen[j].b + tie) && seen[i].d <= seen[j].b + tie;
        survival *= 1 - 1.0 / at_risk;
    }
    return 1 - survival;
}

/* G's is the true area (see test_neighbours_erosion.c); F's counts the test locations in it. */
static double
eroded_size(const Erosion *erosion, const Observation *seen, size_t count, double d)
{
    double size = 0;

    if (erosion != NULL)
        return erosion_area(erosion, d);
    for (size_t i = 0; i < count; i++)
        size += seen[i].b >= d - 1e-7;
    return size;
}

static void
assert_definitions(Job *job, const CurvePlan *plan, Observation *seen, size_t count,
                   const double *estimates)
{
    double tie = plan->region->tolerance;
    bool is_g = plan->request.statistic == &statistic_g;
    Erosion erosion;

    assert_success(job, erosion_build(job, plan->region, NULL, INFINITY, &erosion));
    qsort(seen, count, sizeof *seen, compare_d);
    for (Observation *o = seen; o < seen + count; o++)
        if (o->d <= o->b + tie)
            o->weight = 1 / eroded_size(is_g ? &erosion : NULL, seen, count, o->d);
    for (size_t k = 0; k < ROWS; k++)
    {
        double r = plan->r[k], near = 0, inner = 0, inner_near = 0, weights = 0, near_weights = 0;

        for (const Observation *o = seen; o < seen + count; o++)
        {
            near += o->d <= r + tie;
            inner += o->b > r + tie;
            inner_near += o->b > r + tie && o->d <= r + tie;
            weights += o->weight;
            near_weights += o->d <= r + tie ? o->weight : 0;
        }
        assert_close(estimates[k], product_limit(seen, count, r, tie), 1e-12);
        assert_close(estimates[ROWS + k], ratio_or_nan(inner_near, inner), 1e-15);
        /* For F, distances are rounded to one of 16384 steps to look the count up. */
        assert_close(estimates[2 * ROWS + k], ratio_or_nan(near_weights, weights),
                     is_g ? 1e-8 : 5e-4);
        assert_close(estimates[3 * ROWS + k], near / count, 1e-15);
    }
}

static CurveRequest
request_all(const Statistic *statistic, double rmax)
{
    CurveRequest request = curve_request_default(statistic);

    request.rmax = rmax;
    request.steps = STEPS;
    request.corrections = "all";
    return request;
}

static CurvePlan
estimate(Job *job, const Pattern *pattern, CurveRequest request, double *estimates)
{
    CurvePlan plan;

    assert_success(job, curve_plan(job, pattern, &request, &plan));
    assert_success(job, curve_estimate(job, &plan, pattern, estimates));
    return plan;
}

static void
assert_g(Job *job, const Pattern *pattern, double rmax, uint32_t from, uint32_t to)
{
    const Points *points = &pattern->points;
    CurveRequest request = request_all(&statistic_g, rmax);
    double estimates[VALUES], alone[ROWS];
    Observation *seen;
    size_t count = 0;

    request.from_type = from != NO_TYPE ? pattern->labels.names[from] : NULL;
    request.to_type = to != NO_TYPE ? pattern->labels.names[to] : NULL;
    assert_success(job, ALLOCATE(job, seen, points->count));
    for (size_t i = 0; i < points->count; i++)
        if (from == NO_TYPE || pattern_type(pattern, i) == from)
            seen[count++] = observe(pattern, to, points->x[i], points->y[i], i);

    CurvePlan plan = estimate(job, pattern, request, estimates);

    assert_definitions(job, &plan, seen, count, estimates);
    /* On its own, a correction cuts its searches shorter. */
    for (size_t c = 0; c < plan.correction_count; c++)
    {
        request.corrections = curve_correction_name(&plan, c);
        (void) estimate(job, pattern, request, alone);
        assert_memory_equal(alone, estimates + c * ROWS, sizeof alone);
    }
}

/* ---- Patterns ---- */

/* Rounded to multiples of the step from the region's corner, and of three types. */
static Pattern
surveyed(Job *job, Pattern pattern, double step)
{
    static const char *const names[] = {"a", "b", "c"};
    size_t count = pattern.points.count;
    Box box = pattern.region->box;
    Pattern result;
    uint32_t *types;
    double *x, *y;

    assert_success(job, ALLOCATE(job, x, count));
    assert_success(job, ALLOCATE(job, y, count));
    assert_success(job, ALLOCATE(job, types, count));
    for (size_t i = 0; i < count; i++)
    {
        x[i] = box.xmin + step * round((pattern.points.x[i] - box.xmin) / step);
        y[i] = box.ymin + step * round((pattern.points.y[i] - box.ymin) / step);
        types[i] = i % 11 == 0 ? 2 : i % 2;
    }
    assert_success(job, pattern_build(job, pattern.region, &(Points){count, x, y, .types = types},
                                      &(Labels){3, names}, &result));
    return result;
}

/* ---- Tests ---- */

static void
g_follows_its_definitions(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Pattern uniform = uniform_pattern(*state, region, 400, number);
        Pattern clustered = clustered_pattern(*state, region, 300, number);
        Pattern few = uniform_pattern(*state, region, 9, number);
        Pattern rounded = surveyed(*state, uniform, 0.7);

        assert_g(*state, &uniform, 3, NO_TYPE, NO_TYPE);
        assert_g(*state, &clustered, 2, NO_TYPE, NO_TYPE);
        assert_g(*state, &few, 60, NO_TYPE, NO_TYPE);
        assert_g(*state, &rounded, 0.7 * STEPS, NO_TYPE, NO_TYPE);
        assert_g(*state, &rounded, 7, 0, 2);
        assert_g(*state, &rounded, 7, 1, 1);
        assert_g(*state, &rounded, 7, 2, NO_TYPE);
    }
}

static void
f_follows_its_definitions_on_a_given_grid(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        Pattern pattern = number % 2 == 0 ? uniform_pattern(job, region, 150, number)
                                          : clustered_pattern(job, region, 900, number);
        CurveRequest request = request_all(&statistic_f, 9);
        Observation seen[34 * 27];
        double estimates[VALUES];
        size_t count = 0;

        request.spacing = 3;
        for (int i = 0; i < 34; i++)
            for (int j = 0; j < 27; j++)
            {
                double x = region->box.xmin + (i + 0.5) * (100.0 / 34);
                double y = region->box.ymin + (j + 0.5) * (80.0 / 27);

                if (brute_contains(region, x + 1e-7, y + 1e-8))
                    seen[count++] = observe(&pattern, NO_TYPE, x, y, SIZE_MAX);
            }

        CurvePlan plan = estimate(job, &pattern, request, estimates);

        assert_definitions(job, &plan, seen, count, estimates);
    }
}

/* Discs about a square grid of points cover a share of the plane that has a closed form. */
static void
f_of_a_grid_of_points_is_within_its_accuracy(void **state)
{
    static const size_t sides[] = {2, 10, 256};
    Job *job = *state;
    const Region *region = region_of_text(job, "0 0, 1 0, 1 1, 0 1", 0, 0);

    for (size_t s = 0; s < COUNT_OF(sides); s++)
    {
        size_t side = sides[s], count = 0;
        CurveRequest request = request_all(&statistic_f, 0.7 / side);
        double *x, *y, estimates[ROWS];

        assert_success(job, ALLOCATE(job, x, side * side));
        assert_success(job, ALLOCATE(job, y, side * side));
        for (size_t i = 0; i < side; i++)
            for (size_t j = 0; j < side; j++, count++)
            {
                x[count] = (i + 0.5) / side;
                y[count] = (j + 0.5) / side;
            }
        request.corrections = "none";

        Pattern pattern = pattern_of_points(job, region, x, y, count);
        CurvePlan plan = estimate(job, &pattern, request, estimates);

        for (size_t k = 0; k < ROWS; k++)
        {
            double r = plan.r[k] * side;
            double segment = r > 0.5 ? r * r * acos(0.5 / r) - 0.5 * sqrt(r * r - 0.25) : 0;

            assert_close(estimates[k], M_PI * r * r - 4 * segment, 2e-3);
        }
    }
}

static void
ties_fall_alike_at_any_offset(void **state)
{
    Job *job = *state;
    double estimates[2][VALUES];

    for (size_t far = 0; far < 2; far++)
    {
        const Region *region = test_region(job, far * SHAPE_COUNT);
        Pattern pattern = surveyed(job, uniform_pattern(job, region, 20000, 3), 0.1);

        (void) estimate(job, &pattern, request_all(&statistic_g, 2), estimates[far]);
    }
    for (size_t i = 0; i < VALUES; i++)
        assert_close(estimates[1][i], estimates[0][i], 1e-9);
}

/* The first of the points, not yet taken, that tie with the nearest of them. */
static size_t
next_by_scan(const Pattern *pattern, size_t row, bool *taken)
{
    const Points *points = &pattern->points;
    double least = INFINITY;

    for (size_t j = 0; j < points->count; j++)
        if (!taken[j])
            least = fmin(least, distance_to(points, j, points->x[row], points->y[row]));
    for (size_t j = 0; j < points->count; j++)
        if (!taken[j] && distance_to(points, j, points->x[row], points->y[row]) <= least + 1e-7)
        {
            taken[j] = true;
            return j;
        }
    return NO_POINT;
}

static void
assert_neighbours(Job *job, const Pattern *pattern, size_t k, uint32_t type)
{
    const Points *points = &pattern->points;
    NeighbourFinder finder;
    Neighbour *found;
    double *boundary;
    bool *taken;

    assert_success(job, neighbour_finder_build(job, pattern, k,
                                               type != NO_TYPE ? pattern->labels.names[type] : NULL,
                                               &finder));
    assert_success(job, ALLOCATE(job, found, points->count * k));
    assert_success(job, ALLOCATE(job, boundary, points->count));
    assert_success(job, ALLOCATE(job, taken, points->count));
    assert_success(job, find_neighbours(job, &finder, 0, points->count, found, boundary));
    for (size_t i = 0; i < points->count; i++)
    {
        double x = points->x[i], y = points->y[i];

        for (size_t j = 0; j < points->count; j++)
            taken[j] = j == i || (type != NO_TYPE && pattern_type(pattern, j) != type);
        for (size_t rank = 0; rank < k; rank++, found++)
        {
            size_t j = next_by_scan(pattern, i, taken);

            assert_int_equal(found->index, j);
            assert_close(found->distance, j != NO_POINT ? distance_to(points, j, x, y) : NAN,
                         1e-13);
        }
        assert_close(boundary[i], brute_boundary_distance(pattern->region, x, y), 1e-12);
    }
}

static void
neighbours_come_by_distance_then_in_canonical_order(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Pattern rounded = surveyed(*state, uniform_pattern(*state, region, 200, number), 6.1);
        Pattern heaped = surveyed(*state, clustered_pattern(*state, region, 200, number), 4.1);

        assert_neighbours(*state, &rounded, 1, NO_TYPE);
        assert_neighbours(*state, &rounded, 6, NO_TYPE);
        assert_neighbours(*state, &rounded, 20, 2);
        assert_neighbours(*state, &heaped, 3, NO_TYPE);
    }
}

static void
compute_j(Job *job, const void *pattern, double *output)
{
    CurveRequest request = request_all(&statistic_j, 0.3);

    request.spacing = 0.13;
    (void) estimate(job, pattern, request, output);
}

static void
j_is_reproducible(void **state)
{
    Pattern pattern = uniform_pattern(*state, test_region(*state, SHAPE_WITH_HOLES), 100000, 1);

    assert_reproducible(*state, compute_j, &pattern, VALUES);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(g_follows_its_definitions),
        JOB_TEST(f_follows_its_definitions_on_a_given_grid),
        JOB_TEST(f_of_a_grid_of_points_is_within_its_accuracy),
        JOB_TEST(ties_fall_alike_at_any_offset),
        JOB_TEST(neighbours_come_by_distance_then_in_canonical_order),
        JOB_TEST(j_is_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
