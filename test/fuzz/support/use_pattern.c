/* The functions that take a pattern, called as the glue calls them. */
#include "harness.h"

#include "core/diagnostics/covariate_effect.h"
#include "core/envelope/envelope.h"
#include "core/intensity/adaptive.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/density.h"
#include "core/intensity/sharpen.h"
#include "core/model/intensity_source.h"
#include "core/model/named_covariate.h"
#include "core/pattern/lonlat_points.h"
#include "core/pattern/roles.h"
#include "core/pattern/superimpose.h"
#include "core/plot/pattern_plot.h"
#include "core/plot/report.h"
#include "core/raster/distances.h"
#include "core/simulate/perturb.h"
#include "core/simulate/shift.h"
#include "core/summary/all_types.h"
#include "core/summary/clutter.h"
#include "core/summary/local_curves.h"
#include "core/summary/neighbourhood.h"
#include "core/summary/statistics.h"
#include "core/summary/timed_neighbours.h"
#include "core/testing/clark_evans.h"
#include "core/testing/dispersion.h"
#include "core/testing/segregation.h"
#include "core/testing/space_time_test.h"
#include "core/tiles/dirichlet.h"

static MonteCarlo
few_simulations(void)
{
    return (MonteCarlo){3, choices};
}

/* ---- Distances ---- */

static CurveRequest
choose_request(const Pattern *pattern, const Statistic *statistic)
{
    static const KernelIntensity scott = {.sigma = NAN};
    CurveRequest request = curve_request_default(statistic);

    request.steps = 1 + choose(12);
    request.rmax = choose_optional_length(pattern->region);
    if (statistic->options & OPTION_SPACING)
        request.spacing = diagonal_of(pattern->region->box) / 20;
    if (statistic->options & OPTION_INTENSITY)
        request.intensity = intensity_by_kernel(&scott);
    return request;
}

static CurveRequest
choose_any_request(const Pattern *pattern)
{
    static const Statistic *const statistics[] = {&statistic_k,
                                                  &statistic_l,
                                                  &statistic_pcf,
                                                  &statistic_g,
                                                  &statistic_f,
                                                  &statistic_j,
                                                  &statistic_k_inhom,
                                                  &statistic_pcf_inhom,
                                                  &statistic_k_scaled,
                                                  &statistic_k_difference,
                                                  &statistic_mark_connection,
                                                  &statistic_mark_correlation,
                                                  &statistic_k_mark};
    CurveRequest request = choose_request(pattern, ONE_OF(statistics));

    if (request.statistic->subject == SUBJECT_ALL_TYPED ||
        (request.statistic->subject == SUBJECT_CHOSEN_TYPES && choose(3) == 0))
    {
        request.from_type = choose_label(pattern);
        request.to_type = choose_label(pattern);
    }
    return request;
}

static Status
curves(Job *job, const Pattern *pattern)
{
    CurveRequest request = choose_any_request(pattern);
    CurvePlan plan;
    double *estimates;

    request.corrections = choose(2) ? "all" : "best";
    TRY(curve_plan(job, pattern, &request, &plan));
    TRY(ALLOCATE(job, estimates, plan.correction_count * plan.count));
    return curve_estimate(job, &plan, pattern, estimates);
}

static Status
envelope(Job *job, const Pattern *pattern)
{
    CurveRequest request = choose_any_request(pattern);
    TestResult result = curve_test_blank(TEST_DCLF);
    CurvePlan plan;
    NullModel null;
    CurveSet set;
    Band band;

    TRY(curve_plan(job, pattern, &request, &plan));
    TRY(null_model_of_kind(job, pattern, (NullKind) choose(NULL_AUTO + 1), &request, &null));
    TRY(envelope_simulate(job, &plan, &null, 3, &choices, &set));
    TRY(curve_test(job, &set, (CurveTest) choose(TEST_ERL + 1), &result));
    return band_compute(job, &set, (BandKind) choose(BAND_VARIANCE + 1), 0.5, &band);
}

static Status
curves_of_parts(Job *job, const Pattern *pattern)
{
    CurveRequest request = choose_request(pattern, choose(2) ? &statistic_k : &statistic_pcf);
    LocalCurves local;
    double *estimates;

    if (choose(2))
        return estimate_all_types(job, pattern, &request, &(TypeCurves){0});
    TRY(local_curves_plan(job, pattern, &request, &local));

    size_t count = size_min(local.run, pattern->points.count);

    TRY(ALLOCATE(job, estimates, count * local.plan.count));
    return local_curves_estimate(job, &local, 0, count, estimates);
}

static Status
list_neighbours(Job *job, const NeighbourFinder *finder, size_t count)
{
    Neighbour *found;
    double *distances;

    TRY(ALLOCATE(job, found, count * finder->k));
    TRY(ALLOCATE(job, distances, count));
    return find_neighbours(job, finder, 0, count, found, distances);
}

static Status
neighbours(Job *job, const Pattern *pattern)
{
    NeighbourFinder finder;
    PatternSummary summary, *summaries;

    TRY(summarise_pattern(job, pattern, &summary));
    TRY(summarise_types(job, pattern, &summaries));
    TRY(neighbour_finder_build(job, pattern, 1 + choose(4),
                               choose(2) ? choose_label(pattern) : NULL, &finder));
    return list_neighbours(job, &finder, pattern->points.count);
}

static Status
neighbourhoods(Job *job, const Pattern *pattern)
{
    Pattern typed = *pattern;
    Neighbourhoods near;
    Tally *tallies;

    if (pattern->labels.count > 0)
        TRY(pattern_with_types(job, pattern, &typed, NULL));
    TRY(neighbourhoods_build(job, &typed, choose_length(pattern->region), choose(3), &near));

    size_t count = size_min(near.run, typed.points.count);

    TRY(ALLOCATE(job, tallies, count * near.width));
    return tally_neighbours(job, &near, 0, count, tallies);
}

static Status
cells_and_distances(Job *job, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    Dirichlet diagram;
    PixelGrid grid;
    Raster raster;
    Tree tree;

    TRY(dirichlet_begin(job, pattern, &diagram));
    for (size_t i = 0; i < diagram.sites.count; i++)
        TRY(dirichlet_find_cell(job, &diagram, i));
    TRY(tree_build(job, points->x, points->y, points->count, PLACES_PER_LEAF, &tree));
    TRY(choose_grid(job, pattern->region, &grid));
    TRY(raster_allocate(job, 0, &grid, 1, &raster));
    return distance_raster(job, (Target){.points = &tree}, pattern->region, &raster);
}

static Status
space_time(Job *job, const Pattern *pattern)
{
    Period period = pattern->points.period;
    uint64_t length = (uint64_t) period.end - (uint64_t) period.start;
    const uint64_t lags[] = {length / 8, length / 2 + 1};
    const double r[] = {choose_length(pattern->region)};
    SpaceTimeGrid grid = {r, COUNT_OF(r), lags, COUNT_OF(lags)};
    TestResult result = space_time_test_blank();
    MonteCarlo simulations = few_simulations();
    SpaceTimeK *cells;
    TimedFinder timed;

    TRY(estimate_space_time_k(job, pattern, grid, &cells));
    TRY(space_time_test(job, pattern, grid, &simulations, &result));
    if (pattern->points.count == 0)
        return STATUS_SUCCESS;
    TRY(timed_finder_build(job, pattern, 2, NULL, (LagRule){ONE_OF(lags), choose(2)}, &timed));
    TRY(timed_finder_advance(job, &timed));
    return list_neighbours(job, &timed.finder, timed.run_end);
}

/* ---- Intensity ---- */

static Status
density(Job *job, const Pattern *pattern)
{
    DensityOptions options = {.sigma_y = NAN};
    PixelGrid grid;
    double *values;

    options.kernel = (int) choose(KERNEL_MAX_POWER + 2) + KERNEL_GAUSSIAN;
    options.sigma = choose_optional_length(pattern->region);
    options.edge = (DensityEdge) choose(EDGE_NONE + 1);
    TRY(choose_grid(job, pattern->region, &grid));
    TRY(density_raster(job, pattern, &options, &grid, choose(2), &(Raster){0}));
    TRY(ALLOCATE(job, values, pattern->points.count));
    return density_at_points(job, pattern, &options, choose(2), values);
}

static Status
bandwidth(Job *job, const Pattern *pattern)
{
    double sigma;

    return select_bandwidth(job, pattern, (BandwidthMethod) choose(BANDWIDTH_CVL + 1), &sigma);
}

static Status
adaptive_density(Job *job, const Pattern *pattern)
{
    PixelGrid grid;
    Raster raster;

    TRY(choose_grid(job, pattern->region, &grid));
    return choose(2) ? dirichlet_density(job, pattern, &choices, &grid, &raster)
                     : abramson_density(job, pattern, choose_optional_length(pattern->region),
                                        &grid, &raster);
}

static Status
risk(Job *job, const Pattern *pattern)
{
    SegregationRequest request = {NAN, choose(2) ? choose_label(pattern) : NULL, NULL,
                                  few_simulations()};
    TestResult result = segregation_blank(&request);
    CaseControl study;
    PixelGrid grid;
    Raster raster;
    double sigma;

    if (request.type == NULL || choose(2))
        return segregation_test(job, pattern, &request, &result);
    TRY(split_cases(job, pattern, request.type, NULL, &study));
    if (!has_both_groups(&study))
        return STATUS_SUCCESS;
    TRY(risk_bandwidth(job, &study, &sigma));
    if (isnan(sigma))
        return STATUS_SUCCESS;
    TRY(choose_grid(job, pattern->region, &grid));
    TRY(raster_allocate(job, 0, &grid, 1, &raster));
    return relative_risk(job, &study, (PixelSmoothing){sigma, &grid, 0}, RISK_LOG_RATIO, &raster);
}

static Status
features(Job *job, const Pattern *pattern)
{
    double *dx, *dy;

    TRY(separate_clutter(job, pattern, 1 + choose(3), NAN, &(Clutter){0}));
    TRY(ALLOCATE(job, dx, pattern->points.count));
    TRY(ALLOCATE(job, dy, pattern->points.count));
    return sharpening_shifts(job, pattern, choose_length(pattern->region), dx, dy);
}

/* ---- Tests ---- */

static Status
quadrats(Job *job, const Pattern *pattern)
{
    QuadratTest test = {.simulations = {3 * choose(2), choices}, .conditional = true};
    TestResult result = quadrat_test_blank(test.alternative);
    Dispersion indices[INDEX_COUNT];
    MorisitaScale *scales;
    Tessellation tiles;
    QuadratCounts counts;
    size_t count;

    TRY(tessellation_of_grid(job, pattern->region, 1 + choose(5), 3, &tiles));
    TRY(quadrat_observe(job, &tiles, &pattern->points, &counts));
    TRY(quadrat_expect_uniform(job, &counts));
    TRY(quadrat_test(job, &counts, &test, &result));
    TRY(dispersion_indices(job, &counts, NULL, indices));
    return morisita_scales(job, pattern, &scales, &count);
}

static Status
clark_evans(Job *job, const Pattern *pattern)
{
    TestResult result = clark_evans_blank(ALTERNATIVE_TWO_SIDED);

    return clark_evans_test(job, pattern, ALTERNATIVE_TWO_SIDED,
                            &(MonteCarlo){3 * choose(2), choices}, &result);
}

static Status
effect_of_x(Job *job, const Pattern *pattern)
{
    return examine_covariate(job, pattern, NULL, coordinate_covariate(NAME_X));
}

/* ---- Other patterns, models and pictures ---- */

static Status
perturbed(Job *job, const Pattern *pattern, Pattern *out)
{
    switch (choose(5))
    {
        case 0:
            return pattern_thin(job, pattern, 0.5, &choices, out);
        case 1:
            return pattern_jitter(job, pattern, choose_length(pattern->region), &choices, out);
        case 2:
            return pattern_resample_quadrats(job, pattern, 3, 2, choose(2), &choices, out);
        case 3:
            return pattern_relabel(job, pattern, &choices, out);
        default:
            return pattern_shift(job, pattern, NO_TYPE, NULL, &choices, out);
    }
}

static Status
perturb(Job *job, const Pattern *pattern)
{
    Pattern out;

    TRY(perturbed(job, pattern, &out));
    return require_restorable_pattern(job, &out);
}

static Status
superimpose(Job *job, const Pattern *pattern)
{
    const Layer layers[] = {{pattern, NULL}, {pattern, "copy"}};
    Points points;
    Labels labels;
    Pattern both;

    TRY(pattern_given_points(job, pattern, &points));
    TRY(superimpose_points(job, layers, COUNT_OF(layers), &points, &labels));
    TRY(pattern_build(job, pattern->region, &points, &labels, &both));
    return require_restorable_pattern(job, &both);
}

static const char *
choose_column(ColumnTable table)
{
    return table.count > 0 && choose(2) ? table.columns[choose(table.count)].name : NULL;
}

static Status
change_columns(Job *job, const Pattern *pattern)
{
    PointColumn room[ROLE_COUNT];
    ColumnTable table = points_table(&pattern->points, &pattern->labels, room);
    RoleChoice choice = {0};
    const char **const roles[] = {&choice.type, &choice.mark, &choice.time};
    const Pattern *used;
    Pattern recoded;

    *ONE_OF(roles) = choose_column(table);
    TRY(pattern_use(job, pattern, &choice, &used));
    if (used == NULL)
        return STATUS_SUCCESS;
    TRY(require_restorable_pattern(job, used));
    TRY(pattern_recode(job, used, (const char *[]){"a", NULL}, (const char *[]){"b", "1"}, 2,
                       &recoded));
    return require_restorable_pattern(job, &recoded);
}

static Status
fit(Job *job, const Pattern *pattern)
{
    static const char *const formulas[] = {"1", "x + y", "polynom(x, y, 2)", "type * x"};
    static const char *const families[] = {"strauss", "area_interaction"};
    Interaction interaction;

    if (choose(3) > 0)
        return fit_pattern(job, pattern, ONE_OF(formulas), (Covariates){0}, NULL);

    const char *text =
        text_of(job, "%s(r => %g)", ONE_OF(families), choose_length(pattern->region));

    if (text == NULL)
        return job_allocation_failure(job);
    TRY(interaction_from_text(job, text, &interaction));
    return fit_pattern(job, pattern, ONE_OF(formulas), (Covariates){0}, &interaction);
}

static Status
pictures(Job *job, const Pattern *pattern)
{
    Ground ground = {.projection = pattern->region->projection};
    Markup out = {.job = job};

    return choose(8) > 0
               ? plot_pattern(&out, pattern, &ground, "Title")
               : write_report(&out, pattern, &ground, NULL, REPORT_MIN_SIMULATIONS, &choices);
}

Status
use_pattern(Job *job, const Pattern *pattern)
{
    static const PatternUse in_a_box[] = {curves, curves, envelope, neighbours};
    static const PatternUse on_the_plane[] = {curves,
                                              curves,
                                              curves,
                                              envelope,
                                              curves_of_parts,
                                              neighbours,
                                              neighbourhoods,
                                              cells_and_distances,
                                              density,
                                              density,
                                              bandwidth,
                                              adaptive_density,
                                              risk,
                                              features,
                                              quadrats,
                                              clark_evans,
                                              effect_of_x,
                                              perturb,
                                              perturb,
                                              superimpose,
                                              fit,
                                              pictures,
                                              simulate_beside,
                                              simulate_beside};

    if (!points_are_plain(&pattern->points) && choose(3) == 0)
        return change_columns(job, pattern);
    if (points_are_3d(&pattern->points))
        return ONE_OF(in_a_box)(job, pattern);
    if (points_are_timed(&pattern->points) && choose(2))
        return space_time(job, pattern);
    if (pattern->points.marks != NULL && choose(3) == 0)
        return use_marks(job, pattern);
    return ONE_OF(on_the_plane)(job, pattern);
}
