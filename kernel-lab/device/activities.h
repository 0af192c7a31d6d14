/* The activity manager: it starts and resumes apps, scores them, and tells the agent. */
#ifndef LAB_ACTIVITIES_H
#define LAB_ACTIVITIES_H

#include <stdbool.h>
#include <stdint.h>

#include "losses.h"

struct outcome {
	bool cold;
	/* Negative if the app was killed before its first frame. */
	int64_t us;
	int running_apps;
	struct losses lost;
};

/* Plays one launch of the script, up to its first frame. The agent's commands go to stdout. */
struct outcome activities_launch(int launch);

void activities_idle_until(int64_t time_us);

/* Returns how many apps have been killed, by anyone. */
long activities_deaths(void);

void activities_kill_all(void);

#endif
