/* Three-dimensional patterns, against definitions that use no index and no closed form. */
#include "support/fixtures.h"

#include <gsl/gsl_integration.h>

#include "core/pairs/edge_weights.h"
#include "core/summary/neighbours.h"
#include "core/summary/statistics.h"

#define STEPS 8

typedef enum Layout
{
    UNIFORM,
    ROUNDED,   /* to a coarse lattice: ties, coincident points, and points on faces and corners */
    BOREHOLES, /* a few places on the floor */
    LAYOUT_COUNT
} Layout;

/* All stand on a floor of 100 by 80: a cube-like box, a slab, a tower, and one far from the origin.
 */
static const RealInterval z_ranges[] = {{0, 60}, {-10, 0}, {-1000, 1000}, {4000, 4090}};

static Pattern
pattern_in_box(Job *job, size_t box, Layout layout, size_t count)
{
    static const char *names[] = {"a", "b"};
    const Region *floor = test_region(job, box == 3 ? SHAPE_COUNT : SHAPE_RECTANGLE);
    RealInterval range = z_ranges[box];
    uint64_t state = 7 * box + layout;
    double *x, *y, *z;
    uint32_t *types;
    Pattern pattern;

    assert_success(job, ALLOCATE(job, x, count));
    assert_success(job, ALLOCATE(job, y, count));
    assert_success(job, ALLOCATE(job, z, count));
    assert_success(job, ALLOCATE(job, types, count));
    for (size_t i = 0; i < count; i++)
    {
        double u = test_random(&state), v = test_random(&state), w = test_random(&state);

        x[i] = floor->box.xmin + 100 * (layout == UNIFORM ? u : round(4 * u) / 4);
        y[i] = floor->box.ymin + 80 * (layout == UNIFORM ? v : round(4 * v) / 4);
        z[i] = range.low + (range.high - range.low) * (layout == ROUNDED ? round(8 * w) / 8 : w);
        types[i] = test_random(&state) < 0.4;
    }
    assert_success(job,
                   pattern_build(job, floor,
                                 &(Points){count, x, y, .types = types, .z = z, .z_range = range},
                                 &(Labels){2, names}, &pattern));
    assert_int_equal(pattern.points.count, count);
    return pattern;
}

/* The distances from a place to the two faces across each axis. */
typedef struct Room
{
    double to[3][2];
} Room;

static Room
room_at(const Pattern *pattern, double x, double y, double z)
{
    Box box = pattern->region->box;
    RealInterval range = pattern->points.z_range;

    return (Room){{{x - box.xmin, box.xmax - x},
                   {y - box.ymin, box.ymax - y},
                   {z - range.low, range.high - z}}};
}

static Room
room_of_point(const Pattern *pattern, size_t i)
{
    return room_at(pattern, pattern->points.x[i], pattern->points.y[i], pattern->points.z[i]);
}

static double
nearest_face(Room room)
{
    double least = INFINITY;

    for (size_t face = 0; face < 6; face++)
        least = smaller(least, room.to[face / 2][face % 2]);
    return least;
}

static double
distance_to(const Points *points, size_t j, double x, double y, double z)
{
    return sqrt(square(points->x[j] - x) + square(points->y[j] - y) + square(points->z[j] - z));
}

static double
distance_between(const Points *points, size_t i, size_t j)
{
    return distance_to(points, j, points->x[i], points->y[i], points->z[i]);
}

/* ---- Pairs ---- */

/* Of a level circle, quadrant by quadrant. */
static double
share_of_circle(Room room, double radius)
{
    double angle = 0;

    for (size_t quadrant = 0; quadrant < 4; quadrant++)
        angle += larger(asin(smaller(room.to[1][quadrant / 2] / radius, 1)) -
                            acos(smaller(room.to[0][quadrant % 2] / radius, 1)),
                        0);
    return angle / (2 * M_PI);
}

/* Archimedes: slices of equal thickness have equal areas. The sum is cut at the integrand's kinks.
 */
static double
share_of_sphere(Room room, double radius)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(32);
    double share = 0;

    for (size_t half = 0; half < 2; half++)
        for (double low = 0, top = smaller(room.to[2][half], radius); low < top;)
        {
            double high = top;

            for (size_t i = 0; i < 9; i++)
            {
                double a = i % 3 < 2 ? room.to[0][i % 3] : 0, b = i / 3 < 2 ? room.to[1][i / 3] : 0;
                double kink = sqrt(larger(radius * radius - a * a - b * b, 0));

                high = kink > low ? smaller(kink, high) : high;
            }
            for (size_t node = 0; node < table->n; node++)
            {
                double t, weight;

                gsl_integration_glfixed_point(0, M_PI, node, &t, &weight, table);

                double height = low + (high - low) * (1 - cos(t)) / 2;
                double circle = sqrt(larger(radius * radius - height * height, 1e-300));

                share += weight * (high - low) * sin(t) / 2 * share_of_circle(room, circle) /
                         (2 * radius);
            }
            low = high;
        }
    gsl_integration_glfixed_table_free(table);
    return share;
}

static double
weight_of_pair(const Pattern *pattern, size_t i, size_t j, Correction correction)
{
    const Points *p = &pattern->points;
    double depth = p->z_range.high - p->z_range.low, share = 1;

    if (correction == CORRECTION_ISOTROPIC)
        share = share_of_sphere(room_of_point(pattern, i), larger(distance_between(p, i, j), 1e-6));
    if (correction == CORRECTION_TRANSLATION)
        share = (1 - fabs(p->x[i] - p->x[j]) / 100) * (1 - fabs(p->y[i] - p->y[j]) / 80) *
                (1 - fabs(p->z[i] - p->z[j]) / depth);
    return 1 / larger(share, 1 / MAX_EDGE_WEIGHT);
}

static double
volume_by_hand(const Pattern *pattern)
{
    return 8000 * (pattern->points.z_range.high - pattern->points.z_range.low);
}

static CurvePlan
estimate(Job *job, const Pattern *pattern, CurveRequest request, double *estimates)
{
    CurvePlan plan;

    assert_success(job, curve_plan(job, pattern, &request, &plan));
    assert_success(job, curve_estimate(job, &plan, pattern, estimates));
    return plan;
}

static CurveRequest
request_for(const Statistic *statistic, double rmax, const char *corrections)
{
    CurveRequest request = curve_request_default(statistic);

    request.rmax = rmax;
    request.steps = STEPS - 1;
    request.corrections = corrections;
    return request;
}

/* From type 0 to type 1 if `across`. */
static void
check_k(Job *job, const Pattern *pattern, double rmax, const char *corrections, bool across)
{
    CurveRequest request = request_for(&statistic_k, rmax, corrections);
    const Points *p = &pattern->points;
    double estimates[4 * STEPS];

    request.from_type = across ? "a" : NULL;
    request.to_type = across ? "b" : NULL;

    CurvePlan plan = estimate(job, pattern, request, estimates);

    for (size_t c = 0; c < plan.correction_count; c++)
    {
        bool border = plan.corrections[c] == CORRECTION_BORDER;
        double sums[STEPS] = {0}, centres[STEPS] = {0}, targets = 0;

        for (size_t i = 0; i < p->count; i++)
        {
            double limit = border ? nearest_face(room_of_point(pattern, i)) : INFINITY;

            targets += !across || p->types[i] == 1;
            if (across && p->types[i] != 0)
                continue;
            for (size_t k = 0; k < STEPS; k++)
                centres[k] += plan.r[k] < limit;
            for (size_t j = 0; j < p->count; j++)
            {
                double d = distance_between(p, i, j);

                if (j == i || d > rmax || (across && p->types[j] != 1))
                    continue;

                double weight = weight_of_pair(pattern, i, j, plan.corrections[c]);

                for (size_t k = 0; k < STEPS; k++)
                    sums[k] += d <= plan.r[k] && plan.r[k] < limit ? weight : 0;
            }
        }
        for (size_t k = 0; k < STEPS; k++)
        {
            double expected = ratio_or_nan(volume_by_hand(pattern) * sums[k],
                                           centres[k] * (targets - (!across && !border)));

            assert_close(estimates[c * STEPS + k], expected, 1e-8 * expected);
        }
    }
}

static void
k_is_its_definition(void **state)
{
    for (size_t box = 0; box < COUNT_OF(z_ranges); box++)
        for (Layout layout = 0; layout < LAYOUT_COUNT; layout++)
        {
            Pattern few = pattern_in_box(*state, box, layout, 30);
            Pattern many = pattern_in_box(*state, box, layout, 700);

            check_k(*state, &few, 97.3, "all", false);
            check_k(*state, &few, 41.3, "all", true);
            check_k(*state, &many, box % 2 ? 9.1 : 37.3, "translation, border, none",
                    layout == BOREHOLES);
        }
}

/* So many neighbours that a radius spans two layers. */
static void
k_in_thin_layers_is_its_definition(void **state)
{
    Pattern pattern = pattern_in_box(*state, 3, UNIFORM, 2500);

    check_k(*state, &pattern, 29.3, "translation, border", false);
}

static void
pcf_is_its_definition(void **state)
{
    for (Layout layout = 0; layout < LAYOUT_COUNT; layout++)
    {
        Pattern pattern = pattern_in_box(*state, 0, layout, 40);
        CurveRequest request = request_for(&statistic_pcf, 35, "all");
        double h = request.bandwidth = 12, estimates[3 * STEPS];
        CurvePlan plan = estimate(*state, &pattern, request, estimates);

        for (size_t c = 0; c < plan.correction_count; c++)
        {
            double sums[STEPS] = {0};

            for (size_t pair = 0; pair < (size_t) 40 * 40; pair++)
            {
                double d = distance_between(&pattern.points, pair / 40, pair % 40);

                if (d == 0 || d > 35 + h)
                    continue;

                double weight = weight_of_pair(&pattern, pair / 40, pair % 40, plan.corrections[c]);

                for (size_t k = 0; k < STEPS; k++)
                    sums[k] += weight * 0.75 / h * larger(1 - square((d - plan.r[k]) / h), 0) /
                               (4 * M_PI * d * d);
            }
            for (size_t k = 0; k < STEPS; k++)
            {
                double lost = larger(1 - plan.r[k] / h, 0), mass = 1 - lost * lost * (3 - lost) / 4;

                assert_close(estimates[c * STEPS + k],
                             sums[k] * volume_by_hand(&pattern) / (40 * 39) / mass, 1e-8);
            }
        }
    }
}

/* ---- Neighbours ---- */

static void
neighbours_are_the_nearest(void **state)
{
    enum
    {
        COUNT = 400,
        K = 3
    };
    Neighbour found[COUNT * K];
    double boundary[COUNT];

    for (size_t trial = 0; trial < COUNT_OF(z_ranges) * LAYOUT_COUNT; trial++)
    {
        Pattern pattern = pattern_in_box(*state, trial / LAYOUT_COUNT, trial % LAYOUT_COUNT, COUNT);
        NeighbourFinder finder;
        PatternSummary summary;
        double mean = 0;

        assert_success((Job *) *state, neighbour_finder_build(*state, &pattern, K, NULL, &finder));
        assert_success((Job *) *state, find_neighbours(*state, &finder, 0, COUNT, found, boundary));
        for (size_t i = 0; i < COUNT; i++)
        {
            bool taken[COUNT] = {0};

            taken[i] = true;
            assert_close(boundary[i], nearest_face(room_of_point(&pattern, i)), 0);
            for (size_t k = 0; k < K; k++)
            {
                Neighbour best = {INFINITY, NO_POINT};

                for (uint32_t j = 0; j < COUNT; j++)
                    if (!taken[j] && distance_between(&pattern.points, i, j) < best.distance)
                        best = (Neighbour){distance_between(&pattern.points, i, j), j};
                assert_int_equal(found[i * K + k].index, best.index);
                assert_close(found[i * K + k].distance, best.distance, 1e-12);
                taken[best.index % COUNT] = true;
                mean += k == 0 ? best.distance / COUNT : 0;
            }
        }
        assert_success((Job *) *state, summarise_pattern(*state, &pattern, &summary));
        assert_close(summary.mean_nn, mean, 1e-11);
    }
}

#define PLACES 480

typedef struct Survey
{
    size_t count;
    double d[PLACES], b[PLACES], inner_share[PLACES];
} Survey;

static void
survey_place(const Pattern *pattern, double x, double y, double z, size_t own, Survey *survey)
{
    double d = INFINITY;

    for (size_t j = 0; j < pattern->points.count; j++)
        d = j != own ? smaller(d, distance_to(&pattern->points, j, x, y, z)) : d;
    survey->d[survey->count] = d;
    survey->b[survey->count++] = nearest_face(room_at(pattern, x, y, z));
}

static double
distribution_at(const Survey *s, Correction correction, double r)
{
    double above = 0, below = 0, survival = 1;

    for (size_t i = 0; i < s->count; i++)
    {
        double weight = correction == CORRECTION_BORDER    ? s->b[i] > r
                        : correction != CORRECTION_HANISCH ? 1
                        : s->d[i] <= s->b[i]               ? 1 / s->inner_share[i]
                                                           : 0;
        double at_risk = 0;

        above += s->d[i] <= r ? weight : 0;
        below += weight;
        if (correction != CORRECTION_KAPLAN_MEIER || s->d[i] > smaller(r, s->b[i]))
            continue;

        /* Tied events leave one after another. */
        for (size_t j = 0; j < s->count; j++)
            at_risk += s->b[j] >= s->d[i] && (s->d[j] > s->d[i] || (s->d[j] == s->d[i] && j >= i));
        survival *= 1 - 1 / at_risk;
    }
    return correction == CORRECTION_KAPLAN_MEIER ? 1 - survival : ratio_or_nan(above, below);
}

static void
check_distribution(Job *job, const Pattern *pattern, CurveRequest request, const Survey *survey)
{
    double estimates[4 * STEPS];
    CurvePlan plan = estimate(job, pattern, request, estimates);

    for (size_t i = 0; i < plan.correction_count * STEPS; i++)
        assert_close(estimates[i],
                     distribution_at(survey, plan.corrections[i / STEPS], plan.r[i % STEPS]),
                     1e-10);
}

static void
g_and_f_are_their_definitions(void **state)
{
    for (Layout layout = 0; layout < LAYOUT_COUNT; layout++)
    {
        Pattern pattern = pattern_in_box(*state, 0, layout, 200);
        const Points *p = &pattern.points;
        CurveRequest f = request_for(&statistic_f, 16.3, "all");
        Survey points = {0}, lattice = {0};

        for (size_t i = 0; i < p->count; i++)
        {
            survey_place(&pattern, p->x[i], p->y[i], p->z[i], i, &points);
            points.inner_share[i] =
                (100 - 2 * points.d[i]) * (80 - 2 * points.d[i]) * (60 - 2 * points.d[i]);
        }
        check_distribution(*state, &pattern, request_for(&statistic_g, 16.3, "all"), &points);

        for (int x = 5; x < 100; x += 10)
            for (int y = 5; y < 80; y += 10)
                for (int z = 5; z < 60; z += 10)
                    survey_place(&pattern, x, y, z, SIZE_MAX, &lattice);
        for (size_t i = 0; i < PLACES; i++)
            for (size_t j = 0; j < PLACES; j++)
                lattice.inner_share[i] += lattice.b[j] >= lattice.d[i];
        f.spacing = 10;
        check_distribution(*state, &pattern, f, &lattice);
    }
}

/* Two balls that keep clear of each other and of the faces cover a known share of the box. */
static void
default_f_is_the_volume_of_the_balls(void **state)
{
    Job *job = *state;
    Points two = {2, (double[]){25, 75}, (double[]){40, 40}, .z = (double[]){30, 30},
                  .z_range = {0, 60}};
    double estimates[STEPS];
    Pattern pattern;

    assert_success(job,
                   pattern_build(job, test_region(job, SHAPE_RECTANGLE), &two, NULL, &pattern));

    CurvePlan plan = estimate(job, &pattern, request_for(&statistic_f, 25, "none"), estimates);

    for (size_t k = 0; k < STEPS; k++)
        assert_close(estimates[k], 2 * 4 * M_PI / 3 * pow(plan.r[k], 3) / 480000, 0.002);
}

static void
compute_curves(Job *job, const void *pattern, double *output)
{
    (void) estimate(job, pattern, request_for(&statistic_k, 9, "all"), output);
    (void) estimate(job, pattern, request_for(&statistic_g, 4, "all"), output + (size_t) 4 * STEPS);
}

static void
results_do_not_depend_on_the_machine(void **state)
{
    Pattern pattern = pattern_in_box(*state, 0, UNIFORM, 20000);

    assert_reproducible(*state, compute_curves, &pattern, (size_t) 8 * STEPS);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {JOB_TEST(k_is_its_definition),
                                       JOB_TEST(k_in_thin_layers_is_its_definition),
                                       JOB_TEST(pcf_is_its_definition),
                                       JOB_TEST(neighbours_are_the_nearest),
                                       JOB_TEST(g_and_f_are_their_definitions),
                                       JOB_TEST(default_f_is_the_volume_of_the_balls),
                                       JOB_TEST(results_do_not_depend_on_the_machine)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
