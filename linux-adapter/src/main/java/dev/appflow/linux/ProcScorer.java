package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.appflow.kernel.process.Scorer;
import java.io.IOException;
import java.nio.file.Path;

/** Writes scores to /proc, without taking away their owners' right to lower them again. */
public final class ProcScorer implements Scorer {
  private static final int CAPABILITY_VERSION_3 = 0x20080522;
  private static final int CAP_SYS_RESOURCE = 24;

  private final Path proc;

  public ProcScorer(Path proc) {
    this.proc = proc;
  }

  @Override
  public boolean setScore(int pid, int score, LastLook lastLook) throws IOException {
    String file = proc.resolve(pid + "/oom_score_adj").toString();
    byte[] text = Integer.toString(score).getBytes(US_ASCII);
    int fd = (int) Libc.check(Libc.open(Libc.toC(file), Libc.O_WRONLY | Libc.O_CLOEXEC), file);
    try {
      if (!lastLook.allows()) {
        return false;
      }
      // If that is refused, the floor is above this score already, and a privileged write lowers
      // it.
      if (!writeUnprivileged(fd, text)) {
        Libc.check(Libc.write(fd, text, text.length), file);
      }
      return true;
    } finally {
      Libc.close(fd);
    }
  }

  /** A write with CAP_SYS_RESOURCE also becomes the floor for all writers without it, for good. */
  private static boolean writeUnprivileged(int fd, byte[] text) throws IOException {
    int[] thisThread = {CAPABILITY_VERSION_3, 0};
    // Effective, permitted and inheritable, for capabilities 0-31 and then for 32-63.
    int[] held = new int[6];
    Libc.check(Libc.capget(thisThread, held), "capget");
    int[] lesser = held.clone();
    lesser[0] &= ~(1 << CAP_SYS_RESOURCE);
    if (lesser[0] == held[0]) {
      return Libc.write(fd, text, text.length) != -1;
    }
    Libc.check(Libc.capset(thisThread, lesser), "capset");
    long written = Libc.write(fd, text, text.length);
    Libc.check(Libc.capset(thisThread, held), "capset");
    return written != -1;
  }
}
