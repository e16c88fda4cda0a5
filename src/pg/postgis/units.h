/* Units of length, and that of a reference system. */
#ifndef PG_POSTGIS_UNITS_H
#define PG_POSTGIS_UNITS_H

#include "postgres.h"

#define FOOT 0.3048
#define SURVEY_FOOT (1200 / 3937.0)
#define MILE (5280 * FOOT)

typedef struct Unit
{
    const char *name;
    double size; /* in metres, or square metres */
} Unit;

/* As PROJ spells them, but for the micrometre, which it lacks. The last has no name, and size NaN.
 */
extern const Unit length_units[];

/* In metres, from a definition in spatial_ref_sys that is not geographic; NaN if it does not tell.
 */
double unit_of_definition(const char *proj_text, const char *wkt);

#endif
