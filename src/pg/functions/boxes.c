/* The functions that only three-dimensional patterns have. */
#include "core/simulate/sampler.h"
#include "pg/postgis/plain_point.h"
#include "pg/types/box3d.h"
#include "pg/types/pattern.h"
#include "pg/types/point_rows.h"

SQL_FUNCTION(pp_box)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");

    if (!points_are_3d(&pattern->points))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("pp_box needs a three-dimensional pattern, not a planar one"),
                errhint("pp_region gives its region."));

    Cuboid cuboid = pattern_cuboid(pattern);
    PointWriter *writer = point_writer_create();
    int32 srid = pattern_srid(pattern);
    Datum low =
        point_writer_geometry(writer, srid, cuboid.floor.xmin, cuboid.floor.ymin, cuboid.z.low);
    Datum high =
        point_writer_geometry(writer, srid, cuboid.floor.xmax, cuboid.floor.ymax, cuboid.z.high);

    return POSTGIS_CALL("st_3dmakebox", typed_geometry(low), typed_geometry(high));
}

SQL_FUNCTION(pp_sim_uniform_3d)
{
    if (!arg_given(call, "box"))
        raise_null_box();
    arg_require(call, "n");

    GivenBox box = box_from_datum(call, arg_datum(call, "box"));
    const Region *floor = floor_of_box(call, &box, NO_SRID_YET);
    size_t count = arg_integer(call, "n", 0, PATTERN_MAX_POINTS, 0);
    Random random = arg_random(call, "pp_sim_uniform_3d");
    Pattern pattern;

    return return_generated(
        call, simulate_uniform_3d(call->job, floor, box.cuboid.z, count, &random, &pattern),
        &pattern);
}
