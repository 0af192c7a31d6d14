package dev.appflow.linux;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What differs between the kernel's interfaces for the two supported processors. */
enum Architecture {
  X86_64(0xc000003e, 251, 0x4000),
  ARM64(0xc00000b7, 30, 0x10000);

  /** The system calls that read a file or take its pages out of a process, with their numbers. */
  enum Call {
    READ(0, 63),
    READV(19, 65),
    PREAD(17, 67),
    PREADV(295, 69),
    PREADV2(327, 286),
    SENDFILE(40, 71),
    SPLICE(275, 76),
    COPY_FILE_RANGE(326, 285),
    MMAP(9, 222),
    MREMAP(25, 216),
    MUNMAP(11, 215),
    MADVISE(28, 233),
    EXECVE(59, 221),
    EXECVEAT(322, 281),
    EXIT_GROUP(231, 94);

    private final long onX86;
    private final long onArm;

    Call(long onX86, long onArm) {
      this.onX86 = onX86;
      this.onArm = onArm;
    }
  }

  /** The {@code AUDIT_ARCH_*} value of its native calls. */
  final int auditId;

  final long ioprioSet;
  final int directFlag;
  private final ImmutableMap<Long, Call> calls;

  Architecture(int auditId, long ioprioSet, int directFlag) {
    this.auditId = auditId;
    this.ioprioSet = ioprioSet;
    this.directFlag = directFlag;
    ImmutableMap.Builder<Long, Call> byNumber = ImmutableMap.builder();
    for (Call call : Call.values()) {
      byNumber.put(name().equals("ARM64") ? call.onArm : call.onX86, call);
    }
    calls = byNumber.buildOrThrow();
  }

  /** Returns this machine's, or throws with a message for the user. */
  static Architecture current() throws IOException {
    String system = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    return switch (system) {
      case "Linux on amd64" -> X86_64;
      case "Linux on aarch64" -> ARM64;
      default -> throw new IOException("this needs Linux on x86-64 or arm64, not " + system);
    };
  }

  @Nullable Call call(long number) {
    return calls.get(number);
  }

  /** Returns an address without the tag that arm64 allows in its top byte. */
  static long untagged(long address) {
    return address & -1L >>> Byte.SIZE;
  }
}
