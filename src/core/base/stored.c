#include "core/base/stored.h"

#define UPGRADE_HINT "Install a newer release of pointpattern."

static size_t
padding_at(size_t position)
{
    return -(position + 4) % 8;
}

void
stored_write_header(ByteWriter *writer, const StoredKind *kind)
{
    write_unsigned(writer, kind->version, 2);
    write_unsigned(writer, kind->tag, 2);
}

Status
stored_read_version(Job *job, ByteReader *reader, const StoredKind *kind, uint16_t *version)
{
    *version = (uint16_t) read_unsigned(reader, 2);

    unsigned tag = (unsigned) read_unsigned(reader, 2);

    TRY(stored_check_complete(job, reader));
    if (tag != kind->tag || *version == 0)
        return job_fail_hint(job, STATUS_DAMAGED_VALUE, UNTYPED_HINT,
                             "the value is damaged, or is not a %s", kind->name);
    if (*version > kind->version)
        return job_fail_hint(job, STATUS_UNSUPPORTED, UPGRADE_HINT,
                             "this %s has format version %u, but this release reads up to "
                             "version %u",
                             kind->name, (unsigned) *version, (unsigned) kind->version);
    return STATUS_SUCCESS;
}

Status
stored_read_header(Job *job, ByteReader *reader, const StoredKind *kind)
{
    uint16_t version;

    return stored_read_version(job, reader, kind, &version);
}

Status
stored_too_new(Job *job, const char *what, uint32_t tag)
{
    return job_fail_hint(job, STATUS_UNSUPPORTED, UPGRADE_HINT,
                         "the stored value is from a newer release: it has %s with the tag %u, "
                         "which this release does not know",
                         what, (unsigned) tag);
}

void
stored_write_array(ByteWriter *writer, const void *numbers, size_t count, size_t size)
{
    write_unsigned(writer, 0, padding_at(writer->position));
    write_numbers(writer, numbers, count, size);
}

const void *
stored_read_array(Job *job, ByteReader *reader, uint64_t count, size_t size)
{
    if (read_unsigned(reader, padding_at(reader->position)) != 0)
    {
        (void) stored_damaged(job, "its padding is not zero");
        return NULL;
    }
    (void) reader_has(reader, count, size);
    if (stored_check_complete(job, reader) != STATUS_SUCCESS)
        return NULL;

    const uint8_t *bytes = read_bytes(reader, count * size);

    if (!HOST_IS_BIG_ENDIAN && (uintptr_t) bytes % size == 0)
        return bytes;

    /* Writing swaps the bytes of each number exactly where reading has to. */
    ByteWriter copy = {.data = job_allocate(job, count, size)};

    write_numbers(&copy, bytes, count, size);
    return copy.data;
}

Status
stored_check_complete(Job *job, const ByteReader *reader)
{
    return reader->overrun ? stored_damaged(job, "it is truncated") : STATUS_SUCCESS;
}

Status
stored_check_end(Job *job, const ByteReader *reader)
{
    TRY(stored_check_complete(job, reader));
    if (reader->position < reader->length)
        return stored_damaged(job, "bytes follow its end");
    return STATUS_SUCCESS;
}
