#include "core/trend/levels.h"

#include "core/trend/quadrature.h"

/* Of the region. Less is what rounding leaves of a zone that only adjoins it. */
#define NEGLIGIBLE_SHARE 1e-10

static void
add_level_areas(const Job *job, const void *context, BatchRow *design, size_t count, double *areas)
{
    (void) job;
    (void) context;
    for (size_t i = 0; i < count; i++)
        areas[(size_t) design[DESIGN_OFFSET][i]] += design[DESIGN_WEIGHT][i];
}

/* Integrates a trend whose offset is the number of the level. */
static Status
measure_levels(Job *job, const Region *region, const Covariate *covariate, double *areas)
{
    Covariate numbers = *covariate;
    Quadrature quadrature;
    Trend trend;
    Mesh mesh;

    numbers.name = "level";
    numbers.factor = NULL;
    TRY(trend_parse(job, "offset(level)", (Covariates){1, &numbers}, region, &trend));
    TRY(basis_build(job, &trend.formula, trend.aliased, &trend.basis));
    TRY(mesh_build(job, region, &trend, &(Points){0}, &mesh));
    TRY(quadrature_build(job, &mesh, 0, &quadrature));
    TRY(quadrature_sum(job, &quadrature, add_level_areas, NULL, covariate->factor->labels.count,
                       areas));
    quadrature_free(job, &quadrature);
    return STATUS_SUCCESS;
}

static Status
drop_absent_levels(Job *job, const Region *region, Covariate *covariate, bool *changed)
{
    const FactorLevels *factor = covariate->factor;
    bool *present, any_absent = false;
    double *areas;
    Zones *part;

    TRY(ALLOCATE(job, areas, factor->labels.count));
    TRY(ALLOCATE(job, present, factor->labels.count));
    TRY(measure_levels(job, region, covariate, areas));
    for (size_t level = 0; level < factor->labels.count; level++)
    {
        present[level] = areas[level] > NEGLIGIBLE_SHARE * region->area;
        any_absent |= !present[level] && !factor->empty[level];
    }
    if (!any_absent)
        return STATUS_SUCCESS;
    *changed = true;
    TRY(ALLOCATE(job, part, 1));
    TRY(zones_filter(job, covariate->zones, present, part));
    return covariate_of_zones(job, covariate->name, part, covariate);
}

Status
trend_drop_absent_levels(Job *job, const Pattern *pattern, Trend *trend)
{
    size_t count = trend->covariates.count;
    Covariate *covariates;
    bool changed = false;

    TRY(ALLOCATE(job, covariates, count));
    for (size_t i = 0; i < count; i++)
    {
        covariates[i] = trend->covariates.items[i];
        if (covariates[i].factor != NULL)
            TRY(drop_absent_levels(job, pattern->region, &covariates[i], &changed));
    }
    if (!changed)
        return STATUS_SUCCESS;
    return trend_parse_for(job, trend->formula.source, (Covariates){count, covariates}, pattern,
                           trend);
}
