/* Preloaded into the agent's JVM: it stands for system_server, whose pages are in constant use. */
#include <err.h>
#include <sys/mman.h>

__attribute__((constructor)) static void pin(void)
{
	if (mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT))
		err(1, "mlockall");
}
