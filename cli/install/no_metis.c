/* For static links with SuiteSparse 5. Its UMFPACK refers to METIS through CHOLMOD, and Debian has
 * no static METIS. pressnet orders by AMD and never calls these. Each reports a failure. */
enum { METIS_ERROR = -4 };

int METIS_NodeND(void);
int METIS_ComputeVertexSeparator(void);

int METIS_NodeND(void)
{
    return METIS_ERROR;
}

int METIS_ComputeVertexSeparator(void)
{
    return METIS_ERROR;
}
