package dev.appflow.linux;

import dev.appflow.linux.Architecture.Call;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Works out which bytes of which file a system call has just read. */
final class ReadCalls {
  private final StoredFiles files;
  private final Architecture architecture;

  ReadCalls(StoredFiles files, Architecture architecture) {
    this.files = files;
    this.architecture = architecture;
  }

  /** Records a call that returned a positive count; ignores one that is not a read. */
  void returned(int tid, Call call, long[] arguments, long bytes) throws IOException {
    switch (call) {
      case READ, READV -> add(tid, arguments[0], -1, 0, bytes);
      case PREAD, PREADV, PREADV2 -> add(tid, arguments[0], arguments[3], 0, bytes);
      case SENDFILE -> add(tid, arguments[1], -1, arguments[2], bytes);
      case SPLICE, COPY_FILE_RANGE -> add(tid, arguments[0], -1, arguments[1], bytes);
      default -> {}
    }
  }

  /**
   * The read began at {@code offset}, unless that is -1. Then it ended where {@code offsetPointer}
   * says, or if that is null at the descriptor's position.
   */
  private void add(int tid, long fd, long offset, long offsetPointer, long bytes)
      throws IOException {
    String path = Libc.readlink(ProcFiles.of(tid, "fd/" + (int) fd).toString());
    if (files.sizeBytes(path) == 0) {
      return;
    }
    String info = ProcFiles.read(ProcFiles.of(tid, "fdinfo/" + (int) fd));
    if ((Long.parseLong(ProcFiles.field(info, "flags:"), 8) & architecture.directFlag) != 0) {
      return; // O_DIRECT bypasses the page cache, so preloading could not help it.
    }
    if (offset == -1) {
      long end = offsetPointer == 0 ? ProcFiles.number(info, "pos:") : peek(tid, offsetPointer);
      files.add(path, end - bytes, bytes);
    } else {
      files.add(path, offset, bytes);
    }
  }

  private static long peek(int tid, long address) throws IOException {
    try (FileChannel memory = FileChannel.open(ProcFiles.of(tid, "mem"))) {
      ByteBuffer value = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());
      memory.read(value, Architecture.untagged(address));
      return value.getLong(0);
    }
  }
}
