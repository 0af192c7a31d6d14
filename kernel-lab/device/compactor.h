#ifndef LAB_COMPACTOR_H
#define LAB_COMPACTOR_H

_Noreturn void compactor_run(void);

#endif
