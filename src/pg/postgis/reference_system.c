#include "pg/postgis/reference_system.h"

#include "pg/postgis/distortion.h"
#include "pg/postgis/postgis.h"
#include "pg/postgis/units.h"

void
check_same_srid(const char *what, int32 srid, const char *other, int32 other_srid)
{
    if (srid != other_srid)
        raise_invalid(errmsg("mixed SRIDs: %d for %s but %d for %s", srid, what, other_srid, other),
                      errhint("Bring both into one system with ST_Transform%s.",
                              srid == 0 || other_srid == 0
                                  ? ", or declare the missing SRID with ST_SetSRID"
                                  : ""));
}

typedef struct Definition
{
    char *proj_text, *wkt;
} Definition;

static Definition
definition_of(int32 srid)
{
    Definition definition = {"", ""};

    if (srid != 0)
        lookup_reference_system(srid, &definition.proj_text, &definition.wkt);
    return definition;
}

static bool
wkt_is_projected(const char *wkt)
{
    return strstr(wkt, "PROJCS[") != NULL || strstr(wkt, "PROJCRS[") != NULL;
}

static bool
is_geographic(Definition definition)
{
    const char *wkt = definition.wkt;

    return strstr(definition.proj_text, "+proj=longlat") != NULL ||
           strstr(definition.proj_text, "+proj=latl") != NULL ||
           strstr(definition.proj_text, "+proj=lonlat") != NULL ||
           (!wkt_is_projected(wkt) &&
            (strstr(wkt, "GEOGCS[") != NULL || strstr(wkt, "CS[ellipsoidal") != NULL));
}

static bool
is_geocentric(Definition definition)
{
    const char *wkt = definition.wkt;

    return strstr(definition.proj_text, "+proj=geocent") != NULL ||
           strstr(wkt, "GEOCCS[") != NULL ||
           (!wkt_is_projected(wkt) && strstr(wkt, "GEODCRS[") != NULL &&
            strstr(wkt, "CS[Cartesian") != NULL);
}

/* The text after the first match, or "". */
static const char *
after(const char *text, const char *key)
{
    const char *found = strstr(text, key);

    return found != NULL ? found + strlen(key) : "";
}

/* The numbers of a WKT node such as SPHEROID["name",6378137,298.257]; 0 where there is none. */
static void
read_node(const char *node, double *first, double *second)
{
    char *end;

    *first = strtod(after(node, "\","), &end);
    *second = *end == ',' ? strtod(end + 1, NULL) : 0;
}

static Globe
globe_of_wkt(const char *wkt)
{
    const char *ellipsoid =
        after(wkt, strstr(wkt, "SPHEROID[") != NULL ? "SPHEROID[" : "ELLIPSOID[");
    const char *axes =
        after(wkt, strstr(wkt, "CS[ellipsoidal") != NULL ? "CS[ellipsoidal" : "PRIMEM[");
    double radius, inverse_flattening, radians, unused;

    read_node(ellipsoid, &radius, &inverse_flattening);
    read_node(after(axes, "UNIT["), &radians, &unused);

    double half_turn = radians > 0 ? M_PI / radians : 180;

    return (Globe){radius, inverse_flattening > 0 ? 1 / inverse_flattening : 0,
                   fabs(half_turn - rint(half_turn)) < 1e-6 ? rint(half_turn) : half_turn};
}

/* The named ellipsoids of the Earth differ from WGS 84 by about one part in 10,000 at most. */
static Globe
globe_of_proj_text(const char *text)
{
    double a = fmax(strtod(after(text, "+a="), NULL), strtod(after(text, "+R="), NULL));
    double b = strtod(after(text, "+b="), NULL), inverse = strtod(after(text, "+rf="), NULL);

    if (a == 0)
        return WGS84;
    return (Globe){a, b > 0 ? 1 - b / a : inverse > 0 ? 1 / inverse : 0, 180};
}

static bool
find_globe(int32 srid, Definition definition, Globe *globe)
{
    if (!is_geographic(definition))
        return false;
    *globe = globe_of_wkt(definition.wkt);
    if (globe->radius == 0)
        *globe = globe_of_proj_text(definition.proj_text);
    if (!globe_is_sound(*globe))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("SRID %d has an ellipsoid of radius %g and flattening %g, on which "
                       "distances cannot be measured",
                       srid, globe->radius, globe->flattening),
                errhint("Project the points and the region with ST_Transform."));
    return true;
}

bool
srid_is_geographic(int32 srid, Globe *globe)
{
    return find_globe(srid, definition_of(srid), globe);
}

bool
srid_is_geocentric(int32 srid)
{
    return is_geocentric(definition_of(srid));
}

static void
check_map(Call *call, const Shape *shape, Definition definition)
{
    double unit = unit_of_definition(definition.proj_text, definition.wkt);
    bool is_projected = wkt_is_projected(definition.wkt) || strstr(definition.proj_text, "+proj=");
    double distortion = is_projected && unit > 0 ? measure_distortion(shape, unit) : 0;

    if (fabs(distortion) > NOTABLE_DISTORTION)
        job_warn(call->job, "Use longitude and latitude, or a local projection, with ST_Transform.",
                 "SRID %d %s distances in this region by up to %.1f%%", shape->srid,
                 distortion > 0 ? "stretches" : "shrinks", 100 * fabs(distortion));
}

bool
check_reference_system(Call *call, const Shape *shape, Globe *globe)
{
    int32 srid = shape->srid;
    Definition definition = definition_of(srid);

    if (find_globe(srid, definition, globe))
        return true;
    if (is_geocentric(definition))
        raise_invalid(errmsg("SRID %d is geocentric: its x and y are no map", srid),
                      errhint("Take the points to longitude and latitude with ST_Transform, and "
                              "draw the region there."));
    if (definition.proj_text[0] != '\0' || definition.wkt[0] != '\0')
        check_map(call, shape, definition);
    else if (srid != 0)
        job_warn(call->job,
                 "If it is longitude and latitude, distances are now in degrees. Add it to "
                 "spatial_ref_sys and compute again; in a restore, load that table first. For a "
                 "plane, SRID 0 needs no entry.",
                 "SRID %d is not defined in spatial_ref_sys, so it is taken for a plane", srid);
    return false;
}
