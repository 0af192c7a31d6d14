/* Which pages of its heap an app touches when it returns, and in what order. */
#ifndef LAB_TOUCHES_H
#define LAB_TOUCHES_H

#include "script.h"

void touches_init(const struct app_spec *spec);

/* How many of so many pages every hot launch touches. With script.grouped they are the first. */
long touches_stable_pages(long heap_pages);

/* Chooses the pages of this hot launch, and of the use that follows it. */
void touches_begin(int launch, long heap_pages);

long touches_next(long heap_pages);

#endif
