/* Writing small workbooks, part by part, for the tests and the fuzzer. */
#ifndef TESTS_WORKBOOK_H
#define TESTS_WORKBOOK_H

#include "parse/text/text.h"

#include <minizip/zip.h>
#include <string.h>

enum { FIRST_SHEET, STRINGS, STYLES, BOOK, SECOND_SHEET, BOOK_RELATIONS, RELATIONS, PARTS };

#define ONE_SHEET "<sheets><sheet name='Mains' r:id='a'/></sheets>"

/* A part that is not given is a plain one. `level` 0 stores the parts unpacked. */
static inline bool write_workbook(const char *path, const pn_slice parts[PARTS], int level)
{
    static const char *const plain[PARTS][2] = {
        {"xl/worksheets/a.xml", "<worksheet/>"},
        {"xl/strings.xml", "<sst/>"},
        {"xl/styles.xml", "<styleSheet/>"},
        {"xl/workbook.xml", "<workbook>" ONE_SHEET "</workbook>"},
        {"xl/worksheets/b.xml", "<worksheet/>"},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='a' Type='x/worksheet' Target='worksheets/a.xml'/>"
         "<Relationship Id='b' Type='x/worksheet' Target='/xl/worksheets/b.xml'/>"
         "<Relationship Id='c' Type='x/sharedStrings' Target='strings.xml'/>"
         "<Relationship Id='d' Type='x/styles' Target='styles.xml'/></Relationships>"},
        {"_rels/.rels", "<Relationships><Relationship Id='a' Type='x/officeDocument' "
                        "Target='xl/workbook.xml'/></Relationships>"}};
    zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
    bool whole = zip != NULL;
    for (int i = 0; whole && i < PARTS; i++) {
        const pn_slice part = parts[i].length ? parts[i] : pn_slice_of(plain[i][1]);
        whole = zipOpenNewFileInZip(zip, plain[i][0], NULL, NULL, 0, NULL, 0, NULL,
                                    level ? Z_DEFLATED : 0, level) == ZIP_OK &&
                zipWriteInFileInZip(zip, part.at, (unsigned)part.length) == ZIP_OK &&
                zipCloseFileInZip(zip) == ZIP_OK;
    }
    return zip && zipClose(zip, NULL) == ZIP_OK && whole;
}

#endif
