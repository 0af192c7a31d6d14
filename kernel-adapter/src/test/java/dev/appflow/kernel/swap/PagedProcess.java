package dev.appflow.kernel.swap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;

/** A process with one heap, whose folder in a stand-in for /proc follows the advice it gets. */
final class PagedProcess implements HeldProcess {
  static final int PID = 77;
  static final int PAGE = 4096;
  static final int FIRST = 1024;
  static final int PAGES = 2048;

  /** Counted from the start of the heap. */
  final BitSet swapped = new BitSet();

  final BitSet fetched = new BitSet();
  volatile boolean alive = true;
  volatile Runnable afterAdvice = () -> {};
  volatile IOException refusal;
  boolean hidesPagemap;
  private final Path directory;

  PagedProcess(Path proc) throws IOException {
    directory = Files.createDirectories(proc.resolve("" + PID));
    write(
        "maps",
        """
        00100000-00200000 rw-p 00000000 fd:00 12 /system/lib/libc.so
        00200000-00300000 rw-s 00000000 00:01 13 /dev/ashmem
        00400000-00c00000 rw-p 00000000 00:00 0   [anon:dalvik-main space]
        100000000-2000000000 rw-p 00000000 00:00 0
        """
            .getBytes(UTF_8));
    setScore(900);
    publish();
  }

  static long address(int page) {
    return (long) (FIRST + page) * PAGE;
  }

  void setScore(int score) throws IOException {
    write("oom_score_adj", (score + "\n").getBytes(UTF_8));
  }

  void touch(BitSet pages) throws IOException {
    swapped.andNot(pages);
    publish();
  }

  @Override
  public long advise(PageAdvice advice, long... ranges) throws IOException {
    if (refusal != null) {
      throw refusal;
    }
    long bytes = 0;
    for (int i = 0; i < ranges.length; i += 2) {
      int first = Math.toIntExact(ranges[i] / PAGE - FIRST);
      int end = first + (int) (ranges[i + 1] / PAGE);
      if (first < 0 || end > PAGES) {
        throw new AssertionError("advice outside the heap, at page " + first);
      }
      (advice == PageAdvice.PAGE_OUT ? swapped : fetched).set(first, end);
      bytes += ranges[i + 1];
    }
    publish();
    afterAdvice.run();
    return bytes;
  }

  void publish() throws IOException {
    write("status", ("State:\tS\nVmSwap:\t" + 4 * swapped.cardinality() + " kB\n").getBytes(UTF_8));
    if (hidesPagemap) {
      Files.deleteIfExists(directory.resolve("pagemap"));
      return;
    }
    ByteBuffer pagemap = ByteBuffer.allocate(8 * (FIRST + PAGES)).order(ByteOrder.nativeOrder());
    for (int page = 0; page < PAGES; page++) {
      pagemap.putLong(8 * (FIRST + page), swapped.get(page) ? 1L << 62 : 1L << 63);
    }
    write("pagemap", pagemap.array());
  }

  private void write(String name, byte[] bytes) throws IOException {
    Files.move(Files.write(directory.resolve("next"), bytes), directory.resolve(name), ATOMIC_MOVE);
  }

  @Override
  public int pid() {
    return PID;
  }

  @Override
  public boolean isAlive() {
    return alive;
  }

  @Override
  public boolean kill() {
    throw new AssertionError("killed");
  }

  @Override
  public void close() {
    throw new AssertionError("closed what is the caller's");
  }
}
