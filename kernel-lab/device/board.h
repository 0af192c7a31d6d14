/* What the activity manager, the killer and the apps tell each other, in shared memory. */
#ifndef LAB_BOARD_H
#define LAB_BOARD_H

#include <stdint.h>

#include "script.h"

#define FOREGROUND_SCORE 0
#define PREVIOUS_SCORE 700
#define CACHED_SCORE 900

struct board {
	struct {
		/* Zero unless it runs. */
		_Atomic int pid;
		_Atomic int last_launch;
		/* The score by its state alone; a ranking may have raised a cached one. */
		_Atomic int score;
		_Atomic int64_t scored_us;
		/* Addresses in the app. */
		_Atomic uintptr_t heap_start, heap_end;
	} apps[MAX_APPS];

	/* The latest launch, and how many of its reads are done. */
	_Atomic int launch;
	_Atomic int reads_done;

	_Atomic long lmkd_kills;
};

extern struct board *board;

#endif
