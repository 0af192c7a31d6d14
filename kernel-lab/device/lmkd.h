#ifndef LAB_LMKD_H
#define LAB_LMKD_H

/* Kills the board's apps under memory pressure, from the calling process. */
_Noreturn void lmkd_run(void);

#endif
