/* Units of length and area: what an SRID measures in, and intensities in units that people read. */
#include "pg/types/spatial.h"

#include "catalog/pg_type.h"

#include "pg/postgis/postgis.h"
#include "pg/postgis/reference_system.h"
#include "pg/postgis/units.h"
#include "pg/runtime/stored.h"

static const Unit areas[] = {
    {"km2", 1e6}, {"ha", 1e4}, {"m2", 1}, {"mi2", (MILE) * (MILE)}, {"acre", (MILE) * (MILE) / 640},
    {NULL, NAN}};

/* NaN for NULL. */
static double
arg_unit(Call *call, const char *name, const Unit *units)
{
    int count = 0;

    while (units[count].name != NULL)
        count++;

    Word *words = palloc((count + 1) * sizeof *words);

    for (int i = 0; i <= count; i++)
        words[i] = (Word){units[i].name, i};
    return units[arg_word(call, name, words, count)].size;
}

/* Of the distances in results, which for longitude and latitude are metres. */
static double
metres_per_unit(int32 srid)
{
    char *proj_text, *wkt;
    Globe globe;

    if (srid == 0)
        return NAN;
    if (srid_is_geographic(srid, &globe))
        return 1;
    lookup_reference_system(srid, &proj_text, &wkt);
    return unit_of_definition(proj_text, wkt);
}

SQL_FUNCTION(pp_metres_per_unit)
{
    int32 srid = DatumGetInt32(arg_datum(call, "srid"));
    double metres = metres_per_unit(srid);

    if (isnan(metres))
        raise_invalid(errmsg("SRID %d has no known unit of length", srid),
                      errhint("Declare the data's reference system with ST_SetSRID."));
    return Float8GetDatum(metres);
}

/* ---- Rasters ---- */

static Box
box_of_frame(const RasterFrame *frame)
{
    double x[4], y[4];

    for (size_t corner = 0; corner < 4; corner++)
    {
        double column = corner % 2 == 0 ? 0 : frame->columns, row = corner < 2 ? 0 : frame->rows;

        x[corner] = frame->origin_x + column * frame->scale_x + row * frame->skew_x;
        y[corner] = frame->origin_y + column * frame->skew_y + row * frame->scale_y;
    }
    return box_of_points(x, y, 4);
}

static double
unit_of_frame(Call *call, const RasterFrame *frame, double given)
{
    double own = metres_per_unit(frame->srid);
    Globe globe;

    if (isnan(own) && isnan(given))
        raise_invalid(errmsg("the raster's SRID %d has no known unit of length", frame->srid),
                      errhint("Name the unit, as in coordinates => 'm', or declare the data's "
                              "reference system with ST_SetSRID."));
    if (isnan(own))
        return given;
    if (fabs(given / own - 1) > 1e-9)
        raise_invalid(errmsg("coordinates names a unit of %.9g m, but that of SRID %d is %.9g m",
                             given, frame->srid, own),
                      errhint("Leave coordinates out."));

    /* A square kilometre on a map that stretches is none on the ground. */
    Rectangle storage;
    Shape extent = shape_of_box(frame->srid, box_of_frame(frame), &storage);

    (void) check_reference_system(call, &extent, &globe);
    return own;
}

SQL_FUNCTION(pp_per)
{
    double area = arg_unit(call, "unit", areas),
           given = arg_unit(call, "coordinates", length_units);

    if (!arg_given(call, "rast"))
        return return_null(call);
    arg_require(call, "unit");

    Datum raster = arg_datum(call, "rast");
    int count = DatumGetInt32(POSTGIS_CALL("st_numbands", {raster_type(), raster}));
    RasterBand *bands = palloc(Max(count, 1) * sizeof *bands);
    bytea *source = raster_wkb(raster);
    ByteWriter measure = {0};

    for (int i = 0; i < Max(count, 1); i++)
        if (raster_read_band(call->job, (uint8 *) VARDATA(source), VARSIZE(source) - VARHDRSZ,
                             i + 1, &bands[i]) != STATUS_SUCCESS)
            bands[i] = raster_band_from_datum(call, raster, i + 1); /* from its file, or an error */

    double factor = area / square(unit_of_frame(call, &bands->frame, given));

    call_check(call, raster_write_scaled_wkb(call->job, &measure, bands, count, factor));

    bytea *wkb = allocate_bytea(measure.position);

    call_check(call,
               raster_write_scaled_wkb(call->job, &(ByteWriter){.data = (uint8 *) VARDATA(wkb)},
                                       bands, count, factor));
    pfree(source);
    return POSTGIS_CALL("st_rastfromwkb", {BYTEAOID, PointerGetDatum(wkb)});
}
