#include "core/base/bytes.h"

#include <string.h>

bool
reader_has(ByteReader *reader, uint64_t count, size_t size)
{
    if (count > (reader->length - reader->position) / size)
        reader->overrun = true;
    return !reader->overrun;
}

const uint8_t *
read_bytes(ByteReader *reader, size_t count)
{
    if (!reader_has(reader, count, 1))
        return NULL;
    reader->position += count;
    return reader->data + reader->position - count;
}

uint64_t
read_unsigned(ByteReader *reader, size_t size)
{
    const uint8_t *bytes = read_bytes(reader, size);
    uint64_t value = 0;

    for (size_t i = 0; bytes != NULL && i < size; i++)
        value = value << 8 | bytes[reader->big_endian ? i : size - 1 - i];
    return value;
}

double
read_double(ByteReader *reader)
{
    uint64_t bits = read_unsigned(reader, sizeof bits);
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

const char *
read_string(ByteReader *reader)
{
    const char *rest = (const char *) reader->data + reader->position;
    size_t length = strnlen(rest, reader->length - reader->position);

    return read_bytes(reader, length + 1) != NULL ? rest : "";
}

void
write_bytes(ByteWriter *writer, const void *bytes, size_t count)
{
    if (writer->data != NULL && count > 0)
        memcpy(writer->data + writer->position, bytes, count);
    writer->position += count;
}

void
write_unsigned(ByteWriter *writer, uint64_t value, size_t size)
{
    for (size_t i = 0; writer->data != NULL && i < size; i++)
        writer->data[writer->position + i] = (uint8_t) (value >> 8 * i);
    writer->position += size;
}

void
write_double(ByteWriter *writer, double value)
{
    write_numbers(writer, &value, 1, sizeof value);
}

void
write_string(ByteWriter *writer, const char *text)
{
    write_bytes(writer, text, strlen(text) + 1);
}

void
write_numbers(ByteWriter *writer, const void *numbers, size_t count, size_t size)
{
    const uint8_t *bytes = numbers;

    if (!HOST_IS_BIG_ENDIAN)
        write_bytes(writer, bytes, count * size);
    else
        for (size_t i = 0; i < count * size; i++)
            write_bytes(writer, &bytes[i ^ (size - 1)], 1);
}
