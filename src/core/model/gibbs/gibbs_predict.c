#include "core/model/gibbs/gibbs_predict.h"

#include "core/interaction/configuration.h"
#include "core/interaction/gibbs_intensity.h"
#include "core/model/extent.h"
#include "core/model/gibbs/gibbs.h"
#include "core/model/gibbs/gibbs_overlay.h"

#define SAMPLE_SIDE 64

/* How many times dearer a point is if its statistic is an area. */
#define COST_OF_AREAS 20

const char *
gibbs_process_flaw(const Model *model)
{
    const Interaction *interaction = &gibbs_of(model)->interaction;
    const bool *unbounded = model->unbounded + model->trend.formula.column_count;

    for (size_t k = 0; k < interaction->term_count; k++)
        if (unbounded[k] && interaction->theta[k] != -INFINITY)
            return "a parameter of its interaction has no estimate";
    return interaction_flaw(interaction, false);
}

Status
gibbs_require_process(Job *job, const Model *model, const char *lack)
{
    const char *flaw = gibbs_process_flaw(model);

    if (flaw == NULL)
        return STATUS_SUCCESS;
    return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                         "Try another range. For attraction, fit pp_geyer or pp_area_interaction, "
                         "or use pp_fit_cluster.",
                         "the fitted pp_%s %s valid process, so it %s: %s",
                         gibbs_of(model)->interaction.family->name, flaw_verdict(flaw), lack, flaw);
}

typedef struct GibbsView
{
    ModelView view;
    GibbsIntensity table;
    Configuration points;
} GibbsView;

static void
trend_of_types(const Job *job, const Model *model, uint32_t first, uint32_t end, Batch *batch,
               double *trend)
{
    Model own = *model;

    own.view = NULL;
    own.trend.first_type = first;
    own.trend.end_type = end;
    model_intensity_given(job, &own, batch, trend);
}

/* ---- The conditional intensity ---- */

static void
conditional_intensity(const Job *job, const Model *model, Batch *batch, double *values)
{
    const GibbsView *self = (const GibbsView *) model->view;
    BatchRow trend;

    fill_doubles(values, batch->count, 0);
    for (uint32_t type = model->trend.first_type; type < model->trend.end_type; type++)
    {
        trend_of_types(job, model, type, type + 1, batch, trend);
        for (size_t i = 0; i < batch->count; i++)
        {
            Probe probe = probe_at(batch->names[NAME_X][i], batch->names[NAME_Y][i], type);

            values[i] += region_contains(model->pattern->region, probe.x, probe.y)
                             ? trend[i] * configuration_factor(job, &self->points, &probe)
                             : NAN;
        }
    }
}

/* ---- The intensity ---- */

static uint32_t
all_types(const Model *model)
{
    return model->trend.types != NULL ? (uint32_t) model->trend.types->count : 1;
}

/* An interaction that ignores the types thins them all alike. */
static void
intensity_of_untyped(const Job *job, const Model *model, Batch *batch, double *values)
{
    const GibbsView *self = (const GibbsView *) model->view;
    BatchRow total;

    trend_of_types(job, model, 0, all_types(model), batch, total);
    trend_of_types(job, model, model->trend.first_type, model->trend.end_type, batch, values);
    for (size_t i = 0; i < batch->count; i++)
    {
        double intensity = total[i];

        gibbs_intensity_at(&self->table, &intensity);
        if (total[i] != 0)
            values[i] = intensity * (values[i] / total[i]);
    }
}

static void
intensity_of_typed(const Job *job, const Model *model, Batch *batch, double *values)
{
    const GibbsView *self = (const GibbsView *) model->view;
    BatchRow trends[MAX_INTERACTION_SIZE];

    for (uint32_t type = 0; type < self->table.types; type++)
        trend_of_types(job, model, type, type + 1, batch, trends[type]);
    for (size_t i = 0; i < batch->count; i++)
    {
        double here[MAX_INTERACTION_SIZE] = {0};

        for (size_t type = 0; type < self->table.types; type++)
            here[type] = trends[type][i];
        gibbs_intensity_at(&self->table, here);
        values[i] = 0;
        for (size_t type = model->trend.first_type; type < model->trend.end_type; type++)
            values[i] += here[type];
    }
}

/* The range of the total trend over the region, and each type's mean share of it. */
static Status
survey_trend(Job *job, const Model *model, size_t types, RealInterval *totals, double *shares)
{
    size_t counted = 0;
    BatchRow total, own;
    Points places;
    Batch batch;

    *totals = EMPTY_INTERVAL;
    TRY(model_sample_places(job, model, SAMPLE_SIDE, &places));
    TRY(batch_allocate(job, &model->trend, &batch));
    for (size_t first = 0; first < places.count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load(&batch, places.x + first, places.y + first, places.count - first);
        model_intensity(job, model, &batch, total);
        for (size_t i = 0; i < batch.count; i++)
            if (isnormal(total[i]))
            {
                *totals =
                    (RealInterval){smaller(totals->low, total[i]), larger(totals->high, total[i])};
                counted++;
            }
        for (uint32_t type = 0; type < types; type++)
        {
            trend_of_types(job, model, type, type + 1, &batch, own);
            for (size_t i = 0; i < batch.count; i++)
                shares[type] += isnormal(total[i]) ? own[i] / total[i] : 0;
        }
    }
    batch_free(job, &batch);
    for (size_t type = 0; type < types; type++)
        shares[type] /= (double) counted;
    return counted > 0 ? STATUS_SUCCESS
                       : job_fail(job, STATUS_INVALID_ARGUMENT, "the model's trend has no values");
}

static Status
tabulate_intensity(Job *job, const Model *model, GibbsView *self)
{
    const Interaction *interaction = &gibbs_of(model)->interaction;
    bool is_typed = interaction->types.count > 0;
    double shares[MAX_INTERACTION_SIZE] = {0};
    Model whole = *model;
    RealInterval totals;

    whole.trend.first_type = 0;
    whole.trend.end_type = all_types(model);
    self->view.values = is_typed ? intensity_of_typed : intensity_of_untyped;
    TRY(gibbs_require_process(job, model, "has no intensity"));
    TRY(survey_trend(job, &whole, is_typed ? all_types(model) : 0, &totals, shares));
    return gibbs_intensity_build(job, interaction, model->trend.types, shares, totals,
                                 &self->table);
}

static Status
build_view(Job *job, const Model *model, Predicted what, const ModelView **view)
{
    GibbsView *self;

    TRY(ALLOCATE_ZEROED(job, self, 1));
    *view = &self->view;
    if (what == PREDICTED_INTENSITY)
        return tabulate_intensity(job, model, self);
    self->view.values = conditional_intensity;
    return configuration_of_pattern(job, &gibbs_of(model)->interaction, model->pattern,
                                    &self->points);
}

/* ---- For residuals ---- */

typedef struct GibbsConditioner
{
    Conditioner conditioner;
    GibbsOverlay neighbours;
} GibbsConditioner;

static double
factor_at_place(const Job *job, const Conditioner *conditioner, double x, double y, uint32_t type)
{
    const GibbsConditioner *self = (const GibbsConditioner *) conditioner;
    Probe probe = probe_at(x, y, type);

    return configuration_factor(job, &self->neighbours.configuration, &probe);
}

static double
factor_at_point(const Job *job, const Conditioner *conditioner, size_t point)
{
    const GibbsConditioner *self = (const GibbsConditioner *) conditioner;
    Probe probe = probe_of_point(&self->neighbours.configuration, point);

    return configuration_factor(job, &self->neighbours.configuration, &probe);
}

static Status
build_conditioner(Job *job, const Model *model, const Trend *trend, const Conditioner **conditioner)
{
    GibbsConditioner *self;

    TRY(ALLOCATE(job, self, 1));
    self->conditioner = (Conditioner){&self->neighbours.overlay, factor_at_place, factor_at_point};
    *conditioner = &self->conditioner;
    return gibbs_overlay_build(job, &gibbs_of(model)->interaction, model->pattern, trend,
                               gibbs_of(model)->border, &self->neighbours);
}

static double
cost_per_point(const Model *model)
{
    return interaction_is_of_areas(&gibbs_of(model)->interaction) ? COST_OF_AREAS : 1;
}

const Conditional gibbs_conditional = {build_view, build_conditioner, cost_per_point};
