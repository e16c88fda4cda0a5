/* Fast ways into and out of PostGIS's single points, for functions that see millions of them. */
#ifndef PG_POSTGIS_PLAIN_POINT_H
#define PG_POSTGIS_PLAIN_POINT_H

#include "pg/runtime/rows.h"

/* Makes many points without looking PostGIS up for each. */
typedef struct PointWriter PointWriter;

PointWriter *point_writer_create(void);

/* A z of NaN is left out. */
Datum point_writer_geometry(PointWriter *writer, int32 srid, double x, double y, double z);

/* A column of a result. */
void row_point(Rows *rows, int32 srid, double x, double y);
void row_point_3d(Rows *rows, int32 srid, double x, double y, double z); /* NaN for no z */

/*
 * Reads a plain, non-empty point, geometry or geography, straight from its stored form, which is a
 * hundred times faster than asking PostGIS. Gives false for anything else, and for any layout that
 * it does not know.
 */
bool read_plain_point(Datum geometry, int32 *srid, double *x, double *y);

/* Of a value that the last function has read. NaN if it has none. */
double plain_point_z(Datum geometry);

#endif
