/* Units of length and area: what an SRID measures in, and intensities in units that people read. */
#include "pg/types/spatial.h"

#include "catalog/pg_type.h"

#include "pg/functions/units.h"
#include "pg/postgis/postgis.h"
#include "pg/postgis/reference_system.h"
#include "pg/runtime/stored.h"

#define FOOT 0.3048
#define SURVEY_FOOT (1200 / 3937.0)
#define MILE (5280 * FOOT)

typedef struct Unit
{
    const char *name;
    double size; /* in metres, or square metres */
} Unit;

/* As PROJ spells them, but for the micrometre, which it lacks. */
static const Unit lengths[] = {{"m", 1},
                               {"km", 1000},
                               {"cm", 0.01},
                               {"mm", 0.001},
                               {"um", 1e-6},
                               {"ft", FOOT},
                               {"us-ft", SURVEY_FOOT},
                               {"yd", 3 * FOOT},
                               {"mi", MILE},
                               {"us-mi", 5280 * SURVEY_FOOT},
                               {"link", 0.66 * FOOT},
                               {"ch", 66 * FOOT},
                               {NULL, NAN}};

static const Unit areas[] = {
    {"km2", 1e6}, {"ha", 1e4}, {"m2", 1}, {"mi2", (MILE) * (MILE)}, {"acre", (MILE) * (MILE) / 640},
    {NULL, NAN}};

/* NaN for NULL. */
static double
arg_unit(Call *call, const char *name, const Unit *units)
{
    Word words[lengthof(lengths)] = {0};
    int count = 0;

    for (; units[count].name != NULL; count++)
        words[count] = (Word){units[count].name, count};
    return units[arg_word(call, name, words, count)].size;
}

/* ---- The unit of an SRID. These give NaN if the definition does not tell. ---- */

/* The unit of the axes is the first that is not nested, in the datum or in a parameter. */
static double
unit_of_wkt(const char *wkt)
{
    static const char *const starts[] = {"CS[Cartesian", "PROJCS[", "LOCAL_CS["};

    for (size_t kind = 0; kind < lengthof(starts); kind++)
    {
        bool quoted = false;
        int depth = 0;

        for (const char *at = strstr(wkt, starts[kind]); at != NULL && *at != '\0'; at++)
        {
            quoted ^= *at == '"';
            if (quoted)
                continue;
            depth += (*at == '[') - (*at == ']');
            if ((kind == 0 || depth == 1) && strncmp(at, "UNIT[", 5) == 0 && strstr(at, "\","))
                return strtod(strstr(at, "\",") + 2, NULL);
        }
    }
    return NAN;
}

static double
unit_of_proj_text(const char *text)
{
    const char *factor = strstr(text, "+to_meter="), *name = strstr(text, "+units=");
    const Unit *unit = lengths;
    char *end;

    if (factor != NULL)
    {
        double numerator = strtod(strchr(factor, '=') + 1, &end);

        return *end == '/' ? numerator / strtod(end + 1, NULL) : numerator;
    }
    if (name == NULL)
        return strstr(text, "+proj=") != NULL ? 1 : NAN;
    name = strchr(name, '=') + 1;
    name = pnstrdup(name, strcspn(name, " \t\n"));
    while (unit->name != NULL && strcmp(unit->name, name) != 0)
        unit++;
    return unit->size;
}

double
unit_of_definition(const char *proj_text, const char *wkt)
{
    double metres = unit_of_wkt(wkt);

    if (!(metres > 0))
        metres = unit_of_proj_text(proj_text);
    return metres > 0 && isfinite(metres) ? metres : NAN;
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
    double area = arg_unit(call, "unit", areas), given = arg_unit(call, "coordinates", lengths);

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
