#include "pg/postgis/plain_point.h"

#include <math.h>

#include "lib/stringinfo.h"
#include "utils/lsyscache.h"

#include "core/geometry/wkb.h"
#include "pg/postgis/postgis.h"

struct PointWriter
{
    FmgrInfo receive;
    Oid parameter;
};

PointWriter *
point_writer_create(void)
{
    PointWriter *writer = palloc(sizeof *writer);
    Oid receive;

    getTypeBinaryInputInfo(geometry_type(), &receive, &writer->parameter);
    fmgr_info(receive, &writer->receive);
    return writer;
}

Datum
point_writer_geometry(PointWriter *writer, int32 srid, double x, double y, double z)
{
    uint8 wkb[WKB_POINT_BYTES + 1] = {0};
    ByteWriter bytes = {.data = wkb};

    wkb_write_point(&bytes, srid, x, y, z);

    StringInfoData buffer = {
        .data = (char *) wkb, .len = (int) bytes.position, .maxlen = sizeof wkb};

    return ReceiveFunctionCall(&writer->receive, &buffer, writer->parameter, -1);
}

static void *
create_writer(void)
{
    return point_writer_create();
}

void
row_point(Rows *rows, int32 srid, double x, double y)
{
    row_point_3d(rows, srid, x, y, NAN);
}

void
row_point_3d(Rows *rows, int32 srid, double x, double y, double z)
{
    row_datum(rows, point_writer_geometry(rows_writer_state(rows, create_writer), srid, x, y, z));
}

/*
 * After the length word come three bytes of SRID and a byte of flags, then, unless the flags
 * announce more, the type, the number of vertices and their coordinates.
 */
#define FLAG_Z 0x01
#define FLAG_M 0x02
#define FLAG_GEODETIC 0x08
#define FLAG_VERSION_2 0x40
#define STORED_POINT_TYPE 1
#define STORED_POINT_HEAD 12

bool
read_plain_point(Datum geometry, int32 *srid, double *x, double *y)
{
    const struct varlena *stored = (struct varlena *) DatumGetPointer(geometry);

    if (VARATT_IS_EXTERNAL(stored) || VARATT_IS_COMPRESSED(stored) ||
        VARSIZE_ANY_EXHDR(stored) < STORED_POINT_HEAD)
        return false;

    const uint8 *bytes = (const uint8 *) VARDATA_ANY(stored);
    size_t dimensions = 2 + !!(bytes[3] & FLAG_Z) + !!(bytes[3] & FLAG_M);
    uint32 type_and_count[2];

    memcpy(type_and_count, bytes + 4, sizeof type_and_count);
    if ((bytes[3] & ~(FLAG_Z | FLAG_M | FLAG_GEODETIC)) != FLAG_VERSION_2 ||
        type_and_count[0] != STORED_POINT_TYPE || type_and_count[1] != 1 ||
        VARSIZE_ANY_EXHDR(stored) != STORED_POINT_HEAD + dimensions * sizeof(double))
        return false;
    *srid = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
    memcpy(x, bytes + STORED_POINT_HEAD, sizeof *x);
    memcpy(y, bytes + STORED_POINT_HEAD + sizeof *x, sizeof *y);
    return true;
}

double
plain_point_z(Datum geometry)
{
    const uint8 *bytes = (const uint8 *) VARDATA_ANY(DatumGetPointer(geometry));
    double z = NAN;

    if (bytes[3] & FLAG_Z)
        memcpy(&z, bytes + STORED_POINT_HEAD + 2 * sizeof z, sizeof z);
    return z;
}
