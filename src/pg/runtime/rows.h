/*
 * The result of a SETOF function, written column by column:
 *
 *     Rows *rows = rows_begin(call);
 *     row_integer(rows, id);
 *     row_float(rows, value);
 *     row_end(rows);
 *     return rows_end(rows);
 *
 * Columns that a row leaves out are NULL, and ones beyond the SQL type's are dropped, so a newer
 * library serves a database whose types have not been upgraded yet.
 *
 * What is palloc'd between rows_begin and rows_end is freed at the next row_end, so read the
 * arguments first.
 */
#ifndef PG_RUNTIME_ROWS_H
#define PG_RUNTIME_ROWS_H

#include "pg/runtime/call.h"

typedef struct Rows Rows;

/* Refuses too many. Call it before the work, wherever rows can outnumber the input's items. */
void check_row_count(double count, const char *hint);

Rows *rows_begin(Call *call);
void row_end(Rows *rows);
Datum rows_end(Rows *rows);

Datum return_no_rows(Call *call);

void row_null(Rows *rows);
void row_datum(Rows *rows, Datum value);
void row_bool(Rows *rows, bool value);
void row_integer(Rows *rows, int64 value);     /* for an int or a bigint column */
void row_float(Rows *rows, double value);      /* NULL unless it is finite */
void row_text(Rows *rows, const char *string); /* UTF-8, or NULL */

/* For the one writer of columns that keeps something from row to row: what `create` made at first.
 */
void *rows_writer_state(Rows *rows, void *(*create)(void) );

#endif
