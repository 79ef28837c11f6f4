/* The version of the headers, and of the library that was loaded. */
#ifndef NQV_VERSION_H
#define NQV_VERSION_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

#define NQV_VERSION_MAJOR 1
#define NQV_VERSION_MINOR 1
#define NQV_VERSION_PATCH 0
#define NQV_VERSION_STRING "1.1.0"
#define NQV_VERSION_NUMBER (NQV_VERSION_MAJOR * 10000 + NQV_VERSION_MINOR * 100 + NQV_VERSION_PATCH)

/* NQV_VERSION_STRING as the loaded library was built. The string is static. */
NQV_API const char *nqv_version(void);

/* NQV_VERSION_NUMBER as the loaded library was built. */
NQV_API int nqv_version_number(void);

NQV_END_DECLARATIONS

#endif
