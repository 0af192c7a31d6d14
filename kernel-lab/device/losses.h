/* Counts pages that were in the cache for a cold launch, and left it before the app read them. */
#ifndef LAB_LOSSES_H
#define LAB_LOSSES_H

#include "script.h"

struct losses {
	/* The app's own files, which are what a policy preloads; and those that all apps share. */
	long app_pages, system_pages;
};

/* Maps every file, touching none. That also keeps their inodes cached, in every arm. */
void losses_init(void);

void losses_begin(const struct reads *reads);

/* Looks at the reads that are still to come, and adds the pages lost since the last look. */
void losses_look(struct losses *losses);

#endif
