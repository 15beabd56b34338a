/* The XML parts inside a workbook's zip archive, through minizip, zlib and expat. */
#ifndef PN_PACKAGE_H
#define PN_PACKAGE_H

#include "parse/text/text.h"

typedef struct {
    pn_faults *faults;
    pn_slice bytes;
    size_t position;
    void *zip;
    size_t allowance; /* bytes that may still be unpacked, or written out as cells */
} pn_package;

/* Names come without their namespace. Any of these may be NULL. */
typedef struct {
    void (*open)(void *context, const char *name, const char **attributes);
    void (*close)(void *context, const char *name);
    void (*text)(void *context, pn_slice text);
} pn_xml_reader;

/* Each returns false after an error, and then nothing more is read. The package must not move
 * while it is open, and must be closed in any case. */
bool pn_package_open(pn_package *package, pn_slice bytes, pn_faults *faults);
bool pn_package_read(pn_package *package, const char *part, const pn_xml_reader *reader,
                     void *context);
bool pn_package_spend(pn_package *package, size_t bytes);
bool pn_package_damaged(pn_package *package, const char *cause);
void pn_package_close(pn_package *package);

bool pn_package_has(pn_package *package, const char *part);
/* Empty if the element has no such attribute. */
const char *pn_xml_attribute(const char **attributes, const char *name);

#endif
