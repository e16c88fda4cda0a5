#include <gsl/gsl_cdf.h>

#include "core/envelope/envelope.h"
#include "core/summary/statistics.h"
#include "support/fixtures.h"

#define CURVES 40
#define DISTANCES 6

static const double distances[DISTANCES] = {0, 1, 2, 3, 4, 5};

/* Coarse values, so that ties are everywhere. The last distance is undefined in one curve. */
static CurveSet
coarse_curves(double *values, uint64_t seed)
{
    for (size_t i = 0; i < (size_t) CURVES * DISTANCES; i++)
        values[i] = floor(test_random(&seed) * (double) (1 + 2 * (i % DISTANCES)));
    values[8 * DISTANCES - 1] = NAN;
    return (CurveSet){.count = DISTANCES, .r = distances, .nsim = CURVES - 1, .values = values};
}

static int
ascending(const void *a, const void *b)
{
    return (*(const double *) a > *(const double *) b) -
           (*(const double *) a < *(const double *) b);
}

static void
sorted_ranks(const double *values, size_t curve, double *ranks)
{
    for (size_t k = 0; k < DISTANCES - 1; k++)
    {
        double here = values[curve * DISTANCES + k], mid_rank = 0.5;

        for (size_t other = 0; other < CURVES; other++)
            mid_rank += (values[other * DISTANCES + k] < here) +
                        0.5 * (values[other * DISTANCES + k] == here);
        ranks[k] = fmin(mid_rank, CURVES + 1 - mid_rank);
    }
    qsort(ranks, DISTANCES - 1, sizeof *ranks, ascending);
}

/* How many curves are at least as extreme in rank as this one. */
static size_t
rank_length_place(const double *values, size_t curve)
{
    double own[DISTANCES - 1], others[DISTANCES - 1];
    size_t place = 0;

    sorted_ranks(values, curve, own);
    for (size_t other = 0; other < CURVES; other++)
    {
        size_t k = 0;

        sorted_ranks(values, other, others);
        while (k < DISTANCES - 2 && own[k] == others[k])
            k++;
        place += others[k] <= own[k];
    }
    return place;
}

static void
extreme_rank_length_follows_its_definition(void **state)
{
    Job *job = *state;
    double values[CURVES * DISTANCES];

    for (uint64_t seed = 0; seed < 20; seed++)
    {
        CurveSet set = coarse_curves(values, seed);
        TestResult result = curve_test_blank(TEST_ERL);
        Band band;

        assert_success(job, curve_test(job, &set, TEST_ERL, &result));
        assert_success(job, band_compute(job, &set, BAND_RANK, 0.8, &band));
        assert_close(result.p_value, (double) rank_length_place(values, 0) / CURVES, 1e-15);
        assert_close(band.p_value[2], result.p_value, 0);
        assert_true(isnan(band.lo[DISTANCES - 1]));
        for (size_t k = 0; k < DISTANCES - 1; k++)
        {
            double lowest = INFINITY, highest = -INFINITY;

            for (size_t curve = 0; curve < CURVES; curve++)
                if (rank_length_place(values, curve) > 32)
                {
                    lowest = fmin(lowest, values[curve * DISTANCES + k]);
                    highest = fmax(highest, values[curve * DISTANCES + k]);
                }
            assert_close(band.lo[k], lowest, 0);
            assert_close(band.hi[k], highest, 0);
        }
    }
}

/* ---- Calibration ---- */

#define TRIALS 1000

typedef struct Calibration
{
    const Region *region;
    const Statistic *statistic;
    NullKind kind;
    CurveTest test;
    bool rejected[TRIALS];
} Calibration;

static Status
run_trial(Job *job, void *context, size_t number, Random *random)
{
    static const char *const names[] = {"a", "b"};
    Calibration *work = context;
    Pattern pattern = uniform_pattern(job, work->region, 40, random_bits(random));
    CurveRequest request = curve_request_default(work->statistic);
    TestResult result = curve_test_blank(work->test);
    uint32_t types[40];
    CurvePlan plan;
    NullModel null;
    CurveSet set;

    request.rmax = 14;
    request.steps = 14;
    request.spacing = work->statistic == &statistic_f ? 5 : NAN;
    if (work->kind == NULL_LABELS || work->kind == NULL_SHIFT)
    {
        TRY(random_permutation(job, random, types, 40));
        for (size_t i = 0; i < 40; i++)
            types[i] %= 2;
        pattern.points.types = types;
        pattern.labels = (Labels){2, names};
        request.from_type = "a";
        request.to_type = "b";
    }
    TRY(curve_plan(job, &pattern, &request, &plan));
    TRY(null_model_of_kind(job, &pattern, work->kind, &request, &null));
    TRY(envelope_simulate(job, &plan, &null, 19, random, &set));
    TRY(curve_test(job, &set, work->test, &result));
    work->rejected[number] = result.p_value <= 0.05;
    return STATUS_SUCCESS;
}

/*
 * The rejections at 5% must lie in the 99.9% binomial interval, or for a conservative test below
 * its upper end.
 */
static void
assert_calibrated(Job *job, Calibration work, bool conservative)
{
    Random random = random_stream(1, work.statistic->name);
    unsigned rejections = 0;

    assert_success(job, run_simulations(job, &random, TRIALS, run_trial, &work));
    for (size_t i = 0; i < TRIALS; i++)
        rejections += work.rejected[i];
    assert_true(gsl_cdf_binomial_Q(rejections - 1, 0.05, TRIALS) > 0.0005 || rejections == 0);
    assert_true(conservative || gsl_cdf_binomial_P(rejections, 0.05, TRIALS) > 0.0005);
}

static void
tests_of_complete_randomness_reject_one_null_pattern_in_twenty(void **state)
{
    const Region *box = test_region(*state, SHAPE_RECTANGLE);
    const Region *holes = test_region(*state, SHAPE_WITH_HOLES);

    for (CurveTest test = TEST_DCLF; test <= TEST_ERL; test++)
    {
        assert_calibrated(*state, (Calibration){holes, &statistic_l, NULL_CSR, test, {0}}, false);
        assert_calibrated(*state, (Calibration){box, &statistic_g, NULL_CSR, test, {0}}, false);
    }
    assert_calibrated(*state, (Calibration){box, &statistic_pcf, NULL_CSR, TEST_ERL, {0}}, false);
    assert_calibrated(*state, (Calibration){box, &statistic_f, NULL_CSR, TEST_DCLF, {0}}, false);
    assert_calibrated(*state, (Calibration){box, &statistic_l, NULL_POISSON, TEST_DCLF, {0}}, true);
}

static void
tests_between_types_reject_one_null_pattern_in_twenty(void **state)
{
    const Region *box = test_region(*state, SHAPE_RECTANGLE);
    const Region *holes = test_region(*state, SHAPE_WITH_HOLES);

    assert_calibrated(*state, (Calibration){holes, &statistic_l, NULL_LABELS, TEST_DCLF, {0}},
                      false);
    assert_calibrated(*state, (Calibration){box, &statistic_l, NULL_SHIFT, TEST_DCLF, {0}}, false);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(extreme_rank_length_follows_its_definition),
        JOB_TEST(tests_of_complete_randomness_reject_one_null_pattern_in_twenty),
        JOB_TEST(tests_between_types_reject_one_null_pattern_in_twenty),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
