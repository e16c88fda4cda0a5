/* Random changes to a pattern. */
#include "core/simulate/perturb.h"
#include "core/simulate/shift.h"
#include "core/tiles/tessellation.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

typedef Status (*Perturbation)(Call *call, const Pattern *pattern, Random *random, Pattern *out);

static Datum
return_perturbed(Call *call, const char *purpose, Perturbation perturb)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Pattern out;

    if (pattern == NULL)
        return return_null(call);

    Random random = arg_random(call, purpose);

    return return_generated(call, perturb(call, pattern, &random, &out), &out);
}

static Status
thin(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    return pattern_thin(call->job, pattern, arg_probability(call, "p"), random, out);
}

SQL_FUNCTION(pp_thin)
{
    return return_perturbed(call, "pp_thin", thin);
}

static Status
thin_by_raster(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    RasterBand band = arg_band_over(call, "p", pattern->region, "the region");

    return pattern_thin_by_band(call->job, pattern, &band, random, out);
}

SQL_FUNCTION(pp_thin_raster)
{
    return return_perturbed(call, "pp_thin", thin_by_raster);
}

static Status
jitter(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    return pattern_jitter(call->job, pattern, arg_length(call, "radius"), random, out);
}

SQL_FUNCTION(pp_jitter)
{
    return return_perturbed(call, "pp_jitter", jitter);
}

static Status
relabel(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    if (pattern->points.count > 0 && points_are_plain(&pattern->points) &&
        pattern->points.types == NULL && pattern->points.marks == NULL)
        job_warn(call->job, NULL,
                 "the pattern has no types or marks, so relabelling changes nothing");
    return pattern_relabel(call->job, pattern, random, out);
}

SQL_FUNCTION(pp_relabel)
{
    return return_perturbed(call, "pp_relabel", relabel);
}

static Status
shift(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    const char *label = arg_text(call, "type", NULL);
    uint32_t type = label != NULL ? pattern_find_type(call->job, pattern, label) : NO_TYPE;

    *out = *pattern;
    if (label != NULL && type == NO_TYPE)
        return STATUS_SUCCESS;
    TRY(pattern_shift(call->job, pattern, type, NULL, random, out));
    if (out->outside > 0)
        job_warn(call->job, "Only in a rectangle does a shift keep every point.",
                 "dropped %zu of %zu points, which the shift moved outside the region",
                 (size_t) out->outside, pattern->points.count);
    return STATUS_SUCCESS;
}

SQL_FUNCTION(pp_shift)
{
    return return_perturbed(call, "pp_shift", shift);
}

static Status
resample_quadrats(Call *call, const Pattern *pattern, Random *random, Pattern *out)
{
    arg_require(call, "nx");

    int64 nx = arg_integer(call, "nx", 1, MAX_TILES, 1);

    return pattern_resample_quadrats(call->job, pattern, nx,
                                     arg_integer(call, "ny", 1, MAX_TILES, nx),
                                     arg_bool(call, "replace", false), random, out);
}

SQL_FUNCTION(pp_resample_quadrats)
{
    return return_perturbed(call, "pp_resample_quadrats", resample_quadrats);
}
