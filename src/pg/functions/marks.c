/* Types and marks from place to place: risk, segregation, smoothed marks and neighbourhoods. */
#include "pg/types/pattern.h"

#include "core/intensity/map_warnings.h"
#include "core/summary/neighbourhood.h"
#include "core/testing/segregation.h"
#include "pg/runtime/test_result.h"
#include "pg/types/spatial.h"

/* Without its grid. */
static PixelSmoothing
arg_smoothing(Call *call)
{
    double least = arg_declared(call, "min_points") ? arg_finite(call, "min_points", NAN) : NAN;

    if (least < 0)
        raise_invalid(errmsg("min_points must be 0 or more, not %g", least));
    return (PixelSmoothing){.sigma = arg_positive(call, "sigma", NAN), .min_points = least};
}

/* ---- Types ---- */

/* False for a NULL pattern, and if there are no cases or no controls. */
static bool
arg_case_control(Call *call, CaseControl *study)
{
    const Pattern *pattern = arg_pattern(call, "pattern");

    if (pattern == NULL)
        return false;
    arg_require(call, "type");
    call_check(call, split_cases(call->job, pattern, arg_text(call, "type", NULL),
                                 arg_text(call, "control", NULL), study));
    return has_both_groups(study);
}

SQL_FUNCTION(pp_relative_risk)
{
    PixelSmoothing smoothing = arg_smoothing(call);
    RiskScale scale = arg_word(call, "scale", risk_scale_words, RISK_PROBABILITY);
    MonteCarlo simulations = arg_optional_simulations(call, "pp_relative_risk");
    CaseControl study;
    Raster raster;

    if (!arg_case_control(call, &study))
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, study.both.region);

    smoothing.grid = &grid;
    call_check(call, raster_allocate(call->job, pattern_srid(&study.both), &grid,
                                     simulations.count > 0 ? 2 : 1, &raster));
    if (isnan(smoothing.sigma))
        call_check(call, risk_bandwidth(call->job, &study, &smoothing.sigma));
    if (isnan(smoothing.sigma))
        return return_null(call);
    if (simulations.count > 0)
        call_check(call,
                   risk_p_values(call->job, &study, smoothing, &simulations, raster.bands[1]));
    call_check(call, relative_risk(call->job, &study, smoothing, scale, &raster));
    call_check(call, warn_of_decisive_stack(
                         call->job, &study.cases,
                         &(DensityOptions){KERNEL_GAUSSIAN, smoothing.sigma, .sigma_y = NAN},
                         &(Raster){.grid = grid}));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_risk_bandwidth)
{
    CaseControl study;
    double sigma = NAN;

    if (arg_case_control(call, &study))
        call_check(call, risk_bandwidth(call->job, &study, &sigma));
    return float_or_null(call, sigma);
}

SQL_FUNCTION(pp_segregation_test)
{
    SegregationRequest request = {
        .sigma = arg_positive(call, "sigma", NAN),
        .type = arg_text(call, "type", NULL),
        .control = arg_text(call, "control", NULL),
        .simulations = {arg_integer(call, "nsim", 1, MAX_SIMULATIONS, 99),
                        arg_random(call, "pp_segregation_test")},
    };
    const Pattern *pattern = arg_pattern(call, "pattern");
    TestResult result;

    if (request.control != NULL && request.type == NULL)
        raise_invalid(errmsg("control cannot be given without type"));
    if (pattern == NULL)
        return return_test_of_null(call, segregation_blank(&request), "pattern");
    call_check(call, segregation_test(call->job, pattern, &request, &result));
    return return_test(call, &result);
}

/* ---- Numeric marks ---- */

SQL_FUNCTION(pp_mark_smooth)
{
    static const Word statistics[] = {{"mean", false}, {"variance", true}, {NULL, 0}};
    PixelSmoothing smoothing = arg_smoothing(call);
    bool variance = arg_word(call, "statistic", statistics, false);
    Pattern marked;
    Raster raster;

    if (!arg_marked_pattern(call, &marked))
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, marked.region);

    smoothing.grid = &grid;
    call_check(call, smooth_marks(call->job, &marked, smoothing, variance, &raster));
    return raster.band_count > 0 ? return_raster(call, &raster) : return_null(call);
}

SQL_FUNCTION(pp_mark_bandwidth)
{
    Pattern marked;
    double sigma = NAN;

    if (arg_marked_pattern(call, &marked))
        call_check(call, mark_bandwidth(call->job, &marked, &sigma));
    return float_or_null(call, sigma);
}

SQL_FUNCTION(pp_nn_correlation)
{
    NearestCorrelation result = {NAN, NAN, NAN, 0};
    Pattern marked;
    bool given = arg_marked_pattern(call, &marked);

    if (given)
        call_check(call, nearest_correlation(call->job, &marked, &result));

    Rows *rows = rows_begin(call);

    row_float(rows, result.unnormalised);
    row_float(rows, result.normalised);
    row_float(rows, result.correlation);
    if (given)
        row_integer(rows, (int64) result.count);
    row_end(rows);
    return rows_end(rows);
}

/* ---- Neighbourhoods ---- */

static void
write_tallies(Rows *rows, const Neighbourhoods *neighbourhoods, int64 id, const Tally *tallies)
{
    const Labels *labels = &neighbourhoods->pattern->labels;

    for (size_t type = 0; type < neighbourhoods->width; type++)
    {
        const Tally *tally = &tallies[type];

        row_integer(rows, id);
        row_text(rows, labels->count > 0 ? labels->names[type] : NULL);
        row_integer(rows, tally->count);
        if (tally->marked > 0)
        {
            row_float(rows,
                      tally->least < tally->greatest ? tally->sum / tally->marked : tally->least);
            row_float(rows, tally->least);
            row_float(rows, tally->greatest);
        }
        row_end(rows);
    }
}

SQL_FUNCTION(pp_neighbourhood)
{
    double radius = arg_positive(call, "radius", INFINITY);
    size_t k = arg_integer(call, "k", 1, MAX_NEIGHBOURS, 0);
    const Pattern *pattern = arg_pattern(call, "pattern");
    Neighbourhoods neighbourhoods;
    uint32_t *positions = NULL;
    Tally *tallies;

    if (isinf(radius) && k == 0)
        raise_invalid(errmsg("a neighbourhood needs a radius or k"),
                      errhint("For the five nearest points, give k => 5."));
    if (pattern == NULL)
        return return_no_rows(call);

    Pattern typed = *pattern;

    if (pattern->labels.count > 0)
        call_check(call, pattern_with_types(call->job, pattern, &typed, &positions));
    check_row_count((double) typed.points.count * typed.labels.count,
                    "There is a row for each point and type. Merge rare types, or take a subset.");
    call_check(call, neighbourhoods_build(call->job, &typed, radius, k, &neighbourhoods));
    call_check(call, ALLOCATE(call->job, tallies, neighbourhoods.run * neighbourhoods.width));

    Rows *rows = rows_begin(call);

    for (size_t first = 0; first < typed.points.count; first += neighbourhoods.run)
    {
        size_t count = size_min(neighbourhoods.run, typed.points.count - first);

        if (count < typed.points.count)
            job_set_rounds(call->job, first, typed.points.count - first);
        call_check(call, tally_neighbours(call->job, &neighbourhoods, first, count, tallies));
        for (size_t i = first; i < first + count; i++)
            write_tallies(rows, &neighbourhoods,
                          pattern_id(pattern, positions != NULL ? positions[i] : i),
                          tallies + (i - first) * neighbourhoods.width);
    }
    return rows_end(rows);
}
