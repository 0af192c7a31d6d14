package dev.appflow.workbench.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A folder that stands for /proc, with entries for real child processes that only sleep. */
public final class FakeMachine implements AutoCloseable {
  public final Path proc;
  private final List<Process> children = new ArrayList<>();

  /** It has 100 MB free, no file cache to speak of, and no swap. */
  public FakeMachine(Path dir) throws IOException {
    proc = dir.resolve("proc");
    write(
        "meminfo",
        """
        MemTotal: 4000000 kB
        MemFree: 100000 kB
        Active(anon): 0 kB
        Inactive(anon): 0 kB
        Active(file): 1000 kB
        Inactive(file): 1000 kB
        SwapTotal: 0 kB
        SwapFree: 0 kB
        """);
    write("sys/vm/swappiness", "60\n");
    write("sys/kernel/random/boot_id", "one\n");
    setOomKills(4);
  }

  /** Starts a child that seems to hold 500 MB. */
  public Process start(int score) throws IOException {
    Process child = new ProcessBuilder("sleep", "120").start();
    children.add(child);
    write(child.pid() + "/status", "State:\tS\nRssAnon:\t500000 kB\nVmSwap:\t0 kB\n");
    write(child.pid() + "/oom_score_adj", score + "\n");
    return child;
  }

  public String read(String name) throws IOException {
    return Files.readString(proc.resolve(name)).strip();
  }

  public void write(String name, String text) throws IOException {
    Files.createDirectories(proc.resolve(name).getParent());
    Files.writeString(proc.resolve(name), text);
  }

  void setOomKills(int count) throws IOException {
    write("vmstat", "nr_free_pages 25000\noom_kill " + count + "\n");
  }

  @Override
  public void close() {
    children.forEach(Process::destroyForcibly);
  }
}
