/* The unit of length of a reference system. */
#ifndef PG_FUNCTIONS_UNITS_H
#define PG_FUNCTIONS_UNITS_H

/* In metres, from a definition in spatial_ref_sys that is not geographic; NaN if it does not tell.
 */
double unit_of_definition(const char *proj_text, const char *wkt);

#endif
