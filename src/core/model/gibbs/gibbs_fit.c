/* The Gibbs fit: which points it takes, its stages, and what it tells the user of the result. */
#include "core/model/gibbs/gibbs_fit.h"

#include "core/base/parallel.h"
#include "core/base/words.h"
#include "core/geometry/erosion.h"
#include "core/model/fit.h"
#include "core/model/gibbs/gibbs_overlay.h"
#include "core/model/gibbs/gibbs_refine.h"
#include "core/model/gibbs/gibbs_variance.h"
#include "core/model/gibbs/huang_ogata.h"
#include "core/trend/interior.h"
#include "core/trend/levels.h"

typedef struct GibbsFit
{
    Fit fit;
    Gibbs *gibbs;
    Interaction interaction; /* complete, but not fitted */
    GibbsOverlay overlay;
    Points inner; /* the points outside the border */
} GibbsFit;

/* ---- The points ---- */

static Status
no_interior(Job *job, const GibbsFit *self)
{
    return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                         "Use a shorter range. It is in the units of the coordinates, or in metres "
                         "for longitude and latitude.",
                         "pp_%s leaves no interior to fit in: no place in the region is more than "
                         "its reach of %g from the boundary",
                         self->interaction.family->name, self->gibbs->border);
}

static Status
explain_lack_of_points(Job *job, const GibbsFit *self)
{
    const Pattern *pattern = self->fit.model->pattern;
    double border = self->gibbs->border;
    Erosion erosion;

    TRY(erosion_build(job, pattern->region, NULL, border, &erosion));
    if (!(erosion_area(&erosion, border) > 1e-8 * pattern->region->area))
        return no_interior(job, self);
    job_warn(job, "Use a shorter range.",
             "only %zu of %zu points are at least %g from the boundary, which is too few to fit",
             self->inner.count, pattern->points.count, border);
    return STATUS_SUCCESS;
}

/* The far tail of an unbounded potential is not worth more than half of the points. */
static Status
widen_border(Job *job, const Interaction *interaction, const Pattern *pattern, double *border)
{
    const Points *points = &pattern->points;
    double needed = interaction->reach, *distances;

    if (!isnan(inverse_power_unit(interaction)) && needed > *border)
    {
        TRY(ALLOCATE(job, distances, points->count));
        for (size_t i = 0; i < points->count; i++)
        {
            if (i % 256 == 0)
                TRY(job_poll(job));
            distances[i] =
                region_boundary_distance(pattern->region, points->x[i], points->y[i], needed);
        }
        TRY(sort_doubles(job, distances, points->count));
        needed = (distances[(points->count - 1) / 2] + distances[points->count / 2]) / 2;
        job_free(job, distances);
    }
    *border = larger(*border, needed);
    return STATUS_SUCCESS;
}

static Status
select_points(Job *job, GibbsFit *self)
{
    Model *model = self->fit.model;
    const Points *all = &model->pattern->points;
    uint32_t *types = NULL;
    size_t count = 0;
    double *x, *y;

    TRY(ALLOCATE(job, x, all->count));
    TRY(ALLOCATE(job, y, all->count));
    if (all->types != NULL)
        TRY(ALLOCATE(job, types, all->count));
    for (size_t i = 0; i < all->count; i++)
    {
        if (i % 256 == 0)
            TRY(job_poll(job));
        x[count] = all->x[i];
        y[count] = all->y[i];
        if (types != NULL)
            types[count] = all->types[i];
        count += interior_contains(model->pattern->region, self->gibbs->border, x[count], y[count]);
    }
    self->inner = (Points){.count = count, .x = x, .y = y, .types = types};
    self->fit.candidates = count;
    TRY(trend_select_points(job, &model->trend, &self->inner, &self->fit.points));
    model->point_count = self->fit.points.count;
    return STATUS_SUCCESS;
}

static void
free_points(Job *job, const Points *points)
{
    job_free(job, points->x);
    job_free(job, points->y);
    job_free(job, points->types);
}

/* Its position in the pattern, or that of a point which is the same in place and type. */
static size_t
find_point(const Pattern *pattern, const Points *points, size_t i)
{
    const Points *all = &pattern->points;
    size_t first = count_below(all->x, all->count, points->x[i]);
    size_t end = count_below(all->x, all->count, nextafter(points->x[i], INFINITY));
    size_t found = first + count_below(all->y + first, end - first, points->y[i]);

    while (points->types != NULL && all->types[found] != points->types[i])
        found++;
    return found;
}

static Status
sum_statistics(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const GibbsFit *self = context;
    const Configuration *configuration = &self->overlay.configuration;
    size_t terms = self->interaction.term_count;
    double statistics[MAX_INTERACTION_TERMS];

    for (size_t i = first; i < end; i++)
    {
        Probe probe = probe_of_point(configuration,
                                     find_point(self->fit.model->pattern, &self->fit.points, i));

        TRY(configuration_poll(job, configuration, i));
        sums[terms] += configuration_statistics(configuration, &probe, statistics);
        for (size_t k = 0; k < terms; k++)
            sums[k] += statistics[k];
    }
    return STATUS_SUCCESS;
}

/* ---- Results ---- */

/* If no point has a statistic that places have, the supremum is at a gamma of 0. */
static bool
has_vanished(const GibbsFit *self, size_t term)
{
    const Model *model = self->fit.model;

    return self->fit.likelihood.maximised && self->interaction.family->from_theta == NULL &&
           model->unbounded[model->trend.formula.column_count + term] &&
           self->fit.overlay_sums[term] == 0 &&
           model->coefficients[model->trend.basis.count + term] < -5;
}

static Status
record_interaction(Job *job, GibbsFit *self)
{
    const Model *model = self->fit.model;
    char vanished[300] = "", unknown[300] = "";
    double theta[MAX_INTERACTION_TERMS];
    const char *name;

    for (size_t k = 0; k < self->interaction.term_count; k++)
    {
        theta[k] =
            has_vanished(self, k) ? -INFINITY : model->coefficients[model->trend.basis.count + k];
        TRY(interaction_parameter_name(job, &self->interaction, k, &name));
        if (self->fit.likelihood.maximised &&
            model->unbounded[model->trend.formula.column_count + k])
            name_list_append(isinf(theta[k]) ? vanished : unknown, sizeof unknown, name);
    }
    if (vanished[0] != '\0')
        job_warn(job, "Its logarithm has no estimate. Use a longer range, or pp_hardcore.",
                 "no points are close enough to interact, so %s is 0: a hard core", vanished);
    if (unknown[0] != '\0')
        job_warn(job, "Try another range, or fewer parameters.",
                 "the pseudolikelihood has no single maximum, so there is no estimate for %s",
                 unknown);
    return interaction_with_theta(job, &self->interaction, theta, &self->gibbs->interaction);
}

static void
warn_of_coincident_points(Job *job, const Points *points)
{
    size_t count = 0;

    for (size_t i = 1; i < points->count; i++)
        count += points->x[i] == points->x[i - 1] && points->y[i] == points->y[i - 1];
    if (count > 0)
        job_warn(job, "Remove the duplicates, or part them with pp_jitter.",
                 "%zu of %zu points coincide with another, which no Gibbs process allows, and "
                 "which the fit takes for attraction",
                 count, points->count);
}

static void
warn_of_process(Job *job, const Model *model)
{
    const Interaction *interaction = &gibbs_of(model)->interaction;
    const char *flaw = interaction_flaw(interaction, false);
    double parameters[MAX_INTERACTION_TERMS];

    interaction_parameters(interaction, interaction->theta, parameters);
    if (flaw != NULL)
        job_warn(job,
                 "The estimate is kept, but the model cannot be simulated. For attraction, use "
                 "pp_geyer, pp_area_interaction or pp_fit_cluster.",
                 "the fitted pp_%s %s valid process: %s", interaction->family->name,
                 flaw_verdict(flaw), flaw);
    else if (interaction->term_count > 0 && isnan(parameters[0]))
        job_warn(job, "pp_coef has the coefficients. Try pp_softcore.",
                 "the fitted potential lacks the shape of pp_%s, so its parameters have no values",
                 interaction->family->name);
}

/* ---- The fit ---- */

static Status
maximise(Job *job, GibbsFit *self)
{
    Fit *fit = &self->fit;
    Model *model = fit->model;
    size_t terms = self->interaction.term_count;
    double *sums, *start;

    TRY(gibbs_overlay_build(job, &self->interaction, model->pattern, &model->trend,
                            self->gibbs->border, &self->overlay));
    TRY(ALLOCATE_ZEROED(job, sums, terms + 1));
    TRY(parallel_sum(job, fit->points.count, 4096, sum_statistics, self, terms + 1, sums));
    TRY(ALLOCATE(job, start, terms + 1));
    interaction_starting_theta(&self->interaction, start);
    fit->overlay_start = start;
    fit->overlay = &self->overlay.overlay;
    fit->overlay_sums = sums;
    fit->no_maximum_hint =
        "No place may have as few neighbours as the points have. Try a shorter range.";
    TRY(fit_begin(job, fit));
    TRY(gibbs_refine(job, fit, &self->interaction));
    return record_interaction(job, self);
}

/* Leaves the model NULL if the points are too few. The overlay is there otherwise. */
static Status
fit_pseudolikelihood(Job *job, const Pattern *pattern, const Gibbs *wanted, const char *formula,
                     Covariates covariates, GibbsFit *self)
{
    TRY(ALLOCATE(job, self->gibbs, 1));
    *self->gibbs = *wanted;
    TRY(fit_open(
        job,
        &(Model){.kind = &gibbs_kind, .code = FAMILY_GIBBS, .own = self->gibbs, .pattern = pattern},
        formula, covariates, &self->fit));

    Model *model = self->fit.model;

    if (pattern->points.count < 2)
    {
        self->fit.model = NULL;
        return STATUS_SUCCESS;
    }
    if (wanted->interaction.types.count > 0 && pattern->labels.count == 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the interaction is between types, but the pattern has none");
    TRY(interaction_complete(job, &wanted->interaction, pattern, &self->interaction));
    TRY(widen_border(job, &self->interaction, pattern, &self->gibbs->border));
    if (smaller(width_of(pattern->region->box), height_of(pattern->region->box)) <=
        2 * (self->gibbs->border + pattern->region->tolerance))
        return no_interior(job, self);
    TRY(trend_drop_absent_levels(job, pattern, &model->trend));
    TRY(gibbs_extend_trend(job, &self->interaction, pattern, &model->trend));
    TRY(select_points(job, self));
    if (self->inner.count < 2)
        TRY(explain_lack_of_points(job, self));
    if (fit_has_enough_points(job, &self->fit))
    {
        warn_of_coincident_points(job, &pattern->points);
        TRY(maximise(job, self));
    }
    else
        self->fit.model = NULL;
    if (self->fit.points.x != self->inner.x)
        free_points(job, &self->fit.points);
    free_points(job, &self->inner);
    return STATUS_SUCCESS;
}

static Status
improve_and_assess(Job *job, GibbsFit *self)
{
    Model *model = self->fit.model;
    Gibbs *gibbs = self->gibbs;
    bool improved = false, has_errors;

    if (gibbs->method == GIBBS_HUANG_OGATA)
    {
        if (model->point_count < self->inner.count)
            return job_fail_hint(job, STATUS_UNSUPPORTED, "Remove those points, or use 'mpl'.",
                                 "'huang-ogata' cannot simulate around the %zu points that lack a "
                                 "covariate or a type",
                                 self->inner.count - model->point_count);
        TRY(huang_ogata_step(job, model, gibbs, &improved));
    }
    warn_of_process(job, model);
    if (improved || gibbs->is_rough)
        return STATUS_SUCCESS;
    self->overlay.configuration.interaction = &gibbs->interaction;
    TRY(gibbs_correct_errors(job, &self->overlay.configuration, model, &has_errors));
    model->lacks_errors = !has_errors;
    if (model->lacks_errors)
        job_warn(job, "Use fewer parameters, or method => 'huang-ogata'.",
                 "the estimate of the variance is not positive, so there are no standard errors");
    return STATUS_SUCCESS;
}

Status
model_fit_gibbs(Job *job, const Pattern *pattern, const Gibbs *gibbs, const char *formula,
                Covariates covariates, const Model **model)
{
    GibbsFit self = {0};

    TRY(fit_pseudolikelihood(job, pattern, gibbs, formula, covariates, &self));
    *model = self.fit.model;
    if (*model == NULL)
        return STATUS_SUCCESS;
    self.fit.model->lacks_errors = true;
    if (self.fit.likelihood.maximised)
        TRY(improve_and_assess(job, &self));
    gibbs_overlay_free(job, &self.overlay);
    return STATUS_SUCCESS;
}

Status
gibbs_profile(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
              const Interaction *candidates, size_t count, double *values)
{
    Gibbs gibbs = {.method = GIBBS_PSEUDOLIKELIHOOD};
    Model best = {.log_likelihood = -INFINITY};

    for (size_t i = 0; i < count && pattern->points.count >= 2; i++)
    {
        if ((candidates[i].types.count > 0) != (candidates[0].types.count > 0))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Profile each kind on its own.",
                                 "interactions with and without types cannot be compared");
        TRY(interaction_complete(job, &candidates[i], pattern, &gibbs.interaction));
        TRY(widen_border(job, &gibbs.interaction, pattern, &gibbs.border));
    }
    for (size_t i = 0; i < count; i++)
    {
        GibbsFit self = {0};

        job_set_rounds(job, i, count - i);
        gibbs.interaction = candidates[i];
        TRY(fit_pseudolikelihood(job, pattern, &gibbs, formula, covariates, &self));
        values[i] = self.fit.model != NULL ? self.fit.model->log_likelihood : NAN;
        if (self.fit.model != NULL && values[i] > best.log_likelihood)
            best = *self.fit.model;
        if (self.fit.model != NULL)
            gibbs_overlay_free(job, &self.overlay);
    }
    job_set_rounds(job, count, 0);
    if (best.own != NULL)
        warn_of_process(job, &best);
    return STATUS_SUCCESS;
}
