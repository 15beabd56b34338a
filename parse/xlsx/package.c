#include "parse/xlsx/package.h"

#include <errno.h>
#include <expat.h>
#include <minizip/unzip.h>

/* Real sheets unpack to 10 or 20 times their size. A zip bomb goes to 1,000. */
enum { MOST_GROWTH = 200, LEAST_ALLOWANCE = 1 << 24 };
enum { CHUNK = 1 << 16, LONGEST_TAG = 1 << 20, DEEPEST = 64, IGNORE_CASE = 2 };

bool pn_package_damaged(pn_package *package, const char *cause)
{
    PN_FAULT_LIMIT(package->faults, ((pn_place){1, 1}),
                   "the workbook is damaged: %s; save it again from a spreadsheet program", cause);
    return false;
}

/* After a call that began with errno at 0, and that fails alike for damage and want of memory. */
static bool fail(pn_package *package, const char *cause)
{
    return pn_allocated(package->faults, errno != ENOMEM) && pn_package_damaged(package, cause);
}

bool pn_package_spend(pn_package *package, size_t bytes)
{
    if (bytes > package->allowance) {
        PN_FAULT_LIMIT(package->faults, ((pn_place){1, 1}),
                       "the workbook unpacks to over the limit of 1 GiB, or %d times its size; "
                       "save the sheet as CSV",
                       MOST_GROWTH);
        return false;
    }
    package->allowance -= bytes;
    return true;
}

/* ---- The bytes in memory, as a file for minizip ---- */

static void *open_bytes(void *package, const void *name, int mode)
{
    (void)name, (void)mode;
    return package;
}

static uLong read_bytes(void *context, void *stream, void *out, uLong size)
{
    (void)stream;
    pn_package *package = context;
    const size_t left = package->bytes.length - package->position;
    const size_t length = size < left ? size : left;
    memcpy(out, package->bytes.at + package->position, length);
    package->position += length;
    return (uLong)length;
}

static ZPOS64_T tell(void *package, void *stream)
{
    (void)stream;
    return ((pn_package *)package)->position;
}

static long seek(void *context, void *stream, ZPOS64_T offset, int origin)
{
    (void)stream;
    pn_package *package = context;
    const size_t from = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                        : origin == ZLIB_FILEFUNC_SEEK_CUR ? package->position
                                                           : package->bytes.length;
    if (offset > package->bytes.length - from)
        return -1;
    package->position = from + (size_t)offset;
    return 0;
}

static int succeed(void *package, void *stream)
{
    (void)package, (void)stream;
    return 0;
}

bool pn_package_open(pn_package *package, pn_slice bytes, pn_faults *faults)
{
    zlib_filefunc64_def file = {.zopen64_file = open_bytes,
                                .zread_file = read_bytes,
                                .ztell64_file = tell,
                                .zseek64_file = seek,
                                .zclose_file = succeed,
                                .zerror_file = succeed,
                                .opaque = package};
    const double allowance = LEAST_ALLOWANCE + MOST_GROWTH * (double)bytes.length;
    *package = (pn_package){
        .faults = faults, .bytes = bytes, .allowance = (size_t)fmin(allowance, PN_MOST_BYTES)};
    errno = 0;
    package->zip = unzOpen2_64("", &file);
    return package->zip || fail(package, "its end is missing");
}

void pn_package_close(pn_package *package)
{
    if (package->zip)
        unzClose(package->zip);
    package->zip = NULL;
}

bool pn_package_has(pn_package *package, const char *part)
{
    /* minizip searches only from a valid entry, and a failed search may leave it on none. */
    return unzGoToFirstFile(package->zip) == UNZ_OK &&
           unzLocateFile(package->zip, part, IGNORE_CASE) == UNZ_OK;
}

/* ---- XML ---- */

typedef struct {
    pn_package *package;
    const pn_xml_reader *reader;
    void *context;
    int depth;
    size_t unparsed; /* bytes since the last event, to the nearest chunk */
} xml_part;

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *pn_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static bool goes_on(xml_part *part)
{
    part->unparsed = 0;
    return !pn_faults_full(part->package->faults);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    xml_part *part = context;
    if (++part->depth > DEEPEST)
        pn_package_damaged(part->package, "its XML is nested too deep");
    if (goes_on(part) && part->reader->open)
        part->reader->open(part->context, local_name(name), attributes);
}

static void on_close(void *context, const char *name)
{
    xml_part *part = context;
    part->depth--;
    if (goes_on(part) && part->reader->close)
        part->reader->close(part->context, local_name(name));
}

static void on_text(void *context, const char *text, int length)
{
    xml_part *part = context;
    if (goes_on(part) && part->reader->text)
        part->reader->text(part->context, (pn_slice){text, (size_t)length});
}

/* No workbook has one, and only there can entities be defined. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    pn_package_damaged(((xml_part *)context)->package, "its XML has a DOCTYPE");
}

/* minizip gives a part as it lies in the archive. Its own unpacking leaks if memory runs out. */
typedef struct {
    z_stream stream;
    bool deflated, ended;
    unsigned char packed[1 << 12];
} unpacker;

/* The length of the next chunk: 0 at the end, and negative on a failure. */
static int unpack(void *zip, unpacker *from, void *chunk)
{
    z_stream *stream = &from->stream;
    if (!from->deflated)
        return unzReadCurrentFile(zip, chunk, CHUNK);
    stream->next_out = chunk;
    stream->avail_out = CHUNK;
    while (stream->avail_out && !from->ended) {
        if (!stream->avail_in) {
            const int length = unzReadCurrentFile(zip, from->packed, sizeof from->packed);
            stream->next_in = from->packed;
            stream->avail_in = length > 0 ? (uInt)length : 0;
        }
        const int outcome = inflate(stream, Z_NO_FLUSH);
        from->ended = outcome == Z_STREAM_END;
        if (outcome != Z_OK && !from->ended)
            return -1;
    }
    return CHUNK - (int)stream->avail_out;
}

/* Returns the checksum of what was read. */
static uLong parse(xml_part *part, unpacker *from, XML_Parser parser)
{
    pn_package *package = part->package;
    uLong checksum = 0;
    XML_SetUserData(parser, part);
    XML_SetElementHandler(parser, on_open, on_close);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    for (int length = 1; length > 0 && !pn_faults_full(package->faults);) {
        void *chunk = XML_GetBuffer(parser, CHUNK);
        if (!pn_allocated(package->faults, chunk))
            break;
        errno = 0;
        length = unpack(package->zip, from, chunk);
        checksum = crc32(checksum, chunk, length > 0 ? (uInt)length : 0);
        part->unparsed += CHUNK;
        if (length < 0)
            fail(package, "a part of it cannot be unpacked");
        else if (part->unparsed > LONGEST_TAG)
            pn_package_damaged(package, "its XML has a tag of over 1 MiB");
        else if (pn_package_spend(package, (size_t)length) &&
                 XML_ParseBuffer(parser, length, !length) != XML_STATUS_OK)
            fail(package, "a part of it is not XML");
    }
    return checksum;
}

bool pn_package_read(pn_package *package, const char *part, const pn_xml_reader *reader,
                     void *context)
{
    pn_faults *faults = package->faults;
    unz_file_info64 about;
    if (pn_faults_full(faults))
        return false;
    if (!pn_package_has(package, part))
        return pn_package_damaged(package, "a part of it is missing");
    errno = 0;
    if (unzGetCurrentFileInfo64(package->zip, &about, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK ||
        unzOpenCurrentFile2(package->zip, NULL, NULL, 1) != UNZ_OK)
        return fail(package, "a part of it cannot be unpacked");
    unpacker from = {.deflated = about.compression_method == Z_DEFLATED};
    xml_part xml = {.package = package, .reader = reader, .context = context};
    XML_Parser parser = XML_ParserCreate(NULL);
    if (pn_allocated(faults, parser && inflateInit2(&from.stream, -MAX_WBITS) == Z_OK) &&
        parse(&xml, &from, parser) != about.crc)
        pn_package_damaged(package, "a part of it fails its checksum");
    inflateEnd(&from.stream);
    XML_ParserFree(parser);
    unzCloseCurrentFile(package->zip);
    return !pn_faults_full(faults);
}
