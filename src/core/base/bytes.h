/*
 * Reading and writing binary formats.
 *
 * A reader never leaves its buffer: past the end it gives zeros and sets `overrun`, which the
 * caller checks before it trusts what it has read. A writer without a buffer only counts, so one
 * function both measures and writes a value. Writers are little-endian.
 */
#ifndef CORE_BASE_BYTES_H
#define CORE_BASE_BYTES_H

#include "core/base/job.h"

/* The largest stored value or raster: pg_dump cannot write a larger one as text. */
#define MAX_VALUE_BYTES ((size_t) 500 * 1024 * 1024)

#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

typedef struct ByteReader
{
    const uint8_t *data;
    size_t length;
    size_t position;
    bool big_endian;
    bool overrun;
} ByteReader;

/* Whether `count` elements of `size` bytes are left. Sets `overrun` if not. */
bool reader_has(ByteReader *reader, uint64_t count, size_t size);

/* NULL if they are not there. */
const uint8_t *read_bytes(ByteReader *reader, size_t count);

/* An unsigned integer of 1 to 8 bytes. */
uint64_t read_unsigned(ByteReader *reader, size_t size);
double read_double(ByteReader *reader);

/* A string with its terminator, left in the buffer; "" if it is not there. */
const char *read_string(ByteReader *reader);

typedef struct ByteWriter
{
    uint8_t *data;
    size_t position;
} ByteWriter;

void write_bytes(ByteWriter *writer, const void *bytes, size_t count);
void write_unsigned(ByteWriter *writer, uint64_t value, size_t size);
void write_double(ByteWriter *writer, double value);
void write_string(ByteWriter *writer, const char *text);

/* Numbers of `size` bytes each, one after another. */
void write_numbers(ByteWriter *writer, const void *numbers, size_t count, size_t size);

#endif
