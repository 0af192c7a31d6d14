package dev.appflow.workbench.launch;

import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;

/** One app's plan, and the machine on which it is carried out. */
public record Bench(
    AppPlan plan, Config config, KernelFileAccess access, FileGate gate, ProcSampler memory) {}
