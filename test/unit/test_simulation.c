/* Generators against their theory. Every tolerance is MAX_ERRORS standard errors. */
#include "core/model/poisson/poisson.h"
#include "core/model/simulate.h"
#include "core/raster/coverage.h"
#include "core/simulate/cells.h"
#include "core/simulate/cluster.h"
#include "core/simulate/inhibition.h"
#include "core/simulate/log_gaussian.h"
#include "core/simulate/perturb.h"
#include "support/fixtures.h"

/* Exceeded by chance once in 150,000 checks. */
#define MAX_ERRORS 4.5

typedef struct Tally
{
    double count, sum, squares;
} Tally;

static void
tally_add(Tally *tally, double value)
{
    *tally = (Tally){tally->count + 1, tally->sum + value, tally->squares + value * value};
}

static double
tally_error(Tally tally)
{
    return sqrt((tally.squares / tally.count - square(tally.sum / tally.count)) /
                (tally.count - 1));
}

/* The test must also be able to see an error of a third. */
#define assert_mean(tally, expected)                                                               \
    do                                                                                             \
    {                                                                                              \
        assert_close((tally).sum / (tally).count, expected, MAX_ERRORS * tally_error(tally));      \
        assert_true(MAX_ERRORS *tally_error(tally) <= (expected) / 3.0);                           \
    } while (0)

static Sampler
sampler_of(Job *job, const Region *region)
{
    Sampler sampler;

    assert_success(job, sampler_build(job, region, &sampler));
    return sampler;
}

/* Three plots of area 2 in a box of area 10^12, and a slanted corridor of area 1. */
#define SCATTERED "0 0, 2 0, 2 1, 0 1; 1e6 0, 1000002 0, 1e6 2; 0 1e6, 1 1e6, 1 1000002, 0 1000002"
#define CORRIDOR "0 0, 0.001 0, 1000.001 1000, 1000 1000"

static double
closest_pair(const Pattern *pattern)
{
    const Points *p = &pattern->points;
    double least = INFINITY;

    for (size_t i = 0; i < p->count; i++)
        for (size_t j = i + 1; j < p->count && p->x[j] - p->x[i] < least; j++)
            least = fmin(least, hypot(p->x[j] - p->x[i], p->y[j] - p->y[i]));
    return least;
}

/* An unbiased estimate of intensity² K(r) in a rectangle, with translation weights. */
static double
pair_density(const Pattern *pattern, double r)
{
    const Points *p = &pattern->points;
    Box box = pattern->region->box;
    double sum = 0;

    for (size_t i = 0; i < p->count; i++)
        for (size_t j = i + 1; j < p->count && p->x[j] - p->x[i] <= r; j++)
        {
            double dx = p->x[j] - p->x[i], dy = fabs(p->y[j] - p->y[i]);

            if (dx * dx + dy * dy <= r * r)
                sum += 2 / ((width_of(box) - dx) * (height_of(box) - dy));
        }
    return sum;
}

/* ---- Streams and uniform points ---- */

static void
streams_are_uncorrelated(void **state)
{
    Tally products[4] = {0};

    (void) state;
    for (uint64_t i = 0; i < 100000; i++)
    {
        Random stream = random_stream(i, "a"), parent = random_stream(7, "a");
        Random others[] = {random_stream(i + 1, "a"), random_stream(i, "b"),
                           random_substream(&stream, 0)};
        Random siblings[] = {random_substream(&parent, i), random_substream(&parent, i + 1)};
        double first = random_uniform(&stream);

        for (size_t j = 0; j < COUNT_OF(others); j++)
            tally_add(&products[j], first * random_uniform(&others[j]));
        tally_add(&products[3], random_uniform(&siblings[0]) * random_uniform(&siblings[1]));
    }
    for (size_t j = 0; j < COUNT_OF(products); j++)
        assert_mean(products[j], 0.25);
}

#define SIDE ((size_t) 12)

/* Pearson's statistic over a grid, each cell expecting its share of the region. */
static void
assert_uniform(Job *job, const Pattern *pattern)
{
    const Region *region = pattern->region;
    Box box = region->box;
    PixelGrid grid = {SIDE, SIDE, box.xmin, box.ymax, width_of(box) / SIDE, height_of(box) / SIDE,
                      NULL};
    double shares[SIDE * SIDE], counts[SIDE * SIDE] = {0}, statistic = 0, freedom = -1;

    assert_success(job, region_cell_shares(job, region, &grid, shares));
    for (size_t i = 0; i < pattern->points.count; i++)
        counts[(size_t) ((box.ymax - pattern->points.y[i]) / grid.pixel_height) * SIDE +
               (size_t) ((pattern->points.x[i] - box.xmin) / grid.pixel_width)]++;
    for (size_t i = 0; i < SIDE * SIDE; i++)
    {
        double expected =
            shares[i] * grid.pixel_width * grid.pixel_height * pattern_intensity(pattern);

        if (expected > 5)
        {
            statistic += square(counts[i] - expected) / expected;
            freedom++;
        }
    }
    assert_true(freedom >= 2);
    assert_close(statistic, freedom, MAX_ERRORS * sqrt(2 * freedom));
}

static void
uniform_points_are_uniform_in_any_region(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    Pattern pattern;

    for (size_t i = 0; i < TEST_REGION_COUNT + 4; i++)
    {
        const Region *region =
            i < TEST_REGION_COUNT
                ? test_region(job, i)
                : region_of_text(job, i % 2 ? SCATTERED : CORRIDOR, 0, i % 4 < 2 ? 0 : 9e6);
        Sampler sampler = sampler_of(job, region);

        assert_close(sampler_weight(&sampler), region->area, 1e-6 * region->area);
        assert_success(job, simulate_uniform(job, &sampler, 100000, &random, &pattern));
        assert_int_equal(pattern.points.count, 100000);
        assert_uniform(job, &pattern);
    }
}

static void
poisson_counts_have_the_mean_and_variance_of_their_law(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    Sampler sampler = sampler_of(job, test_region(job, SHAPE_WITH_HOLES));
    double intensity = 30 / sampler.region->area;
    Tally counts[2] = {0}, deviations[2] = {0};
    Pattern made[2];

    for (int i = 0; i < 4000; i++)
    {
        assert_success(job, simulate_poisson(job, &sampler, intensity, &random, &made[0]));
        assert_success(job, simulate_mixed_poisson(job, &sampler, intensity, 3, &random, &made[1]));
        for (int j = 0; j < 2; j++)
        {
            tally_add(&counts[j], (double) made[j].points.count);
            tally_add(&deviations[j], square(made[j].points.count - 30.0));
        }
    }
    assert_mean(counts[0], 30);
    assert_mean(deviations[0], 30);
    assert_mean(counts[1], 30);
    assert_mean(deviations[1], 30 + 30 * 30 / 3.0);
}

/* ---- Clusters ---- */

/* The probability that two siblings are within r, in units of the scale. */
static double
sibling_share(Dispersal dispersal, double r)
{
    double z = fmin(r / 2, 1), root = sqrt(1 - z * z), bessel = 0;

    switch (dispersal)
    {
        case DISPERSAL_GAUSSIAN:
            return 1 - exp(-r * r / 4);
        case DISPERSAL_DISC:
            return 2 +
                   ((8 * z * z - 4) * acos(z) - 2 * asin(z) + 4 * z * pow(root, 3) - 6 * z * root) /
                       M_PI;
        case DISPERSAL_CAUCHY:
            return 1 - 1 / sqrt(1 + r * r / 4);
        case DISPERSAL_EXPONENTIAL: /* 1 - r³ K_3(r) / 8 */
            for (int i = 0; i < 2000; i++)
                bessel += exp(-r * cosh((i + 0.5) / 100)) * cosh(3 * (i + 0.5) / 100) / 100;
            return 1 - pow(r, 3) * bessel / 8;
        default:
            return r >= 1;
    }
}

static void
assert_cluster_theory(Job *job, ClusterProcess process, double r, int repeats)
{
    Random random = random_stream(4 * process.dispersal + process.brood, __func__);
    Sampler sampler = sampler_of(job, test_region(job, SHAPE_COUNT + SHAPE_RECTANGLE));
    double mu = process.mu, intensity = process.kappa * mu;
    double sibling_pairs[] = {[BROOD_POISSON] = mu * mu,
                              [BROOD_FIXED] = mu * (mu - 1),
                              [BROOD_GEOMETRIC] = 2 * mu * mu,
                              [BROOD_ONE_OR_TWO] = 2 * (mu - 1)};
    Tally counts = {0}, pairs = {0};
    Pattern pattern;

    for (int i = 0; i < repeats; i++)
    {
        assert_success(job, simulate_cluster(job, &sampler, &process, &random, &pattern));
        tally_add(&counts, pattern_intensity(&pattern));
        tally_add(&pairs, pair_density(&pattern, r));
    }
    assert_mean(counts, intensity);
    assert_mean(pairs, square(intensity) * M_PI * r * r +
                           process.kappa * sibling_pairs[process.brood] *
                               sibling_share(process.dispersal, r / process.scale));
}

static void
clusters_have_their_intensity_and_k_function(void **state)
{
    for (Dispersal kernel = DISPERSAL_GAUSSIAN; kernel < DISPERSAL_PAIR; kernel++)
    {
        for (Brood law = BROOD_POISSON; law < BROOD_ONE_OR_TWO; law++)
            assert_cluster_theory(*state, (ClusterProcess){0.001, 5, 6, kernel, law}, 6, 1500);
        assert_cluster_theory(*state, (ClusterProcess){2e-6, 150, 1000, kernel, BROOD_POISSON}, 30,
                              3000);
    }
    for (int r = 9; r <= 11; r += 2)
        assert_cluster_theory(
            *state, (ClusterProcess){0.003, 10, 1.4, DISPERSAL_PAIR, BROOD_ONE_OR_TWO}, r, 3000);
}

/* ---- All stationary generators, in all regions ---- */

#define GENERATOR_COUNT 10

/* Gives the intensity in theory. Lengths are in this unit. */
static double
generate(Job *job, size_t number, const Sampler *sampler, double unit, Random *random, Pattern *out)
{
    double kappa = 1 / square(unit), disc = M_PI * square(0.6 * unit);

    if (number < 5)
    {
        ClusterProcess process = {kappa / 2, unit, 2, number,
                                  number == DISPERSAL_PAIR ? BROOD_ONE_OR_TWO : BROOD_POISSON};

        assert_success(job, simulate_cluster(job, sampler, &process, random, out));
        return kappa;
    }
    if (number < 8)
    {
        assert_success(job, simulate_cells(job, sampler->region, unit, number - 5, random, out));
        return kappa;
    }
    assert_success(job, simulate_matern_inhibition(job, sampler->region, kappa, 0.6 * unit,
                                                   number - 7, random, out));
    assert_true(closest_pair(out) >= 0.6 * unit);
    return number - 7 == MATERN_I ? kappa * exp(-kappa * disc) : (1 - exp(-kappa * disc)) / disc;
}

/* Without the parents and rivals outside, the intensity would be far off in regions so small. */
static void
stationary_generators_have_their_intensity_in_any_region(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    Pattern pattern;

    for (size_t i = 0; i <= TEST_REGION_COUNT; i++)
    {
        bool scattered = i == TEST_REGION_COUNT;
        Sampler sampler =
            sampler_of(job, scattered ? region_of_text(job, SCATTERED, 0, 0) : test_region(job, i));

        for (size_t number = 0; number < GENERATOR_COUNT; number++)
        {
            Tally counts = {0};
            double theory = 0;

            for (int repeat = 0; repeat < 300; repeat++)
            {
                theory = generate(job, number, &sampler, scattered ? 0.6 : 17, &random, &pattern);
                tally_add(&counts, pattern_intensity(&pattern));
            }
            assert_mean(counts, theory);
        }
    }
}

static void
the_cell_process_has_the_poisson_k_function(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    const Region *region = test_region(job, SHAPE_RECTANGLE);
    Tally pairs = {0};
    Pattern pattern;

    for (int i = 0; i < 2000; i++)
    {
        assert_success(job,
                       simulate_cells(job, region, 7, CELLS_BADDELEY_SILVERMAN, &random, &pattern));
        tally_add(&pairs, pair_density(&pattern, 4));
    }
    assert_mean(pairs, M_PI * 16 / pow(7, 4));
}

/* ---- Sequential inhibition ---- */

static void
sequential_inhibition_leaves_no_room(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    Pattern full;

    for (size_t i = 0; i < TEST_REGION_COUNT + 2; i++)
    {
        const Region *region = i < TEST_REGION_COUNT
                                   ? test_region(job, i)
                                   : region_of_text(job, i % 2 ? SCATTERED : CORRIDOR, 0, 0);
        Sampler sampler = sampler_of(job, region);

        assert_success(
            job, simulate_sequential_inhibition(job, &sampler, 6, UNTIL_FULL, &random, &full));
        assert_true(closest_pair(&full) >= 6);
        for (int probe = 0; probe < 20000; probe++)
        {
            double x, y, nearest = INFINITY;

            (void) sampler_draw(&sampler, &random, &x, &y);
            for (size_t j = 0; j < full.points.count; j++)
                nearest =
                    smaller(nearest, square(full.points.x[j] - x) + square(full.points.y[j] - y));
            assert_true(nearest < 36);
        }
    }
}

/* Discs jam at a coverage of 0.54707, and cars along a street at Rényi's constant, 0.74760. */
static void
sequential_inhibition_jams_at_the_known_coverage(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    Sampler plot = sampler_of(job, test_region(job, SHAPE_RECTANGLE));
    Sampler street = sampler_of(job, region_of_text(job, CORRIDOR, 0, 0));
    Tally discs = {0}, cars = {0};
    Pattern full;

    for (int i = 0; i < 40; i++)
    {
        double inner = 0;

        assert_success(job,
                       simulate_sequential_inhibition(job, &plot, 2, UNTIL_FULL, &random, &full));
        for (size_t j = 0; j < full.points.count; j++)
            inner += box_covers((Box){10, 10, 90, 70}, full.points.x[j], full.points.y[j]);
        tally_add(&discs, inner * M_PI / (80 * 60));
        assert_success(job,
                       simulate_sequential_inhibition(job, &street, 1, UNTIL_FULL, &random, &full));
        tally_add(&cars, (double) full.points.count);
    }
    assert_mean(discs, 0.54707);
    assert_mean(cars, 0.74760 * (1000 * M_SQRT2 + 2) - 1);
}

/* ---- Fitted models ---- */

static Pattern
normal_cloud(Job *job, const Region *region, double along, double across)
{
    Random random = random_stream(1, __func__);
    double x[400], y[400];

    for (size_t i = 0; i < COUNT_OF(x); i++)
    {
        Vector z = draw_displacement(DISPERSAL_GAUSSIAN, 1, &random);

        x[i] = region->box.xmin + 45 + along * z.u + across * z.v;
        y[i] = region->box.ymin + 15 + along * z.u - across * z.v;
    }
    return pattern_of_points(job, region, x, y, COUNT_OF(x));
}

static double
constant(double x, double y)
{
    return 1 + 0 * (x + y);
}

static double
off_ridge(double x, double y)
{
    return square(x - y - 30);
}

static double
in_spot(double x, double y)
{
    return square(x - 45) + square(y - 15) < 0.01;
}

static double
near_edge(double x, double y)
{
    return 5 - log(x) + 0 * y;
}

typedef double (*Score)(double x, double y);

static double
total_score(const Pattern *pattern, Score score)
{
    Box box = pattern->region->box;
    double sum = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
        sum += score(pattern->points.x[i] - box.xmin, pattern->points.y[i] - box.ymin);
    return sum;
}

/* At the likelihood's maximum, the expected sum of any term over the points is the observed one. */
static void
assert_matches_data(Job *job, const Pattern *data, const char *formula, Score term)
{
    Random random = random_stream(1, formula);
    Tally counts = {0}, scores = {0};
    const Model *model;
    ModelSimulator simulator;
    Pattern pattern;

    assert_success(job, model_fit(job, data, formula, (Covariates){0}, &model));
    assert_success(job, model_simulator_build(job, model, data->region, &simulator));
    assert_true(sampler_weight(&simulator.trend.sampler) < 10.0 * data->points.count);
    for (int i = 0; i < 150; i++)
    {
        assert_success(job, model_simulate(job, &simulator, &random, &pattern));
        tally_add(&counts, (double) pattern.points.count);
        tally_add(&scores, total_score(&pattern, term));
    }
    assert_mean(counts, (double) data->points.count);
    assert_mean(scores, total_score(data, term));
}

static void
fitted_models_reproduce_their_sufficient_statistics(void **state)
{
    Job *job = *state;
    const Region *plot = test_region(job, SHAPE_RECTANGLE);
    Pattern spot = normal_cloud(job, plot, 0.04, 0.04), ridge = normal_cloud(job, plot, 3, 0.1);
    double x[400], y[400];
    uint64_t seed = 1;

    for (size_t i = 0; i < TEST_REGION_COUNT; i++)
    {
        Pattern peak = normal_cloud(job, test_region(job, i), 0.001, 0.002);
        Pattern lumps = clustered_pattern(job, peak.region, 300, i);

        assert_matches_data(job, &peak, "polynom(x, y, 2)", off_ridge);
        assert_matches_data(job, &lumps, "polynom(x, y, 3)", off_ridge);
    }
    assert_matches_data(job, &ridge, "polynom(x, y, 2)", off_ridge);
    assert_matches_data(job, &spot, "I((x - 45)^2 + (y - 15)^2 < 0.01)", in_spot);
    for (size_t i = 0; i < COUNT_OF(x); i++)
    {
        x[i] = 100 * square(test_random(&seed));
        y[i] = 80 * test_random(&seed);
    }

    Pattern edge = pattern_of_points(job, plot, x, y, COUNT_OF(x));

    assert_matches_data(job, &edge, "log(x)", near_edge);
    assert_matches_data(job, &edge, "1", constant);
    assert_matches_data(job, &edge, "abs(y - 40) + I(1 / (x + 1)) + offset(-sqrt(x) / 9)",
                        constant);
    assert_matches_data(job, &edge, "I(x > y | !(y <= 70)) + I(x >= 9 & y != 3) + exp(-x)",
                        constant);
}

static void
a_bound_that_is_too_low_is_an_error(void **state)
{
    Job *job = *state;
    Pattern data = uniform_pattern(job, test_region(job, SHAPE_RECTANGLE), 100, 1), pattern;
    Random random = random_stream(1, __func__);
    const Model *model;
    ModelSimulator simulator;

    assert_success(job, model_fit(job, &data, "x", (Covariates){0}, &model));
    assert_success(job, model_simulator_build(job, model, data.region, &simulator));
    for (size_t i = 0; i < simulator.trend.sampler.count; i++)
        simulator.trend.ceilings[i] /= 10;
    assert_int_equal(model_simulate(job, &simulator, &random, &pattern), STATUS_UNSUPPORTED);
}

/* ---- Jitter and threads ---- */

static void
jitter_is_uniform_in_the_part_of_the_disc_in_the_region(void **state)
{
    Job *job = *state;
    Random random = random_stream(1, __func__);
    const Region *corridor = region_of_text(job, CORRIDOR, 0, 0);
    static const double origin[4000];
    Pattern moved;

    /* From a corner, the mean distance is 2/3 of the radius in a wedge and half of it in a strip.
     */
    for (size_t i = 0; i < 2; i++)
    {
        Pattern corner = pattern_of_points(job, i ? corridor : test_region(job, SHAPE_CONCAVE),
                                           origin, origin, COUNT_OF(origin));
        Tally distances = {0};

        assert_success(job, pattern_jitter(job, &corner, 6, &random, &moved));
        assert_int_equal(moved.points.count, COUNT_OF(origin));
        for (size_t j = 0; j < moved.points.count; j++)
            tally_add(&distances, hypot(moved.points.x[j], moved.points.y[j]));
        assert_mean(distances, i ? 3 : 4);
    }
}

static void
sum_up_large_patterns(Job *job, const void *sampler, double *sums)
{
    Random random = random_stream(1, __func__);
    Pattern made[4];

    assert_success(job, simulate_uniform(job, sampler, 70000, &random, &made[0]));
    assert_success(job, pattern_jitter(job, &made[0], 1, &random, &made[1]));
    (void) generate(job, 0, sampler, 0.5, &random, &made[2]);
    (void) generate(job, GENERATOR_COUNT - 1, sampler, 0.4, &random, &made[3]);
    for (size_t i = 0; i < COUNT_OF(made); i++)
        sums[i] = total_score(&made[i], off_ridge);
}

/* ---- Log-Gaussian Cox processes ---- */

/* At half the scale; the last two are the overlaps of unit balls and of unit discs. */
static void
correlations_have_their_formulas(void **state)
{
    const double expected[] = {exp(-0.5), exp(-0.25), 5.0 / 16, 2.0 / 3 - sqrt(3) / (2 * M_PI)};

    (void) state;
    for (CorrelationFamily family = 0; family < COUNT_OF(expected); family++)
    {
        Correlation correlation = {family, 6, NAN};

        assert_close(correlation_at(correlation, 3), expected[family], 1e-15);
        assert_close(correlation_at(correlation, correlation_reach(correlation)), 0, 1e-6);
    }
}

/* The second scale is wider than the box, so the first torus has negative eigenvalues. */
static void
gaussian_fields_have_their_covariance(void **state)
{
    const size_t lags[][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 3}, {12, 0}, {12, 4}};
    Random random = random_stream(1, "field");
    Job *job = *state;

    for (size_t trial = 0; trial < 8; trial++)
    {
        Correlation correlation = {trial % 4, trial < 4 ? 1.5 : trial == 4 ? 5 : 14, NAN};
        Tally gaps[COUNT_OF(lags)] = {0};
        GaussianField field;
        double z[13 * 5];

        assert_success(job, gaussian_field_build(job, (Box){0, 0, 11, 3}, 1, correlation, &field));
        assert_int_equal(field.columns * field.rows, COUNT_OF(z));
        for (size_t run = 0; run < 800; run++)
        {
            assert_success(job, gaussian_field_draw(job, &field, &random, z));
            tally_add(&gaps[0], square(z[0]));
            for (size_t i = 1; i < COUNT_OF(lags); i++)
                tally_add(&gaps[i], square(z[0] - z[lags[i][0] + 13 * lags[i][1]]) / 2);
        }
        assert_mean(gaps[0], 1);
        for (size_t i = 1; i < COUNT_OF(lags); i++)
            assert_mean(gaps[i], 1 - correlation_at(correlation, hypot(lags[i][0], lags[i][1])));
    }
}

static void
cox_processes_have_their_intensity_and_k_function(void **state)
{
    const Correlation correlations[] = {{CORRELATION_EXPONENTIAL, 15, NAN},
                                        {CORRELATION_GAUSSIAN, 8, NAN},
                                        {CORRELATION_SPHERICAL, 25, NAN},
                                        {CORRELATION_CIRCULAR, 1e5, NAN}};
    const double intensity = 0.03, variance = 0.6, radii[] = {1, 4, 16};
    Random random = random_stream(1, "cox");
    Job *job = *state;

    for (size_t trial = 0; trial < COUNT_OF(correlations) + TEST_REGION_COUNT; trial++)
    {
        bool with_pairs = trial < COUNT_OF(correlations);
        const Region *region = test_region(job, with_pairs ? 0 : trial - COUNT_OF(correlations));
        Correlation correlation = correlations[with_pairs ? trial : 1];
        Tally count = {0}, pairs[COUNT_OF(radii)] = {0};
        LogGaussian process;
        Canopy mean;
        Pattern pattern;

        assert_success(job, canopy_of_constant(job, region, intensity, &mean));
        assert_success(job, log_gaussian_build(job, &mean, correlation.scale > 100 ? 0.2 : variance,
                                               correlation, &process));
        for (size_t run = 0; run < (correlation.scale > 100 ? 1200 : with_pairs ? 400 : 40); run++)
        {
            assert_success(job, simulate_log_gaussian(job, &process, &random, &pattern));
            tally_add(&count, pattern.points.count);
            for (size_t i = 0; with_pairs && i < COUNT_OF(radii); i++)
                tally_add(&pairs[i], pair_density(&pattern, radii[i]) / square(intensity));
        }
        assert_mean(count, intensity * region->area);
        for (size_t i = 0; with_pairs && i < COUNT_OF(radii); i++)
        {
            double step = radii[i] / 1000, k = 0;

            for (size_t j = 0; j < 1000; j++)
                k += 2 * M_PI * (j + 0.5) * square(step) *
                     exp(process.variance * correlation_at(correlation, (j + 0.5) * step));
            assert_mean(pairs[i], k);
        }
    }
}

static void
sum_up_cox_pattern(Job *job, const void *region, double *output)
{
    Random random = random_stream(1, "cox");
    LogGaussian process;
    Canopy mean;
    Pattern pattern;

    assert_success(job, canopy_of_constant(job, region, 0.1, &mean));
    assert_success(job,
                   log_gaussian_build(job, &mean, 1, (Correlation){CORRELATION_EXPONENTIAL, 4, NAN},
                                      &process));
    assert_success(job, simulate_log_gaussian(job, &process, &random, &pattern));
    *output = 0;
    for (size_t i = 0; i < pattern.points.count; i++)
        *output += pattern.points.x[i];
}

static void
simulations_are_reproducible(void **state)
{
    Sampler sampler = sampler_of(*state, test_region(*state, SHAPE_MULTIPOLYGON));

    assert_reproducible(*state, sum_up_large_patterns, &sampler, 4);
    assert_reproducible(*state, sum_up_cox_pattern, sampler.region, 1);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(streams_are_uncorrelated),
        JOB_TEST(uniform_points_are_uniform_in_any_region),
        JOB_TEST(poisson_counts_have_the_mean_and_variance_of_their_law),
        JOB_TEST(clusters_have_their_intensity_and_k_function),
        JOB_TEST(stationary_generators_have_their_intensity_in_any_region),
        JOB_TEST(the_cell_process_has_the_poisson_k_function),
        JOB_TEST(sequential_inhibition_leaves_no_room),
        JOB_TEST(sequential_inhibition_jams_at_the_known_coverage),
        JOB_TEST(fitted_models_reproduce_their_sufficient_statistics),
        JOB_TEST(a_bound_that_is_too_low_is_an_error),
        JOB_TEST(jitter_is_uniform_in_the_part_of_the_disc_in_the_region),
        JOB_TEST(correlations_have_their_formulas),
        JOB_TEST(gaussian_fields_have_their_covariance),
        JOB_TEST(cox_processes_have_their_intensity_and_k_function),
        JOB_TEST(simulations_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
