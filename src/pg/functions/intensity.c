/* Kernel estimates of intensity, and their bandwidths. */
#include "core/intensity/adaptive.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/map_warnings.h"
#include "core/partial/density_partial.h"
#include "pg/types/density_options.h"
#include "pg/types/partial.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

#include "utils/memutils.h"

/* If the estimate is weighted, keeps the points that have marks, and sets their `rows`. */
static Pattern
weigh_by_marks(Call *call, const Pattern *pattern, DensityOptions *options, uint32_t **rows)
{
    Pattern marked = *pattern;

    if (arg_bool(call, "weighted", false))
    {
        call_check(call, pattern_with_marks(call->job, pattern, &marked, rows));
        options->weights = marked.points.marks;
    }
    return marked;
}

/* Has no bands where the result is NULL. */
static Raster
estimate_raster(Call *call, DensityOptions options)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    const char *type = arg_text(call, "type", NULL);
    Raster raster = {0};

    if (pattern == NULL)
        return raster;

    PixelGrid grid = arg_pixel_grid(call, pattern->region);
    Pattern chosen = *pattern;

    if (type != NULL)
        call_check(call,
                   pattern_of_type(call->job, pattern, pattern_find_type(call->job, pattern, type),
                                   &chosen, NULL));
    chosen = weigh_by_marks(call, &chosen, &options, NULL);
    call_check(call, density_raster(call->job, &chosen, &options, &grid,
                                    arg_bool(call, "se", false), &raster));
    call_check(call, warn_of_decisive_points(call->job, &chosen, &options, &raster));
    return raster;
}

SQL_FUNCTION(pp_density)
{
    DensityOptions options = arg_density_options(call);
    MemoryContext input =
        AllocSetContextCreate(CurrentMemoryContext, "pp_density input", ALLOCSET_SMALL_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(input);
    Raster raster = estimate_raster(call, options);

    /* The pattern goes first, so that PostGIS's copies of the raster can take its place. */
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(input);
    return raster.band_count > 0 ? return_raster(call, &raster) : return_null(call);
}

static void
read_partial_settings(Call *call, double *settings)
{
    if (!arg_given(call, "sigma"))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("sigma must not be NULL"),
                errhint("It cannot be chosen in the same pass. Try pp_bandwidth on a sample."));
    settings[DENSITY_SIGMA] = arg_positive(call, "sigma", NAN);
    settings[DENSITY_PIXEL_SIZE] = arg_positive(call, "pixel_size", NAN);
}

FMGR_FUNCTION(pp_density_partial_add)
{
    return partial_add_row(fcinfo, &density_partial_kind, read_partial_settings);
}

SQL_FUNCTION(pp_density_of_partial)
{
    DensityEdge edge = arg_word(call, "edge", density_edge_words, EDGE_UNIFORM);
    const Partial *partial = arg_partial_for_result(call, &density_partial_kind);
    Raster raster;

    if (partial == NULL)
        return return_null(call);
    call_check(call, density_of_partial(call->job, partial, edge, &raster));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_density_at_points)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    DensityOptions options = arg_density_options(call);
    uint32_t *positions = NULL;
    double *intensities;

    if (pattern == NULL)
        return return_no_rows(call);

    Pattern chosen = weigh_by_marks(call, pattern, &options, &positions);

    call_check(call, ALLOCATE(call->job, intensities, chosen.points.count));
    call_check(call, density_at_points(call->job, &chosen, &options,
                                       arg_bool(call, "leave_one_out", true), intensities));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < chosen.points.count; i++)
    {
        row_id_and_point(rows, pattern, positions != NULL ? positions[i] : i);
        row_float(rows, intensities[i]);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_adaptive_density)
{
    static const Word methods[] = {{"abramson", false}, {"dirichlet", true}, {NULL, 0}};
    const Pattern *pattern = arg_pattern(call, "pattern");
    bool by_cells = arg_word(call, "method", methods, false);
    double sigma = arg_positive(call, "sigma", NAN);
    Raster raster;

    if (by_cells && !isnan(sigma))
        raise_invalid(errmsg("sigma cannot be given for the method dirichlet"));
    if (pattern == NULL)
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, pattern->region);

    if (by_cells)
    {
        Random random = arg_random(call, "pp_adaptive_density");

        call_check(call, dirichlet_density(call->job, pattern, &random, &grid, &raster));
    }
    else
        call_check(call, abramson_density(call->job, pattern, sigma, &grid, &raster));
    if (raster.band_count == 0)
        return return_null(call);
    if (!by_cells && isnan(sigma))
        call_check(call, warn_of_decisive_strays(call->job, pattern));
    call_check(call,
               warn_of_decisive_stack(call->job, pattern,
                                      &(DensityOptions){KERNEL_GAUSSIAN, sigma, .sigma_y = NAN},
                                      &(Raster){.grid = grid}));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_bandwidth)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    BandwidthMethod method = arg_word(call, "method", bandwidth_words, BANDWIDTH_SCOTT);
    double sigma = NAN;

    if (pattern != NULL)
        call_check(call, select_bandwidth(call->job, pattern, method, &sigma));
    if (method == BANDWIDTH_SCOTT && !isnan(sigma))
        call_check(call, warn_of_decisive_strays(call->job, pattern));
    return float_or_null(call, sigma);
}
