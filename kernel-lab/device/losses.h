/* Counts pages that were in the cache for a cold launch, and left it before the app read them. */
#ifndef LAB_LOSSES_H
#define LAB_LOSSES_H

#include "script.h"

/* Maps every file, touching none. That also keeps their inodes cached, in every arm. */
void losses_init(void);

void losses_begin(const struct reads *reads);

/* Looks at the reads that are still to come, and returns the pages lost since the last look. */
long losses_look(void);

#endif
