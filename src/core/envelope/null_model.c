#include "core/envelope/null_model.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <string.h>

#include "core/model/intensity_source.h"
#include "core/pattern/pattern_format.h"
#include "core/simulate/perturb.h"
#include "core/simulate/scatter.h"
#include "core/simulate/shift.h"
#include "core/summary/statistics.h"
#include "core/testing/test_result.h"

const Word null_kind_words[] = {{"auto", NULL_AUTO},       {"csr", NULL_CSR},
                                {"poisson", NULL_POISSON}, {"labels", NULL_LABELS},
                                {"shift", NULL_SHIFT},     {NULL, 0}};

/* ---- Complete spatial randomness ---- */

static Status
draw_uniform(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    (void) number;
    return simulate_uniform(job, null->source, null->observed->points.count, random, pattern);
}

static Status
draw_poisson(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    (void) number;
    return simulate_poisson(job, null->source, pattern_intensity(null->observed), random, pattern);
}

static Status
draw_in_box(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Pattern *observed = null->observed;
    size_t count = observed->points.count;

    (void) number;
    if (null->refit != NULL)
        count = gsl_ran_poisson(RANDOM_FOR_GSL(random), (double) count);
    return simulate_uniform_3d(job, observed->region, observed->points.z_range, count, random,
                               pattern);
}

static Status
refit_poisson(Job *job, const NullModel *null, const Pattern *pattern, const CurveRequest *request,
              NullModel *refitted)
{
    (void) job, (void) request;
    *refitted = *null;
    refitted->observed = refitted->lender = pattern;
    return STATUS_SUCCESS;
}

static Status
null_model_of_csr(Job *job, const Pattern *observed, bool count_is_fixed, NullModel *null)
{
    Sampler *sampler;

    TRY(ALLOCATE(job, sampler, 1));
    *null = (NullModel){.observed = observed,
                        .source = sampler,
                        .draw = count_is_fixed ? draw_uniform : draw_poisson,
                        .lender = observed,
                        .refit = count_is_fixed ? NULL : refit_poisson,
                        .is_csr = true,
                        .is_independent = true};
    if (points_are_3d(&observed->points))
        null->draw = draw_in_box;
    return sampler_build(job, observed->region, sampler);
}

Status
borrow_attributes(Job *job, const Pattern *observed, Random *random, Pattern *drawn)
{
    const Points *given = &observed->points;
    size_t count = given->count > 0 ? drawn->points.count : 0;
    uint32_t *rows, *types;
    double *marks;

    TRY(ALLOCATE(job, rows, count));
    TRY(ALLOCATE(job, types, count));
    TRY(ALLOCATE(job, marks, count));
    if (count == given->count)
        TRY(random_permutation(job, random, rows, count));
    for (size_t i = 0; i < count; i++)
    {
        size_t row = count == given->count ? rows[i] : random_below(random, given->count);

        TRY(job_poll_step(job, i));
        types[i] = pattern_type(observed, row);
        marks[i] = pattern_mark(observed, row);
    }
    job_free(job, rows);
    drawn->labels = observed->labels;
    drawn->points.types = given->types != NULL ? types : NULL;
    drawn->points.marks = given->marks != NULL ? marks : NULL;
    return STATUS_SUCCESS;
}

/* ---- Rearrangements of the observed points ---- */

typedef struct Rearranging
{
    Pattern labelled; /* a point without the type or mark in question takes no part */
    uint32_t moved_type;
    Tori tori;
} Rearranging;

static Status
draw_relabelled(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Rearranging *source = null->source;

    (void) number;
    return pattern_relabel(job, &source->labelled, random, pattern);
}

static Status
draw_shifted(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Rearranging *source = null->source;

    (void) number;
    return pattern_shift(job, &source->labelled, source->moved_type,
                         null->observed->region->is_rectangle ? NULL : &source->tori, random,
                         pattern);
}

static Status
null_model_of_rearranging(Job *job, const Pattern *observed, NullKind kind,
                          const CurveRequest *request, NullModel *null)
{
    const char *from = request->from_type, *to = request->to_type;
    Rearranging *source;

    if (kind == NULL_SHIFT)
        TRY(check_planar(job, observed, "the null model \"shift\""));
    if (kind == NULL_LABELS && !curve_reads_attributes(request))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give from_type, and perhaps to_type.",
                             "relabelling cannot change a statistic that ignores the types");
    if (kind == NULL_SHIFT && (from == NULL || (to != NULL && strcmp(from, to) == 0)))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give from_type and to_type.",
                             "random shifts need a statistic between two different types");
    if (kind == NULL_SHIFT && request->statistic == &statistic_f && to != NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Use G or J.",
                             "shifting from_type cannot change F, which measures only to to_type");
    TRY(ALLOCATE(job, source, 1));
    *null = (NullModel){.observed = observed,
                        .source = source,
                        .draw = draw_relabelled,
                        .description = "random labelling: the observed places, with their types "
                                       "and marks shuffled",
                        .keeps_places = true};
    source->moved_type = from != NULL ? pattern_find_type(job, observed, from) : NO_TYPE;
    if (request->statistic->subject == SUBJECT_ALL_MARKED)
        TRY(pattern_with_marks(job, observed, &source->labelled, NULL));
    else
        TRY(pattern_with_types(job, observed, &source->labelled, NULL));
    if (kind == NULL_LABELS)
        return STATUS_SUCCESS;
    null->draw = draw_shifted;
    null->description = "random shifts of from_type, so a trend that the types share counts as "
                        "attraction, and strong clusters make the test reject a little too often";
    return tori_build(job, &source->labelled, &source->tori);
}

/* ---- Kernel estimates ---- */

/*
 * In sigmas, as calibrated. Shorter steps leave the simulations too like the data. Longer ones
 * flatten a peak, which shows sooner where each point adds to its own intensity, as in a raster.
 */
#define STEP_LEAVING_OUT 1.0
#define STEP_OF_RASTER M_SQRT1_2

typedef struct Scattering
{
    Pattern points;
    Sampler sampler;
    Scatter *scatters;
    char description[200];
} Scattering;

static Status
draw_scattered(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Scattering *source = null->source;

    (void) number;
    return pattern_scatter(job, &source->points, &source->sampler, source->scatters, random,
                           pattern);
}

/* A curve between types smooths each by itself. */
static Status
choose_scatters_of_types(Job *job, const KernelIntensity *kernel, Scattering *source)
{
    for (uint32_t type = 0; type < source->points.labels.count; type++)
    {
        Pattern own;
        uint32_t *rows;
        double sigma;

        TRY(pattern_of_type(job, &source->points, type, &own, &rows));
        TRY(kernel_intensity_sigma(job, kernel, &own, &sigma));
        if (!isnan(sigma))
            TRY(scatters_choose(job, &own, rows, sigma, STEP_LEAVING_OUT, source->scatters));
    }
    return STATUS_SUCCESS;
}

static Status null_model_of_kernel(Job *job, const Pattern *observed, const CurveRequest *request,
                                   NullModel *null);

static Status
refit_kernel(Job *job, const NullModel *null, const Pattern *pattern, const CurveRequest *request,
             NullModel *refitted)
{
    (void) null;
    return null_model_of_kernel(job, pattern, request, refitted);
}

static Status
null_model_of_kernel(Job *job, const Pattern *observed, const CurveRequest *request,
                     NullModel *null)
{
    const KernelIntensity *kernel = request->intensity.kernel;
    bool leaves_out = request->intensity.estimate_anew == NULL;
    Scattering *source;
    double sigma;

    *null = (NullModel){.observed = observed};
    TRY(ALLOCATE(job, source, 1));
    TRY(points_of_intensity(job, NULL, observed, request, &source->points));
    TRY(kernel_intensity_sigma(job, kernel, &source->points, &sigma));
    if (isnan(sigma))
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, source->scatters, source->points.points.count));
    TRY(scatters_choose(job, &source->points, NULL, sigma,
                        leaves_out ? STEP_LEAVING_OUT : STEP_OF_RASTER, source->scatters));
    if (leaves_out && curve_is_between_types(request))
        TRY(choose_scatters_of_types(job, kernel, source));
    (void) snprintf(
        source->description, sizeof source->description,
        "independent points of the data's smoothed intensity, so hot spots narrower than about "
        "%g count as clustering, and on a strong trend the test is a little conservative",
        roughly(4 * sigma));
    *null = (NullModel){.observed = observed,
                        .source = source,
                        .draw = draw_scattered,
                        .refit = refit_kernel,
                        .description = source->description,
                        .is_independent = true};
    return sampler_build(job, observed->region, &source->sampler);
}

Status
null_model_of_kind(Job *job, const Pattern *observed, NullKind kind, const CurveRequest *request,
                   NullModel *null)
{
    if (kind == NULL_AUTO && request->intensity.kernel != NULL)
        return null_model_of_kernel(job, observed, request, null);
    if (kind == NULL_AUTO)
        kind = request->statistic->subject == SUBJECT_CHOSEN_TYPES ? NULL_CSR : NULL_LABELS;
    if (kind == NULL_CSR || kind == NULL_POISSON)
        return null_model_of_csr(job, observed, kind == NULL_CSR, null);
    return null_model_of_rearranging(job, observed, kind, request, null);
}

/* ---- Given intensities and fitted models ---- */

/* All the points that are drawn from one type's own intensity are of that type. */
static Status
choose_lender(Job *job, const Model *model, const CurveRequest *request, NullModel *null)
{
    Pattern *part;

    null->lender = null->observed;
    if (intensity_population(model, null->observed, request) != NULL)
        return STATUS_SUCCESS;

    uint32_t type = pattern_find_type(job, null->observed, request->to_type);

    if (type == NO_TYPE)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, part, 1));
    null->lender = part;
    return pattern_of_type(job, null->observed, type, part, NULL);
}

typedef struct Shaped
{
    Canopy canopy;
    size_t count;
} Shaped;

static Status
draw_from_band(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Shaped *source = null->source;

    (void) number;
    return simulate_inhomogeneous(job, &source->canopy, random, pattern);
}

static Status
draw_in_proportion(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    const Shaped *source = null->source;

    (void) number;
    return simulate_in_proportion(job, &source->canopy, source->count, random, pattern);
}

Status
null_model_of_band(Job *job, const Pattern *observed, const RasterBand *intensity,
                   bool count_is_fixed, const CurveRequest *request, NullModel *null)
{
    IntensitySource band = intensity_of_band(intensity);
    Shaped *source;
    double *values;

    TRY(ALLOCATE_ZEROED(job, source, 1));
    *null = (NullModel){.observed = observed,
                        .source = source,
                        .draw = count_is_fixed ? draw_in_proportion : draw_from_band,
                        .description = "independent points of the raster's intensity, which must "
                                       "not have been estimated from these points",
                        .is_independent = true};
    TRY(choose_lender(job, NULL, request, null));
    TRY(ALLOCATE(job, values, null->lender->points.count));
    TRY(band.at_points(job, band.data, null->lender, NULL, values));
    for (size_t i = 0; i < null->lender->points.count; i++)
        source->count += !isnan(values[i]);
    job_free(job, values);
    return canopy_of_band(job, observed->region, intensity, &source->canopy);
}

static Status
draw_from_model(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    (void) number;
    return model_simulate(job, null->simulator, random, pattern);
}

static Status
refit_model(Job *job, const NullModel *null, const Pattern *pattern, const CurveRequest *request,
            NullModel *refitted)
{
    const Model *model;

    *refitted = (NullModel){.observed = pattern};
    TRY(model_refit_process(job, null->simulator->model, pattern, &model));
    if (model == NULL)
        return STATUS_SUCCESS;
    return null_model_of_fit(job, pattern, model, request, refitted);
}

Status
null_model_of_fit(Job *job, const Pattern *observed, const Model *model,
                  const CurveRequest *request, NullModel *null)
{
    ModelSimulator *simulator;
    bool is_fitted;

    if (isnan(model->log_likelihood))
    {
        job_warn(job, "Fit a model with fewer terms.",
                 "the model has no estimates, so it is not simulated");
        *null = (NullModel){.observed = observed};
        return STATUS_SUCCESS;
    }
    TRY(ALLOCATE(job, simulator, 1));
    TRY(model_is_fitted_to(job, model, observed, request, &is_fitted));
    *null = (NullModel){.observed = observed,
                        .simulator = simulator,
                        .draw = draw_from_model,
                        .refit = is_fitted ? refit_model : NULL,
                        .description = model_has_dependence(model)
                                           ? "the given model"
                                           : "independent points of the given model's intensity",
                        .is_independent = !model_has_dependence(model)};
    TRY(choose_lender(job, model, request, null));
    return model_simulator_build(job, model, observed->region, simulator);
}

/* ---- The user's own patterns ---- */

static Status
draw_stored(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    ByteReader reader = ((const ByteReader *) null->source)[number];
    const Region *region = null->observed->region;
    RealInterval z_range = null->observed->points.z_range;
    bool is_3d = points_are_3d(&null->observed->points);

    (void) random;
    TRY(pattern_read_any(job, &reader, pattern));
    if (is_3d != points_are_3d(&pattern->points))
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "element %zu of patterns is %s, but the pattern is not", number + 1,
                        is_3d ? "planar" : "three-dimensional");
    if (pattern_srid(pattern) != region->shape.srid)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Bring both into one system with ST_Transform.",
                             "mixed SRIDs: %d for element %zu of patterns but %d for the pattern",
                             pattern_srid(pattern), number + 1, region->shape.srid);
    if (!shape_equal(&pattern->region->shape, &region->shape) ||
        !same_plane(pattern->region->projection, region->projection) ||
        pattern->points.z_range.low != z_range.low || pattern->points.z_range.high != z_range.high)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             is_3d ? "Make them in pp_box(pattern)."
                                   : "Make them in pp_region(pattern).",
                             "element %zu of patterns has another %s than the pattern", number + 1,
                             is_3d ? "box" : "region");
    pattern->region = region;
    return STATUS_SUCCESS;
}

NullModel
null_model_of_stored(const Pattern *observed, const ByteReader *patterns)
{
    return (NullModel){.observed = observed,
                       .source = patterns,
                       .draw = draw_stored,
                       .description = "the given patterns"};
}
