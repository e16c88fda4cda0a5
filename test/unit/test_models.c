/* Fits against the true maximum, found from closed forms or from polygons clipped to each pixel. */
#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "core/model/estimates.h"
#include "core/model/model.h"
#include "core/model/model_format.h"
#include "core/model/poisson/poisson.h"
#include "support/fixtures.h"

#define MAX_TERMS 10
#define MAX_CORNERS 80
#define MAX_NODES 400000

/* ---- A second quadrature, in coordinates relative to the region's box ---- */

typedef struct Ring
{
    size_t count;
    double x[MAX_CORNERS], y[MAX_CORNERS];
} Ring;

/* The lines on which a x + b y + c is a whole number. */
typedef struct Stripes
{
    double a, b, c;
} Stripes;

/* Two rasters' columns and rows, then a line for comparisons. */
static const Stripes stripes[] = {{1 / 23.0, 0, 0.3},
                                  {0, -1 / 19.0, 5.1},
                                  {0.04, 0.015, 1.2},
                                  {-0.015, 0.04, 2.7},
                                  {0.001, 0.002, -0.11}};
#define SIDE 9

static double
stripe_at(size_t family, double x, double y)
{
    return stripes[family].a * x + stripes[family].b * y + stripes[family].c;
}

static double
pixel_value(size_t raster, double column, double row)
{
    if (raster == 1 && column == 3 && row == 3)
        return NAN;
    return 2 + sin(1.7 * column + 2.9 * row * (1 + raster));
}

static Covariate
test_covariate(Job *job, const Region *region, size_t raster)
{
    Stripes u = stripes[2 * raster], v = stripes[2 * raster + 1];
    double d = u.a * v.b - u.b * v.a, *pixels;
    RasterFrame frame = {0, SIDE, SIDE, 0, 0, v.b / d, u.a / d, -u.b / d, -v.a / d};
    Covariate covariate;

    frame.origin_x = region->box.xmin - u.c * frame.scale_x - v.c * frame.skew_x;
    frame.origin_y = region->box.ymin - u.c * frame.skew_y - v.c * frame.scale_y;
    assert_success(job, ALLOCATE_ZEROED(job, pixels, SIDE * SIDE + 1));
    for (size_t row = 0; row < SIDE; row++)
        for (size_t column = 0; column < SIDE; column++)
            pixels[1 + row * SIDE + column] = pixel_value(raster, column, row);

    RasterBand band = {frame, PIXEL_64BF, HOST_IS_BIG_ENDIAN, false, NAN, (uint8_t *) (pixels + 1),
                       NULL};

    assert_success(job, covariate_of_raster(job, raster == 0 ? "a" : "b", &band, &covariate));
    return covariate;
}

typedef struct Place
{
    double x, y, a, b, beyond, weight;
} Place;

/* The steps are looked up by stripe, since a signed triangle's nodes can lie outside its ring. */
static Place
place_at(double x, double y, const double *cell, double weight)
{
    return (Place){
        x,     y, pixel_value(0, cell[0], cell[1]), pixel_value(1, cell[2], cell[3]), cell[4] >= 0,
        weight};
}

static Ring
clip(const Ring *ring, size_t family, double level, double side)
{
    Ring part = {0};

    for (size_t i = 0; i < ring->count; i++)
    {
        size_t j = (i + 1) % ring->count;
        double from = side * (stripe_at(family, ring->x[i], ring->y[i]) - level);
        double to = side * (stripe_at(family, ring->x[j], ring->y[j]) - level);

        for (int crossing = 0; crossing < 2; crossing++)
            if (crossing ? (from < 0) != (to < 0) : from >= 0)
            {
                double share = crossing ? from / (from - to) : 0;

                assert_true(part.count < MAX_CORNERS);
                part.x[part.count] = ring->x[i] + share * (ring->x[j] - ring->x[i]);
                part.y[part.count++] = ring->y[i] + share * (ring->y[j] - ring->y[i]);
            }
    }
    return part;
}

typedef struct Nodes
{
    size_t count;
    Place *places;
    gsl_integration_glfixed_table *rule;
} Nodes;

static void
add_fan(Nodes *nodes, const Ring *ring, const double *cell)
{
    size_t order = nodes->rule->n;

    for (size_t i = 2; i < ring->count; i++)
        for (size_t k = 0; k < order * order; k++)
        {
            double px = ring->x[i - 1] - ring->x[0], py = ring->y[i - 1] - ring->y[0];
            double qx = ring->x[i] - ring->x[i - 1], qy = ring->y[i] - ring->y[i - 1];
            double s, t, ws, wt;

            gsl_integration_glfixed_point(0, 1, k / order, &s, &ws, nodes->rule);
            gsl_integration_glfixed_point(0, 1, k % order, &t, &wt, nodes->rule);
            assert_true(nodes->count < MAX_NODES);
            nodes->places[nodes->count++] =
                place_at(ring->x[0] + s * (px + t * qx), ring->y[0] + s * (py + t * qy), cell,
                         ws * wt * s * (px * qy - py * qx));
        }
}

static void
add_ring(Nodes *nodes, const Ring *ring, size_t family, double *cell)
{
    if (family == COUNT_OF(stripes))
        add_fan(nodes, ring, cell);
    for (int k = -1; family < COUNT_OF(stripes) && ring->count > 2 && k < SIDE; k++)
    {
        Ring above = clip(ring, family, k, 1), within = clip(&above, family, k + 1, -1);

        cell[family] = k;
        add_ring(nodes, &within, family + 1, cell);
    }
}

static Nodes
nodes_of_region(Job *job, const Region *region)
{
    Nodes nodes = {.rule = gsl_integration_glfixed_table_alloc(5)};
    const Shape *shape = &region->shape;
    double cell[COUNT_OF(stripes)];

    assert_success(job, ALLOCATE(job, nodes.places, MAX_NODES));
    for (const ShapePath *path = shape->paths; path < shape->paths + shape->path_count; path++)
    {
        Ring ring = {.count = path->count};

        for (size_t i = 0; i < path->count; i++)
        {
            ring.x[i] = shape->x[path->first + i] - region->box.xmin;
            ring.y[i] = shape->y[path->first + i] - region->box.ymin;
        }
        add_ring(&nodes, &ring, 0, cell);
    }
    gsl_integration_glfixed_table_free(nodes.rule);
    return nodes;
}

/* ---- A second fitter ---- */

/* The offset, then columns with the formula's span. */
typedef struct Row
{
    double offset, z[MAX_TERMS];
} Row;

static const struct
{
    const char *formula; /* over the region's corner */
    int size;
} cases[] = {{"polynom(x, y, 3)", 10},
             {"a", 2},
             {"a * b", 4},
             {"x + y + I(b^2) + offset(log(a))", 4},
             {"a * I(x - %.17g + 2 * (y - %.17g) > 110)", 4},
             {"abs(x - %.17g + 2 * (y - %.17g) - 110) + y", 3}};

static Row
row_of(size_t number, Place p)
{
    double u = p.x / 50 - 1, v = p.y / 40 - 1;
    const Row rows[] = {
        {0, {1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v}},
        {0, {1, p.a}},
        {0 * p.b, {1, p.a, p.b, p.a * p.b}},
        {log(p.a) + 0 * p.b, {1, u, v, p.b * p.b}},
        {0, {1, p.a, p.beyond, p.a * p.beyond}},
        {0, {1, (2 * p.beyond - 1) * (p.x + 2 * p.y - 110) / 100, v}}};

    return rows[number];
}

static Row
row_of_point(size_t number, const Pattern *pattern, size_t i)
{
    double x = pattern->points.x[i] - pattern->region->box.xmin;
    double y = pattern->points.y[i] - pattern->region->box.ymin;
    double cell[COUNT_OF(stripes)];

    for (size_t family = 0; family < COUNT_OF(stripes); family++)
        cell[family] = floor(stripe_at(family, x, y));
    return row_of(number, place_at(x, y, cell, 1));
}

static double
dot(const double *a, const double *b)
{
    double sum = 0;

    for (size_t k = 0; k < MAX_TERMS; k++)
        sum += a[k] * b[k];
    return sum;
}

typedef struct Truth
{
    double coefficients[MAX_TERMS], log_likelihood;
    double factor[MAX_TERMS * MAX_TERMS]; /* Cholesky's, of the information */
} Truth;

static Truth
true_maximum(size_t number, const Pattern *pattern, const Nodes *nodes)
{
    Truth truth = {.coefficients = {log(pattern_intensity(pattern))}};
    int size = cases[number].size;
    Row total = {0};

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Row row = row_of_point(number, pattern, i);

        for (int k = 0; !isnan(row.offset) && k < size; k++)
            total.z[k] += row.z[k];
        total.offset += isnan(row.offset) ? 0 : row.offset;
    }
    for (double change = 1; change > 1e-18;)
    {
        Row step = total;

        memset(truth.factor, 0, sizeof truth.factor);
        truth.log_likelihood = total.offset + dot(total.z, truth.coefficients);
        for (const Place *node = nodes->places; node < nodes->places + nodes->count; node++)
        {
            Row row = row_of(number, *node);
            double mass = node->weight * exp(row.offset + dot(row.z, truth.coefficients));

            truth.log_likelihood -= isnan(mass) ? 0 : mass;
            for (int k = 0; !isnan(mass) && k < size; k++)
            {
                step.z[k] -= mass * row.z[k];
                for (int j = 0; j <= k; j++)
                    truth.factor[k * size + j] += mass * row.z[k] * row.z[j];
            }
        }

        gsl_matrix_view factor = gsl_matrix_view_array(truth.factor, size, size);
        gsl_vector_view side = gsl_vector_view_array(step.z, size);

        assert_int_equal(gsl_linalg_cholesky_decomp1(&factor.matrix), 0);
        assert_int_equal(gsl_linalg_cholesky_svx(&factor.matrix, &side.vector), 0);
        for (int k = 0; k < size; k++)
            truth.coefficients[k] += step.z[k];
        change = dot(step.z, step.z);
    }
    return truth;
}

/* ---- Tests ---- */

static const Model *
fit(Job *job, const Pattern *pattern, const char *formula)
{
    Covariate covariates[] = {test_covariate(job, pattern->region, 0),
                              test_covariate(job, pattern->region, 1)};
    const Model *model;

    assert_success(job, model_fit(job, pattern, formula, (Covariates){2, covariates}, &model));
    assert_non_null(model);
    return model;
}

static Estimates
estimates_of(Job *job, const Pattern *pattern, const char *formula)
{
    const Model *model = fit(job, pattern, formula);
    Estimates estimates;

    assert_true(model->converged);
    assert_success(job, model_estimates(job, model, &estimates));
    return estimates;
}

static void
check_against_truth(Job *job, size_t number, const Pattern *pattern, const Nodes *nodes)
{
    Box box = pattern->region->box;
    const Model *model = fit(job, pattern, text_of(job, cases[number].formula, box.xmin, box.ymin));
    Truth truth = true_maximum(number, pattern, nodes);
    int size = cases[number].size;
    BatchRow intensity;
    Batch batch;

    assert_true(model->converged);
    assert_close(model->log_likelihood, truth.log_likelihood, 0.01 * sqrt(pattern->points.count));
    assert_success(job, batch_allocate(job, &model->trend, &batch));
    for (size_t i = 0; i < pattern->points.count; i += pattern->points.count / 50)
    {
        Row row = row_of_point(number, pattern, i), solved = row;
        gsl_matrix_view factor = gsl_matrix_view_array(truth.factor, size, size);
        gsl_vector_view side = gsl_vector_view_array(solved.z, size);

        assert_int_equal(gsl_linalg_cholesky_svx(&factor.matrix, &side.vector), 0);
        batch_load(&batch, pattern->points.x + i, pattern->points.y + i, 1);
        model_intensity(job, model, &batch, intensity);
        assert_close(log(intensity[0]), row.offset + dot(row.z, truth.coefficients),
                     0.01 * sqrt(dot(row.z, solved.z)));
    }
}

/* Thinned, so that the trend is far from flat. */
static Pattern
sloping_pattern(Job *job, const Region *region, size_t count, uint64_t seed)
{
    Pattern uniform = uniform_pattern(job, region, count, seed), pattern;
    bool *keep;

    assert_success(job, ALLOCATE(job, keep, count));
    for (size_t i = 0; i < count; i++)
        keep[i] = test_random(&seed) < exp(-square((uniform.points.x[i] - region->box.xmin) / 70) -
                                           (uniform.points.y[i] - region->box.ymin) / 80);
    assert_success(job, pattern_filter(job, &uniform, keep, &pattern, NULL));
    return pattern;
}

static void
fits_are_within_a_hundredth_of_a_standard_error(void **state)
{
    for (size_t r = 0; r < TEST_REGION_COUNT; r++)
    {
        const Region *region = test_region(*state, r);
        Pattern pattern = sloping_pattern(*state, region, r % 3 == 0 ? 100000 : 1000, r + 1);
        Nodes nodes = nodes_of_region(*state, region);

        for (size_t number = 0; number < COUNT_OF(cases); number++)
            check_against_truth(*state, number, &pattern, &nodes);
        job_end(*state);
    }
}

#define PEAK_POINTS 500

/* Far from the boundary, a log-quadratic intensity is the normal density of the sample. */
static void
a_tight_peak_gives_the_normal_density(void **state)
{
    const Region *region = test_region(*state, SHAPE_CONCAVE);
    double x[PEAK_POINTS], y[PEAK_POINTS];
    uint64_t seed = 3;

    for (int power = 0; power <= 6; power += 2)
    {
        double mean = 0, variance = 0;

        for (size_t i = 0; i < PEAK_POINTS; i++)
        {
            x[i] = 75 + pow(10, -power) * (test_random(&seed) - test_random(&seed));
            y[i] = 21 + pow(10, -power) * (test_random(&seed) - test_random(&seed));
            mean += x[i] / PEAK_POINTS;
        }
        for (size_t i = 0; i < PEAK_POINTS; i++)
            variance += square(x[i] - mean) / PEAK_POINTS;

        Pattern pattern = pattern_of_points(*state, region, x, y, PEAK_POINTS);
        Estimates found = estimates_of(*state, &pattern, "polynom(x, 2) + polynom(y, 2)");
        double error = 1 / (variance * sqrt(2 * PEAK_POINTS));

        assert_close(found.errors[2], error, 1e-3 * error);
        assert_close(found.values[2], -0.5 / variance, 0.01 * error);
        assert_close(found.values[1], mean / variance, 0.01 * found.errors[1]);
    }
}

static void
a_small_disc_gets_its_count_over_its_area(void **state)
{
    const Region *region = test_region(*state, SHAPE_RECTANGLE);
    double x[PEAK_POINTS], y[PEAK_POINTS];
    uint64_t seed = 4;

    for (int power = -1; power <= 2; power++)
    {
        double radius = pow(10, -power), disc = M_PI * square(radius), inside = 0;

        for (size_t i = 0; i < PEAK_POINTS; i++)
        {
            x[i] = i < 100 ? 50 + radius * test_random(&seed) : 100 * test_random(&seed);
            y[i] = i < 100 ? 33 + radius * test_random(&seed) : 80 * test_random(&seed);
            inside += hypot(x[i] - 50, y[i] - 33) < radius;
        }

        Pattern pattern = pattern_of_points(*state, region, x, y, PEAK_POINTS);
        Estimates found = estimates_of(
            *state, &pattern, text_of(*state, "I(sqrt((x - 50)^2 + (y - 33)^2) < %g)", radius));
        double outside = PEAK_POINTS - inside, error = sqrt(1 / inside + 1 / outside);

        assert_close(found.values[1], log(inside / disc / (outside / (8000 - disc))), 0.01 * error);
        assert_close(found.errors[1], error, 1e-3 * error);
    }
}

/* For the density x^b on (0, 100), b + 1 is the reciprocal of the mean of log(100 / x). */
static void
a_power_law_may_be_infinite_on_the_boundary(void **state)
{
    double x[PEAK_POINTS], y[PEAK_POINTS], mean = 0;
    uint64_t seed = 5;

    for (size_t i = 0; i < PEAK_POINTS; i++)
    {
        x[i] = 100 * square(test_random(&seed));
        y[i] = 80 * test_random(&seed);
        mean += log(100 / x[i]) / PEAK_POINTS;
    }

    Pattern pattern =
        pattern_of_points(*state, test_region(*state, SHAPE_RECTANGLE), x, y, PEAK_POINTS);
    Estimates found = estimates_of(*state, &pattern, "log(x)");

    assert_close(found.values[1], 1 / mean - 1, 0.01 / (mean * sqrt(PEAK_POINTS)));
}

static void
points_on_a_line_leave_no_maximum(void **state)
{
    const double x[] = {40, 40, 40, 100, 100, 100}, y[] = {10, 30, 65, 10, 30, 65};
    const Region *region = test_region(*state, SHAPE_RECTANGLE);
    Pattern within = pattern_of_points(*state, region, x, y, 3);
    Pattern on_the_edge = pattern_of_points(*state, region, x + 3, y + 3, 3);
    Job *job = *state;

    assert_true(fit(job, &within, "x + y")->converged);
    assert_int_equal(job->warning_count, 0);
    assert_true(isnan(fit(job, &within, "polynom(x, 2)")->log_likelihood));
    assert_true(isnan(fit(job, &on_the_edge, "x + y")->log_likelihood));
    assert_non_null(strstr(job->warnings[0].text, "found no maximum"));
}

static void
compute_fit(Job *job, const void *pattern, double *output)
{
    memcpy(output, estimates_of(job, pattern, "polynom(x, y, 2) + a + sqrt(x)").values,
           8 * sizeof *output);
}

static void
fits_are_reproducible(void **state)
{
    Pattern pattern = sloping_pattern(*state, test_region(*state, SHAPE_WITH_HOLES), 200000, 6);

    assert_reproducible(*state, compute_fit, &pattern, 8);
}

static void
damaged_models_are_refused_or_safe(void **state)
{
    Job *job = *state, reading;
    Pattern pattern = uniform_pattern(job, test_region(job, SHAPE_RECTANGLE), 12, 7);
    const Model *model = fit(job, &pattern, "a + polynom(x, 2) + I(2 * x) + offset(sqrt(y))");
    ByteWriter writer = {0};
    Estimates estimates;
    Raster raster;
    Model copy;

    model_write(&writer, model);
    assert_success(job, ALLOCATE(job, writer.data, writer.position));
    writer.position = 0;
    model_write(&writer, model);
    for (size_t i = 0; i < 2 * writer.position; i++)
    {
        ByteReader cut = {.data = writer.data, .length = i / 2};
        ByteReader whole = {.data = writer.data, .length = writer.position};

        job_begin(&reading, &job->host);
        assert_int_equal(model_read(&reading, &cut, &copy), STATUS_DAMAGED_VALUE);
        writer.data[i / 2] ^= i % 2 ? 0x01 : 0xC0;
        if (model_read(&reading, &whole, &copy) == STATUS_SUCCESS)
        {
            assert_success(&reading, model_estimates(&reading, &copy, &estimates));
            assert_success(&reading,
                           model_predict(&reading, &copy, &(PixelGrid){5, 4, 0, 80, 20, 20, NULL},
                                         true, &raster));
        }
        writer.data[i / 2] ^= i % 2 ? 0x01 : 0xC0;
        job_end(&reading);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(fits_are_within_a_hundredth_of_a_standard_error),
        JOB_TEST(a_tight_peak_gives_the_normal_density),
        JOB_TEST(a_small_disc_gets_its_count_over_its_area),
        JOB_TEST(a_power_law_may_be_infinite_on_the_boundary),
        JOB_TEST(points_on_a_line_leave_no_maximum),
        JOB_TEST(fits_are_reproducible),
        JOB_TEST(damaged_models_are_refused_or_safe),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
