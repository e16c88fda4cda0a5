/* Covariance models, variograms and their fits, against their definitions. */
#include "support/fixtures.h"

#include <string.h>

#include "core/surface/variogram_fit.h"

#define BINS 12

static const VariogramOptions usual = {40, BINS, "1", VARIOGRAM_SEMIVARIANCE};

static Pattern
with_wavy_marks(Job *job, Pattern pattern, double wavelength, double noise)
{
    const Box box = pattern.region->box;
    uint64_t seed = 5;
    double *marks;

    assert_success(job, ALLOCATE(job, marks, pattern.points.count));
    for (size_t i = 0; i < pattern.points.count; i++)
        marks[i] = sin((pattern.points.x[i] - box.xmin) * 2 * M_PI / wavelength) +
                   sin((pattern.points.y[i] - box.ymin) * 2 * M_PI / wavelength) +
                   noise * sqrt(12) * (test_random(&seed) - 0.5);
    pattern.points.marks = marks;
    return pattern;
}

/* By the trapezoid rule on K_v(h) = the integral of exp(-h cosh t) cosh(v t) over t > 0. */
static double
matern_by_integral(double h, double smoothness)
{
    double sum = 0;

    for (int i = 0; i < 2000; i++)
        sum += (i == 0 ? 0.005 : 0.01) * exp(-h * cosh(i * 0.01)) * cosh(smoothness * i * 0.01);
    return 2 * pow(h / 2, smoothness) * sum / tgamma(smoothness);
}

static void
matern_correlations_are_the_bessel_integral(void **state)
{
    static const double orders[] = {0.05, 0.3, 0.5, 1, 1.5, 2.5, 3.2, 7.5, 19.5, 20};
    static const double distances[] = {0.002, 0.1, 1, 3.9, 4.1, 9, 30, 80, 700};
    double values[COUNT_OF(distances)];

    for (size_t k = 0; k < COUNT_OF(orders); k++)
    {
        Correlation matern = {CORRELATION_MATERN, 2, orders[k]};

        correlation_fill(job_cpu(*state), matern, distances, COUNT_OF(distances), values);
        for (size_t i = 0; i < COUNT_OF(distances); i++)
        {
            double expected = matern_by_integral(distances[i] / 2, orders[k]);

            assert_close(values[i] / expected, 1, 1e-11);
            assert_close(correlation_at(matern, distances[i]) / expected, 1, 1e-11);
        }
        for (int power = -320; power <= 300; power += 5)
            assert_close(correlation_at(matern, pow(10, power)), 0.5, 0.5);
        assert_close(correlation_at(matern, 0), 1, 0);
    }
}

static void
arrays_of_any_length_agree_with_single_values(void **state)
{
    (void) state;
    for (const Word *family = all_correlation_words; family->spelling != NULL; family++)
        for (CpuLevel cpu = CPU_PORTABLE; cpu <= cpu_best_level(); cpu++)
            for (size_t count = 0; count < 20; count++)
            {
                Covariance model = {{family->value, 3, 1.5}, 2, 7};
                double values[21];

                for (size_t i = 0; i <= count; i++)
                    values[i] = 0.4 * i;
                covariance_fill(cpu, &model, values, count, values);
                for (size_t i = 0; i < count; i++)
                    assert_close(values[i], covariance_at(&model, 0.4 * i), 1e-13);
                assert_close(values[count], 0.4 * count, 0);
            }
}

static void
generalised_covariances_have_their_formulas(void **state)
{
    (void) state;
    assert_close(correlation_at((Correlation){CORRELATION_POWER, 2, 1.5}, 8), -8, 1e-14);
    assert_close(correlation_at((Correlation){CORRELATION_THIN_PLATE, 2, NAN}, 6), 9 * log(3),
                 1e-14);
    assert_close(correlation_at((Correlation){CORRELATION_THIN_PLATE, 2, NAN}, 0), 0, 0);
}

static void
both_forms_give_a_model_back_exactly(void **state)
{
    Job *job = *state;
    uint64_t seed = 1;

    for (int trial = 0; trial < 140; trial++)
    {
        Covariance model = {{trial % 7, exp(80 * test_random(&seed) - 40), NAN},
                            test_random(&seed),
                            1e9 * test_random(&seed)};
        Covariance parsed, read;
        uint8_t bytes[64];
        ByteWriter writer = {.data = bytes};
        const char *text;

        if (!isnan(correlation_default_smoothness(model.correlation.family)))
            model.correlation.smoothness = 0.1 + test_random(&seed);
        assert_success(job, covariance_to_text(job, &model, &text));
        assert_success(job, covariance_from_text(job, text, &parsed));
        covariance_write(&writer, &parsed);
        assert_success(
            job,
            covariance_read(job, &(ByteReader){.data = bytes, .length = writer.position}, &read));
        assert_int_equal(read.correlation.family, model.correlation.family);
        for (size_t i = 0; i < COVARIANCE_PARAMETERS; i++)
            assert_close(covariance_parameter(&read, i), covariance_parameter(&model, i), 0);
        for (size_t length = 0; length < writer.position; length++)
            assert_int_equal(
                covariance_read(job, &(ByteReader){.data = bytes, .length = length}, &read),
                STATUS_DAMAGED_VALUE);
        bytes[writer.position - 1] = 0xBF; /* the last number becomes negative */
        assert_int_equal(
            covariance_read(job, &(ByteReader){.data = bytes, .length = writer.position}, &read),
            STATUS_DAMAGED_VALUE);
    }
}

static void
brute_variogram(const Points *sites, VariogramKind kind, VariogramBin *bins)
{
    double mean = 0, variance = 0;

    for (size_t i = 0; i < sites->count; i++)
        mean += sites->marks[i] / sites->count;
    for (size_t i = 0; i < sites->count; i++)
        variance += square(sites->marks[i] - mean) / sites->count;
    for (size_t i = 0; i < sites->count; i++)
        for (size_t j = 0; j < i; j++)
        {
            double d = hypot(sites->x[i] - sites->x[j], sites->y[i] - sites->y[j]);
            double a = sites->marks[i] - mean, b = sites->marks[j] - mean;

            if (d > usual.rmax)
                continue;

            VariogramBin *bin = &bins[(size_t) larger(ceil(d / usual.rmax * BINS) - 1, 0)];

            bin->pairs++;
            bin->r += d;
            bin->estimate += kind == VARIOGRAM_SEMIVARIANCE ? square(a - b) / 2 : a * b / variance;
        }
}

static void
variograms_are_the_means_over_all_pairs(void **state)
{
    Job *job = *state;

    for (size_t trial = 0; trial < 4 * TEST_REGION_COUNT; trial++)
    {
        const Region *region = test_region(job, trial / 4);
        Pattern pattern = with_wavy_marks(
            job, (trial & 1 ? clustered_pattern : uniform_pattern)(job, region, 400, trial), 50,
            0.3);
        VariogramOptions options = usual;
        VariogramBin expected[BINS] = {0};
        Variogram found;
        size_t row = 0;

        options.kind = trial & 2 ? VARIOGRAM_CORRELATION : VARIOGRAM_SEMIVARIANCE;
        assert_success(job, variogram_estimate(job, &pattern, &options, &found));
        brute_variogram(&pattern.points, options.kind, expected);
        for (const VariogramBin *bin = expected; bin < expected + BINS; bin++)
        {
            if (bin->pairs == 0)
                continue;
            assert_true(row < found.count);
            assert_close(found.bins[row].pairs, bin->pairs, 0);
            assert_close(found.bins[row].r, bin->r / bin->pairs, 1e-10);
            assert_close(found.bins[row++].estimate, bin->estimate / bin->pairs, 1e-11);
        }
        assert_int_equal(found.count, row);
    }
}

static void
compute_variogram(Job *job, const void *pattern, double *output)
{
    VariogramOptions options = usual;
    Variogram found;

    options.formula = "polynom(x, y, 2)";
    assert_success(job, variogram_estimate(job, pattern, &options, &found));
    assert_int_equal(found.count, BINS);
    for (size_t k = 0; k < BINS; k++)
        output[k] = found.bins[k].estimate;
}

static void
variograms_are_reproducible(void **state)
{
    Job *job = *state;
    Pattern pattern =
        with_wavy_marks(job, uniform_pattern(job, test_region(job, 5), 5000, 1), 50, 1);

    assert_reproducible(job, compute_variogram, &pattern, BINS);
}

static void
a_fit_recovers_an_exact_curve_in_any_units(void **state)
{
    static const double units[] = {1e-9, 1, 1e12}, reaches[] = {3.3, 8, 25};
    Job *job = *state;

    for (int family = 0; family <= CORRELATION_POWER; family++)
        for (size_t trial = 0; trial < 9; trial++)
        {
            double unit = units[trial % 3], smoothness = family >= CORRELATION_MATERN ? 1.2 : NAN;
            Covariance truth = {{family, reaches[trial / 3] * unit, smoothness},
                                2 / unit,
                                0.3 / unit},
                       fit;
            VariogramBin bins[BINS];

            for (size_t k = 0; k < BINS; k++)
                bins[k] = (VariogramBin){(k + 0.6) * unit,
                                         covariance_semivariance(&truth, (k + 0.6) * unit),
                                         10.0 + k, (k + 1) * unit};
            assert_success(
                job, variogram_fit_bins(job, &(Variogram){BINS, bins},
                                        (VariogramModel){family, trial == 4 ? truth.nugget : NAN,
                                                         trial % 4 == 0 ? NAN : smoothness},
                                        &fit));
            assert_close(fit.correlation.smoothness, smoothness, 1e-3);
            for (int r = 0; r < 30; r++)
                assert_close(covariance_semivariance(&fit, r * unit) /
                                 covariance_semivariance(&truth, r * unit),
                             1, 1e-3);
        }
}

/* The waves are far shorter than the first default bin, and have variance 1. */
static void
the_default_fit_sees_short_distances_among_many_sites(void **state)
{
    Job *job = *state;
    Pattern sites = uniform_pattern(job, test_region(job, 4), 200000, 3);
    Pattern waves = with_wavy_marks(job, sites, 3, 0.5);
    Covariance fit;

    assert_success(job, covariance_fit_default(job, &waves, 1, &fit));
    assert_int_equal(job->warning_count, 0);
    assert_true(covariance_semivariance(&fit, 0.1) < 0.5);
    assert_close(covariance_semivariance(&fit, 30), 1.25, 0.25);
}

/* All pairs would be 2e10, and take minutes. */
static void
the_default_fit_of_crowded_noise_is_a_nugget(void **state)
{
    Job *job = *state;
    Pattern noise =
        with_wavy_marks(job, clustered_pattern(job, test_region(job, 0), 200000, 3), INFINITY, 2);
    Covariance fit;

    assert_success(job, covariance_fit_default(job, &noise, 0, &fit));
    assert_close(covariance_semivariance(&fit, 0), 4, 0.2);
    assert_close(covariance_semivariance(&fit, 30), 4, 0.2);
    assert_non_null(strstr(job->warnings[0].text, "pure nugget"));
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(matern_correlations_are_the_bessel_integral),
        JOB_TEST(arrays_of_any_length_agree_with_single_values),
        JOB_TEST(generalised_covariances_have_their_formulas),
        JOB_TEST(both_forms_give_a_model_back_exactly),
        JOB_TEST(variograms_are_the_means_over_all_pairs),
        JOB_TEST(variograms_are_reproducible),
        JOB_TEST(a_fit_recovers_an_exact_curve_in_any_units),
        JOB_TEST(the_default_fit_sees_short_distances_among_many_sites),
        JOB_TEST(the_default_fit_of_crowded_noise_is_a_nugget),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
