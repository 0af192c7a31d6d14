#include "activities.h"

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app.h"
#include "board.h"
#include "losses.h"
#include "touches.h"
#include "util.h"

#define LOOK_INTERVAL_MS 200

static int sockets[MAX_APPS];
static int foreground = -1, previous = -1;
static int64_t previous_until_us;
static long deaths;

static void set_score(int app, int score)
{
	char path[48];
	int fd;

	if (app < 0 || !board->apps[app].pid)
		return;
	board->apps[app].scored_us = now_us();
	board->apps[app].score = score;
	snprintf(path, sizeof(path), "/proc/%d/oom_score_adj", board->apps[app].pid);
	fd = must(open(path, O_WRONLY), path);
	/* This fails only if the app has just been killed. */
	dprintf(fd, "%d", score);
	close(fd);
}

static void reap(int app, int options)
{
	int status;

	if (!board->apps[app].pid || waitpid(board->apps[app].pid, &status, options) <= 0)
		return;
	if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL)
		errx(1, "%s crashed, with status %#x", script.apps[app].name, status);
	board->apps[app].pid = 0;
	close(sockets[app]);
	deaths++;
}

long activities_deaths(void)
{
	for (int app = 0; app < script.app_count; app++)
		reap(app, WNOHANG);
	return deaths;
}

/* As a runtime would, once it has grouped the objects of an app that has left the screen. */
static void give_regions(int app)
{
	uintptr_t start, middle, end;

	if (app < 0 || !board->apps[app].pid)
		return;
	start = board->apps[app].heap_start;
	end = board->apps[app].heap_end;
	middle = start + touches_stable_pages((end - start) / page_bytes()) * page_bytes();
	dprintf(STDOUT_FILENO, "regions %d hot=%lx-%lx cold=%lx-%lx\n", board->apps[app].pid, start,
		middle, middle, end);
}

static void move_to_front(int app, int launch)
{
	board->apps[app].last_launch = launch;
	set_score(app, FOREGROUND_SCORE);
	if (app == foreground)
		return;
	if (previous != app)
		set_score(previous, CACHED_SCORE);
	previous = foreground;
	foreground = app;
	set_score(previous, PREVIOUS_SCORE);
	previous_until_us = now_us() + script.previous_app_ms * 1000;
}

static void spawn(int app, int launch)
{
	int ends[2], pid;

	must(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), "socketpair");
	pid = must(fork(), "fork");
	if (!pid) {
		/* Another's socket, or the agent's input, must close when its owner ends. */
		must(dup2(ends[1], STDIN_FILENO), "dup2");
		close(STDOUT_FILENO);
		closefrom(STDERR_FILENO + 1);
		app_run(launch, STDIN_FILENO);
	}
	close(ends[1]);
	sockets[app] = ends[0];
	board->apps[app].score = FOREGROUND_SCORE;
	board->apps[app].pid = pid;
	set_score(app, FOREGROUND_SCORE);
	dprintf(STDOUT_FILENO, "process %s %d\n", script.apps[app].name, pid);
}

/* Returns the time of the first frame, or a negative number if the app dies first. */
static int64_t await_frame(int app, struct outcome *outcome)
{
	struct pollfd frame = { .fd = sockets[app], .events = POLLIN };
	int64_t shown_us;

	do {
		if (outcome->cold)
			losses_look(&outcome->lost);
	} while (!must(poll(&frame, 1, LOOK_INTERVAL_MS), "poll"));
	if (read(frame.fd, &shown_us, sizeof(shown_us)) == sizeof(shown_us))
		return shown_us;
	reap(app, 0);
	return -1;
}

struct outcome activities_launch(int launch)
{
	int app = script.launches[launch].app;
	struct outcome outcome = { 0 };
	int64_t start_us = now_us(), shown_us = -1;

	activities_deaths();
	for (int other = 0; other < script.app_count; other++)
		outcome.running_apps += !!board->apps[other].pid;
	board->reads_done = 0;
	board->launch = launch;
	move_to_front(app, launch);
	/* An app that was killed just before it could resume starts cold, as on Android. */
	if (board->apps[app].pid) {
		dprintf(STDOUT_FILENO, "launch %s\n", script.apps[app].name);
		send(sockets[app], "", 1, MSG_NOSIGNAL);
		shown_us = await_frame(app, &outcome);
	}
	if (shown_us < 0) {
		outcome.cold = true;
		dprintf(STDOUT_FILENO, "launch %s\n", script.apps[app].name);
		losses_begin(&script.launches[launch].cold);
		spawn(app, launch);
		shown_us = await_frame(app, &outcome);
	}
	if (script.grouped)
		give_regions(previous);
	dprintf(STDOUT_FILENO, "ready %s\n", script.apps[app].name);
	outcome.us = shown_us < 0 ? -1 : shown_us - start_us;
	return outcome;
}

void activities_idle_until(int64_t time_us)
{
	if (previous >= 0 && previous_until_us < time_us) {
		sleep_until(previous_until_us);
		set_score(previous, CACHED_SCORE);
		previous = -1;
	}
	sleep_until(time_us);
}

void activities_kill_all(void)
{
	for (int app = 0; app < script.app_count; app++) {
		if (board->apps[app].pid)
			kill(board->apps[app].pid, SIGKILL);
		reap(app, 0);
	}
}
