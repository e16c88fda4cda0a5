/* What follows the space in version 2 of a stored pattern: sections, each with a tag and a length.
 */
#ifndef CORE_PATTERN_PATTERN_SECTIONS_H
#define CORE_PATTERN_PATTERN_SECTIONS_H

#include "core/base/stored.h"
#include "core/pattern/pattern.h"

/* Gives their number. */
uint32_t sections_write(ByteWriter *writer, const Pattern *pattern);

/*
 * Adds fields and the period to points that have their count and their range of z. The table's
 * values are not checked yet.
 */
Status sections_read(Job *job, ByteReader *reader, uint32_t count, Points *points,
                     ColumnTable *table);

/* ---- Parts that version 1 has too ---- */

void field_write(ByteWriter *writer, const Points *points, PointField field);
Status field_read(Job *job, ByteReader *reader, Points *points, PointField field);

void period_write(ByteWriter *writer, Period period);
Status period_read(Job *job, ByteReader *reader, Period *period);

void labels_write(ByteWriter *writer, const Labels *labels);
Status labels_read(Job *job, ByteReader *reader, size_t count, Labels *labels);

#endif
