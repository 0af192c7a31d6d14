package dev.appflow.kernel.sys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.reclaim.MemoryCalls;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.SystemCalls.Access;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;

/** {@link MemoryCalls} on a Linux kernel. It needs /proc. Thread-safe, but a held file is not. */
public final class KernelMemoryCalls implements MemoryCalls {
  private final SystemCalls calls;

  /** Creates one that makes its calls through this binding. */
  public KernelMemoryCalls(SystemCalls calls) {
    this.calls = calls;
  }

  @Override
  public int pageSizeBytes() {
    return calls.pageSizeBytes();
  }

  @Override
  public void write(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(US_ASCII);
    int fd = Errno.open(calls, file.toString(), Access.REPLACE);
    try {
      if (calls.write(fd, bytes) < bytes.length) {
        throw new FileSystemException(file.toString(), null, "it took only part of a command");
      }
    } catch (RefusedException e) {
      throw Errno.naming(file.toString(), e);
    } finally {
      calls.close(fd);
    }
  }

  @Override
  public Optional<Closeable> claim(Path file) throws IOException {
    int fd = Errno.open(calls, file.toString(), Access.WRITE);
    try {
      calls.lockFile(fd);
      return Optional.of(new SharedDescriptor(calls, fd)::close);
    } catch (RefusedException e) {
      calls.close(fd);
      if (e.errno() == Errno.EAGAIN) {
        return Optional.empty();
      }
      throw Errno.naming(file.toString(), e);
    }
  }

  @Override
  public HeldFile locate(String path) throws IOException {
    return new Held(KernelFile.locate(calls, path));
  }

  private static final class Held implements HeldFile {
    private final KernelFile file;

    Held(KernelFile file) {
      this.file = file;
    }

    @Override
    public FileAccess.Handle handle() {
      return file;
    }

    @Override
    public int descriptor() throws IOException {
      return file.readFd();
    }

    @Override
    public LockedPages lock(long offsetBytes, long lengthBytes) throws IOException {
      SystemCalls.Mapping mapping = file.map(offsetBytes, lengthBytes);
      try {
        mapping.lock();
        return mapping::close;
      } catch (RefusedException e) {
        mapping.close();
        throw Errno.naming("mlock", e);
      }
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
