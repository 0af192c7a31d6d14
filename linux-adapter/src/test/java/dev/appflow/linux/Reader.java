package dev.appflow.linux;

import java.io.FileOutputStream;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A program to record: reads a 64 MiB file at known places, each in another way. */
final class Reader {
  static final int MIB = 1 << 20;

  private Reader() {}

  public static void main(String[] args) throws Exception {
    try (FileChannel file = FileChannel.open(Path.of(args[0]));
        FileOutputStream sink = new FileOutputStream("/dev/null")) {
      file.read(ByteBuffer.allocate(4096), 4 * MIB);
      file.position(8 * MIB)
          .read(new ByteBuffer[] {ByteBuffer.allocate(9), ByteBuffer.allocate(9)});
      file.transferTo(12 * MIB, 4096, sink.getChannel());

      MappedByteBuffer mapped = file.map(FileChannel.MapMode.READ_ONLY, 16 * MIB, 48 * MIB);
      Thread other = new Thread(() -> System.out.println(mapped.get(24 * MIB)));
      other.start();
      other.join();
      if (args.length > 1) {
        new ProcessBuilder("sh", "-c", "kill -9 $PPID").start().waitFor();
      }
    }
  }
}
