#include "cli/report/crs.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"

static bool copy_part(char part[CRS_PART + 1], const char *text, size_t length)
{
    if (length < 1 || length > CRS_PART)
        return false;
    for (size_t i = 0; i < length; i++) {
        if (!isalnum((unsigned char)text[i]) || (unsigned char)text[i] > 'z')
            return false;
        part[i] = (char)toupper((unsigned char)text[i]);
    }
    part[length] = '\0';
    return true;
}

bool crs_parse(const char *text, crs *system)
{
    char authority[CRS_PART + 1] = "EPSG", code[CRS_PART + 1];
    const char *colon = strchr(text, ':'), *rest = colon ? colon + 1 : text;
    if ((colon && !copy_part(authority, text, (size_t)(colon - text))) ||
        !copy_part(code, rest, strlen(rest)))
        return false;
    const bool epsg = strcmp(authority, "EPSG") == 0;
    if (epsg && code[strspn(code, DIGITS)])
        return false;
    /* EPSG's own order for WGS 84 is latitude first; CRS84 is the same with x first. */
    system->in_degrees = strcmp(code, epsg ? "4326" : "CRS84") == 0;
    if (system->in_degrees)
        snprintf(system->urn, sizeof system->urn, "urn:ogc:def:crs:OGC:1.3:CRS84");
    else
        snprintf(system->urn, sizeof system->urn, "urn:ogc:def:crs:%s::%s", authority, code);
    return true;
}
