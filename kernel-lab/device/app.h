#ifndef LAB_APP_H
#define LAB_APP_H

/*
 * Runs this launch's app in the calling process. At each first frame it writes the time to the
 * socket; a byte from the socket resumes it, for the launch that is then on the board.
 */
_Noreturn void app_run(int launch, int socket);

#endif
