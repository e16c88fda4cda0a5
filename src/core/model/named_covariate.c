#include "core/model/named_covariate.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "core/base/words.h"
#include "core/geometry/cuts.h"

static void
coordinate_values(const Covariate *covariate, const double *x, const double *y, size_t count,
                  double tolerance, double *values)
{
    (void) tolerance;
    memcpy(values, covariate->name[0] == 'x' ? x : y, count * sizeof *values);
}

static Status
no_borders(Job *job, const Covariate *covariate, const ScanLine *line, double tolerance, Cuts *cuts)
{
    (void) job, (void) covariate, (void) line, (void) tolerance, (void) cuts;
    return STATUS_SUCCESS;
}

const Covariate *
coordinate_covariate(int name)
{
    static const CovariateKind kind = {
        .smooth = true, .values = coordinate_values, .borders = no_borders};
    static const Covariate coordinates[] = {
        [NAME_X] = {.kind = &kind, .name = "x", .upright = true},
        [NAME_Y] = {.kind = &kind, .name = "y", .upright = true}};

    return &coordinates[name];
}

Status
covariate_named(Job *job, const Model *model, const char *name, const Covariate **covariate)
{
    Covariates own = model != NULL ? model->trend.covariates : (Covariates){0};
    char known[160] = "", hint[256];
    size_t matches = 0;

    for (size_t i = 0; i < NAME_FIRST_COVARIATE + own.count; i++)
    {
        if (i == NAME_TYPE)
            continue;

        const Covariate *candidate = i < NAME_FIRST_COVARIATE
                                         ? coordinate_covariate((int) i)
                                         : &own.items[i - NAME_FIRST_COVARIATE];

        name_list_append(known, sizeof known, candidate->name);
        if (strcasecmp(candidate->name, name) != 0)
            continue;
        *covariate = candidate;
        if (strcmp(candidate->name, name) == 0)
            return STATUS_SUCCESS;
        matches++;
    }
    if (matches == 1)
        return STATUS_SUCCESS;
    (void) snprintf(hint, sizeof hint,
                    "The known names are %s. Pass any other covariate as a pp_covariate.", known);
    return job_fail_hint(job, STATUS_UNKNOWN_NAME, hint, "%s covariate \"%s\"",
                         matches > 0 ? "ambiguous" : "unknown", name);
}
