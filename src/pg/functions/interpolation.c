/* Loess and interpolation of the marks. */
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

#include "core/surface/interpolation.h"
#include "core/surface/loess.h"

SQL_FUNCTION(pp_loess)
{
    int64 degree = arg_integer(call, "degree", 0, PG_INT32_MAX, 2);
    LoessOptions options = {arg_positive(call, "span", 0.75), (int) degree,
                            arg_bool(call, "se", false)};
    Pattern marked;
    Raster raster;

    if (degree > LOESS_MAX_DEGREE)
        raise_invalid(errmsg("degree must be 0, 1 or 2, not %d", options.degree),
                      errhint("For a surface with more detail, lower span."));
    if (!arg_marked_pattern(call, &marked))
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, marked.region);

    call_check(call, loess_surface(call->job, &marked, options, &grid, &raster));
    return raster.band_count > 0 ? return_raster(call, &raster) : return_null(call);
}

SQL_FUNCTION(pp_interpolate)
{
    static const Word methods[] = {{"linear", INTERPOLATE_LINEAR},
                                   {"akima", INTERPOLATE_AKIMA},
                                   {"idw", INTERPOLATE_IDW},
                                   {"nearest", INTERPOLATE_NEAREST},
                                   {NULL, 0}};
    InterpolationOptions options = {arg_word(call, "method", methods, INTERPOLATE_LINEAR),
                                    arg_positive(call, "power", 2)};
    Pattern marked;
    Raster raster;

    if (options.method != INTERPOLATE_IDW && arg_given(call, "power"))
        raise_invalid(
            errmsg("the method \"%s\" takes no power", word_name(methods, options.method)),
            errhint("Leave power out, or pass method => 'idw'."));
    if (!arg_marked_pattern(call, &marked))
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, marked.region);

    call_check(call, interpolate_marks(call->job, &marked, options, &grid, &raster));
    return raster.band_count > 0 ? return_raster(call, &raster) : return_null(call);
}
