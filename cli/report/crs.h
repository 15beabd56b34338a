/* The name of a coordinate reference system. */
#ifndef CLI_CRS_H
#define CLI_CRS_H

#include <stdbool.h>

enum { CRS_PART = 16 }; /* the most letters of an authority, or of its code */

typedef struct {
    char urn[32 + 2 * CRS_PART]; /* as GeoJSON names it; empty for none */
    bool in_degrees;             /* it is GeoJSON's own: longitude and latitude on WGS 84 */
} crs;

/* Read "EPSG:27700", "esri:102700", or EPSG's number alone. */
bool crs_parse(const char *text, crs *system);

#endif
