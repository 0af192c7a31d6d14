# The programs that play the workload in the guest. OUT is the folder to build them in.
OUT ?= .
CFLAGS = -O2 -std=gnu17 -D_GNU_SOURCE -Wall -Wextra -Wshadow -Werror
PLAY = play.c activities.c app.c compactor.c lmkd.c losses.c script.c touches.c util.c

.PHONY: all
all:
	$(CC) $(CFLAGS) -static -o "$(OUT)/play" $(PLAY)
	$(CC) $(CFLAGS) -static -o "$(OUT)/speeds" speeds.c util.c
	$(CC) $(CFLAGS) -shared -fPIC -o "$(OUT)/pin.so" pin.c
