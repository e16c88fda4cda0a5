#include "pg/types/box3d.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "pg/types/point_rows.h"

void
raise_null_box(void)
{
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the box is NULL"),
            errhint("Give the box in which the points were sought."));
}

GivenBox
box_from_datum(Call *call, Datum value)
{
    static const char *const accessors[] = {"st_xmin", "st_ymin", "st_xmax",
                                            "st_ymax", "st_zmin", "st_zmax"};
    TypedDatum argument = {box3d_type(), value};
    double bounds[lengthof(accessors)];

    for (size_t i = 0; i < lengthof(accessors); i++)
        bounds[i] = DatumGetFloat8(POSTGIS_CALL(accessors[i], argument)) + 0.0;

    Cuboid cuboid = {{bounds[0], bounds[1], bounds[2], bounds[3]}, {bounds[4], bounds[5]}};

    call_check(call, cuboid_check(call->job, cuboid));

    Datum solid = POSTGIS_CALL("geometry", argument);

    return (GivenBox){cuboid, DatumGetInt32(POSTGIS_CALL("st_srid", typed_geometry(solid)))};
}

static Datum
fill_cache(Call *call)
{
    BoxCache *cache = (BoxCache *) DatumGetPointer(call->fcinfo->args[0].value);
    Datum value = call->fcinfo->args[1].value;

    cache->box = box_from_datum(call, value);
    cache->length = get_typlen(box3d_type());
    cache->is_filled = cache->length <= sizeof cache->bytes;
    if (cache->is_filled)
        memcpy(cache->bytes, DatumGetPointer(value), cache->length);
    return (Datum) 0;
}

const GivenBox *
box_of_row(BoxCache *cache, Datum value)
{
    if (!cache->is_filled || memcmp(cache->bytes, DatumGetPointer(value), cache->length) != 0)
        run_with_job(fill_cache, PointerGetDatum(cache), value);
    return &cache->box;
}

static bool
same_cuboid(Cuboid a, Cuboid b)
{
    return a.floor.xmin == b.floor.xmin && a.floor.ymin == b.floor.ymin &&
           a.floor.xmax == b.floor.xmax && a.floor.ymax == b.floor.ymax && a.z.low == b.z.low &&
           a.z.high == b.z.high;
}

void
accept_box(GivenBox *of_group, const GivenBox *box)
{
    if (!box_is_given(of_group))
        *of_group = *box;
    if (!box_is_given(box))
        return;
    if (box->srid != of_group->srid)
        check_same_srid("one row's box", of_group->srid, "another's", box->srid);
    if (!same_cuboid(of_group->cuboid, box->cuboid))
        raise_invalid(errmsg("the rows of one pattern have different boxes"),
                      errhint("Make a pattern for each box with GROUP BY."));
}

const Region *
floor_of_box(Call *call, const GivenBox *box, int32 srid_of_points)
{
    int32 srid = srid_of_points != NO_SRID_YET ? srid_of_points : box->srid;
    Shape floor =
        polygons_from_geometry(call, geometry_from_box(srid, box->cuboid.floor), "the box");
    Globe globe;

    if (box->srid != 0)
        check_same_srid("the points", srid, "the box", box->srid);
    if (!srid_is_geocentric(srid) && check_reference_system(call, &floor, &globe))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a three-dimensional pattern cannot be in longitude and latitude (SRID %d)",
                       srid),
                errhint("Project the points with ST_Transform, so that x, y and z have one unit."));
    return region_from_shape(call, &floor);
}
