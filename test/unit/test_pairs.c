/* K and the pair correlation function against their definitions, summed over all pairs. */
#include <string.h>

#include "core/geometry/overlap.h"
#include "core/summary/statistics.h"
#include "support/fixtures.h"

#define MAX_DISTANCES 65

/* The columns of a K function with every correction. */
enum
{
    ISOTROPIC,
    TRANSLATION,
    BORDER,
    NONE
};

/* ---- The definitions ---- */

/* The integral of the lower of two lines over [0, width]. */
static double
area_under_both(double a0, double a1, double b0, double b1, double width)
{
    if ((a0 - b0) * (a1 - b1) >= 0)
        return width * (fmin(a0, b0) + fmin(a1, b1)) / 2;

    double t = (a0 - b0) / ((a0 - b0) - (a1 - b1)), meet = a0 + t * (a1 - a0);

    return width * (t * (fmin(a0, b0) + meet) + (1 - t) * (meet + fmin(a1, b1))) / 2;
}

static Edge
moved_edge(const Region *region, size_t i, double dx, double dy)
{
    const Edge *e = &region->boundary.edges[i];
    double x = region->box.xmin, y = region->box.ymin;

    return (Edge){e->x0 - x + dx, e->y0 - y + dy, e->x1 - x + dx, e->y1 - y + dy};
}

static double
height_at(Edge e, double x)
{
    return e.y0 + (x - e.x0) / (e.x1 - e.x0) * (e.y1 - e.y0);
}

/* A polygon is the signed sum of the trapezoids under its edges. */
static double
overlap_by_trapezoids(const Region *region, double dx, double dy)
{
    double area = 0;

    for (size_t i = 0; i < region->boundary.count; i++)
        for (size_t j = 0; j < region->boundary.count; j++)
        {
            Edge a = moved_edge(region, i, 0, 0), b = moved_edge(region, j, dx, dy);
            double from = larger(smaller(a.x0, a.x1), smaller(b.x0, b.x1));
            double to = smaller(larger(a.x0, a.x1), larger(b.x0, b.x1));

            if (from < to)
                area += ((a.x1 > a.x0) == (b.x1 > b.x0) ? 1 : -1) *
                        area_under_both(height_at(a, from), height_at(a, to), height_at(b, from),
                                        height_at(b, to), to - from);
        }
    return area;
}

typedef struct Expected
{
    double k[4][MAX_DISTANCES];
    double pcf[4][MAX_DISTANCES];
} Expected;

static void
add_pairs_from(const CurvePlan *plan, const Pattern *to, double x, double y, size_t self, double h,
               Expected *sums)
{
    const Region *region = to->region;
    double b = brute_boundary_distance(region, x, y);

    for (size_t j = 0; j < to->points.count; j++)
    {
        double dx = to->points.x[j] - x, dy = to->points.y[j] - y, d = hypot(dx, dy);

        if (j == self || d > plan->r[plan->count - 1] + h)
            continue;

        double weights[4] = {
            brute_circle_weight(region, x, y, d),
            fmin(region->area / fmax(overlap_by_trapezoids(region, dx, dy), 1e-9), 100), 1, 1};

        for (size_t k = 0; k < plan->count; k++)
            for (int c = 0; c < 4; c++)
            {
                double r = plan->r[k];

                sums->k[c][k] += d <= r && (c != BORDER || b > r) ? weights[c] : 0;
                sums->pcf[c][k] += weights[c] * 0.75 / h * fmax(1 - square((d - r) / h), 0);
            }
    }
}

/* `selves` gives each first point's row among the second points, if it is one of them. */
static Expected
by_definition(const CurvePlan *plan, const Pattern *from, const Pattern *to, const uint32_t *selves)
{
    const Points *first = &from->points;
    double pairs = first->count * (to->points.count - (from == to ? 1.0 : 0.0));
    double area = from->region->area;
    Expected sums = {0};

    for (size_t i = 0; i < first->count; i++)
        add_pairs_from(plan, to, first->x[i], first->y[i],
                       from == to ? i : (selves != NULL ? selves[i] : SIZE_MAX),
                       0.15 / sqrt(pattern_intensity(to)), &sums);
    for (size_t k = 0; k < plan->count; k++)
    {
        double sample = 0;

        for (size_t i = 0; i < first->count; i++)
            sample += brute_boundary_distance(from->region, first->x[i], first->y[i]) > plan->r[k];
        for (int c = 0; c < 4; c++)
        {
            sums.k[c][k] *= c == BORDER ? 1 / (sample * pattern_intensity(to)) : area / pairs;
            sums.pcf[c][k] *= plan->r[k] > 0 ? area / pairs / (2 * M_PI * plan->r[k]) : NAN;
        }
    }
    return sums;
}

/* ---- Comparing ---- */

static CurveRequest
all_corrections(double rmax, size_t steps)
{
    CurveRequest request = curve_request_default(&statistic_k);

    request.corrections = "all";
    request.rmax = rmax;
    request.steps = steps;
    return request;
}

static CurvePlan
estimate(Job *job, const Pattern *pattern, const CurveRequest *request, double *estimates)
{
    CurvePlan plan;

    assert_success(job, curve_plan(job, pattern, request, &plan));
    assert_success(job, curve_estimate(job, &plan, pattern, estimates));
    return plan;
}

static void
assert_definitions(Job *job, const Pattern *pattern, CurveRequest request, const Pattern *from,
                   const Pattern *to, const uint32_t *selves)
{
    static const int pcf_columns[] = {ISOTROPIC, TRANSLATION, NONE};
    double k[4 * MAX_DISTANCES], pcf[3 * MAX_DISTANCES];
    CurvePlan plan = estimate(job, pattern, &request, k);
    Expected expected = by_definition(&plan, from, to, selves);
    double accuracy = pattern->region->box.xmin > 1000 ? 1e-7 : 1e-9;

    request.statistic = &statistic_pcf;
    estimate(job, pattern, &request, pcf);
    for (size_t i = 0; i < plan.count; i++)
        for (size_t c = 0; c < 4; c++)
        {
            double relative = c == TRANSLATION && !pattern->region->is_rectangle ? 1e-4 : accuracy;

            assert_close(k[c * plan.count + i], expected.k[c][i], relative * expected.k[c][i]);
            if (c < 3)
                assert_close(pcf[c * plan.count + i], expected.pcf[pcf_columns[c]][i],
                             relative * (1 + expected.pcf[pcf_columns[c]][i]));
        }
}

static void
every_correction_matches_its_definition(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Pattern uniform = uniform_pattern(*state, region, 250, number);
        Pattern clustered = clustered_pattern(*state, region, 200, number);

        assert_definitions(*state, &uniform, all_corrections(NAN, 64), &uniform, &uniform, NULL);
        assert_definitions(*state, &clustered, all_corrections(11, 7), &clustered, &clustered,
                           NULL);
    }
}

static void
distances_may_be_uneven_and_exceed_the_region(void **state)
{
    static const double r[] = {0.001, 0.002, 0.5, 3, 3.0001, 17, 60, 110, 1000};
    CurveRequest request = all_corrections(NAN, CURVE_DEFAULT_STEPS);
    Job *job = *state;

    request.r = r;
    request.r_count = COUNT_OF(r);
    for (size_t number = 0; number < SHAPE_COUNT; number++)
    {
        Pattern pattern = uniform_pattern(job, test_region(job, number), 150, 11);

        assert_definitions(job, &pattern, request, &pattern, &pattern, NULL);
    }
    assert_non_null(strstr(job->warnings[0].text, "reached their cap"));
}

static void
points_on_edges_and_vertices_get_the_limit_of_their_weights(void **state)
{
    for (size_t number = 0; number < SHAPE_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        double x[64], y[64];
        size_t count = 0;

        for (size_t i = 0; i < 4 * region->boundary.count; i++, count++)
        {
            const Edge *e = &region->boundary.edges[i / 4];
            double t = i % 4 < 2 ? 0 : 0.375; /* each place twice */

            x[count] = e->x0 + t * (e->x1 - e->x0);
            y[count] = e->y0 + t * (e->y1 - e->y0);
        }

        Pattern pattern = pattern_of_points(*state, region, x, y, count);
        CurveRequest request = all_corrections(41.3, 7);
        double k[4 * 8];
        CurvePlan plan = estimate(*state, &pattern, &request, k);
        Expected expected = by_definition(&plan, &pattern, &pattern, NULL);

        /* The definition's arc cosines lose half their digits where a circle grazes an edge. */
        for (size_t i = 0; i < plan.count; i++)
        {
            assert_close(k[i], expected.k[ISOTROPIC][i], 1e-7 * k[i]);
            assert_true(isnan(k[BORDER * plan.count + i]));
        }
    }
}

static void
types_pick_the_points_measured_from_and_to(void **state)
{
    static const char *const names[] = {"a", "b", "c"};
    Job *job = *state;
    Pattern pattern = clustered_pattern(job, test_region(job, SHAPE_WITH_HOLES), 240, 5), a, b;
    CurveRequest request = all_corrections(15, 10);
    uint32_t types[240], *rows;

    for (uint32_t i = 0; i < 240; i++)
        types[i] = i % 3;
    pattern.points.types = types;
    pattern.labels = (Labels){3, names};
    assert_success(job, pattern_of_type(job, &pattern, 0, &a, &rows));
    assert_success(job, pattern_of_type(job, &pattern, 1, &b, NULL));
    request.from_type = "a";
    assert_definitions(job, &pattern, request, &a, &pattern, rows);
    request.to_type = "b";
    assert_definitions(job, &pattern, request, &a, &b, NULL);
    request.to_type = "a";
    assert_definitions(job, &pattern, request, &a, &a, NULL);
}

static double
sloping_intensity(const Region *region, double x, double y)
{
    return 0.01 * exp((x - region->box.xmin) / 50 - (y - region->box.ymin) / 90);
}

static Status
slope_at_points(Job *job, const void *data, const Pattern *pattern, const char *type,
                double *values)
{
    (void) job;
    (void) data;
    (void) type;
    for (size_t i = 0; i < pattern->points.count; i++)
        values[i] = sloping_intensity(pattern->region, pattern->points.x[i], pattern->points.y[i]);
    return STATUS_SUCCESS;
}

static void
the_inhomogeneous_functions_match_their_definitions(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(*state, number);
        Pattern pattern = uniform_pattern(*state, region, 150, number);
        const double *x = pattern.points.x, *y = pattern.points.y, r = 12, scaled_r = 1.5;
        double sums[4] = {0}, scaled_sum = 0, sample = 0, k[4 * 2], scaled[3 * 2];

        for (size_t i = 0; i < 150; i++)
        {
            double here = sloping_intensity(region, x[i], y[i]);
            bool inner = brute_boundary_distance(region, x[i], y[i]) > r;

            sample += inner / here;
            for (size_t j = 0; j < 150; j++)
            {
                double there = sloping_intensity(region, x[j], y[j]),
                       d = hypot(x[j] - x[i], y[j] - y[i]);
                double value = i != j && d <= r ? 1 / (here * there) : 0;
                double weight = brute_circle_weight(region, x[i], y[i], d);

                sums[ISOTROPIC] += value * weight;
                sums[TRANSLATION] +=
                    value > 0 ? value * region->area /
                                    overlap_by_trapezoids(region, x[j] - x[i], y[j] - y[i])
                              : 0;
                sums[BORDER] += value * inner;
                sums[NONE] += value;
                scaled_sum += i != j && d * (sqrt(here) + sqrt(there)) / 2 <= scaled_r ? weight : 0;
            }
        }

        CurveRequest request = all_corrections(r, 1);

        request.statistic = &statistic_k_inhom;
        request.intensity.at_points = slope_at_points;
        estimate(*state, &pattern, &request, k);
        for (size_t c = 0; c < 4; c++)
            assert_close(k[2 * c + 1], sums[c] / (c == BORDER ? sample : region->area),
                         (c == TRANSLATION ? 1e-4 : 1e-9) * k[2 * c + 1]);
        request.statistic = &statistic_k_scaled;
        request.rmax = scaled_r;
        estimate(*state, &pattern, &request, scaled);
        assert_close(scaled[1], scaled_sum / 150, 1e-9 * scaled[1]);
    }
}

/* In whole tenths the squared distances are integers, which decide every tie exactly. */
static void
ties_count_as_within_at_any_offset(void **state)
{
    enum
    {
        COUNT = 400,
        STEPS = 30
    };
    int tenths[2][COUNT];
    uint64_t seed = 9;

    for (int i = 0; i < 2 * COUNT; i++)
        tenths[i % 2][i / 2] = (int) (test_random(&seed) * 81);
    for (int far = 0; far < 2; far++)
    {
        const Region *region = region_of_text(*state, "0 0, 8 0, 8 8, 0 8", far * 5e5, far * 9e6);
        CurveRequest request = all_corrections(3, STEPS);
        double x[COUNT], y[COUNT], k[4 * (STEPS + 1)];

        for (int i = 0; i < COUNT; i++)
        {
            x[i] = far * 5e5 + tenths[0][i] / 10.0;
            y[i] = far * 9e6 + tenths[1][i] / 10.0;
        }

        Pattern pattern = pattern_of_points(*state, region, x, y, COUNT);

        estimate(*state, &pattern, &request, k);
        for (int r = 0; r <= STEPS; r++)
        {
            double all = 0, interior = 0, sample = 0;

            for (int i = 0; i < COUNT; i++)
            {
                bool in = abs(tenths[0][i] - 40) < 40 - r && abs(tenths[1][i] - 40) < 40 - r;
                double near = -1;

                for (int j = 0; j < COUNT; j++)
                    near +=
                        square(tenths[0][i] - tenths[0][j]) + square(tenths[1][i] - tenths[1][j]) <=
                        r * r;
                all += near;
                interior += in ? near : 0;
                sample += in;
            }
            assert_close(k[NONE * (STEPS + 1) + r], all * 64 / (COUNT * (COUNT - 1)), 1e-12);
            assert_close(k[BORDER * (STEPS + 1) + r], interior / sample * 64 / COUNT, 1e-12);
        }
    }
}

static void
the_overlap_table_keeps_its_promise_for_every_shift(void **state)
{
    Job *job = *state;
    uint64_t seed = 4;

    for (size_t number = 1; number <= SHAPE_COUNT; number++)
    {
        const Region *region =
            number < SHAPE_COUNT
                ? test_region(job, number)
                : region_of_text(
                      job, "0 0, 90 30, 89 33, 2 4, -8 34, -11 33; 20 30, 50 40, 49 43, 19 33", 0,
                      0);
        OverlapTable table;
        int trusted = 0;

        assert_success(job, overlap_table_build(job, region, 60, 0.01, 1e6, &table));
        for (int i = 0; i < 20000; i++)
        {
            double d = 60 * test_random(&seed), angle = 2 * M_PI * test_random(&seed);
            double dx = d * cos(angle), dy = d * sin(angle), least = region->area / 100;
            double area = overlap_look_up(&table, dx, dy, d);
            double exact = fmax(overlap_by_trapezoids(region, dx, dy), least);

            if (!isnan(area))
                assert_close(fmax(area, least), exact, 1e-4 * exact);
            trusted += !isnan(area);
        }
        assert_true(trusted > 15000);
    }
}

static void
more_neighbours_than_a_batch_holds_are_all_counted(void **state)
{
    Pattern pattern = uniform_pattern(*state, test_region(*state, SHAPE_CONCAVE), 9000, 2);
    CurveRequest request = all_corrections(200, 1);
    double k[2];

    request.corrections = "none";
    estimate(*state, &pattern, &request, k);
    assert_close(k[1], pattern.region->area, 1e-9);
}

static void
k_and_pcf(Job *job, const void *pattern, double *output)
{
    CurveRequest request = all_corrections(9, 15);

    estimate(job, pattern, &request, output);
    request.statistic = &statistic_pcf;
    estimate(job, pattern, &request, output + 4 * 16);
}

static void
threads_and_instruction_sets_agree(void **state)
{
    for (size_t number = 0; number < 2; number++)
    {
        Pattern pattern = uniform_pattern(*state, test_region(*state, 2 * number), 5000, 8);

        assert_reproducible(*state, k_and_pcf, &pattern, 7 * 16);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(every_correction_matches_its_definition),
        JOB_TEST(distances_may_be_uneven_and_exceed_the_region),
        JOB_TEST(points_on_edges_and_vertices_get_the_limit_of_their_weights),
        JOB_TEST(types_pick_the_points_measured_from_and_to),
        JOB_TEST(the_inhomogeneous_functions_match_their_definitions),
        JOB_TEST(ties_count_as_within_at_any_offset),
        JOB_TEST(the_overlap_table_keeps_its_promise_for_every_shift),
        JOB_TEST(more_neighbours_than_a_batch_holds_are_all_counted),
        JOB_TEST(threads_and_instruction_sets_agree),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
