package dev.appflow.workbench.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.ByteStreams;
import dev.appflow.workbench.dump.Bugreports;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SizeLimitTest {
  private static final SizeLimit.Bounds SMALL =
      new SizeLimit.Bounds(4 << 20, ImmutableMap.of(1L << 20, 100));
  private static final byte[] TWO_MIB_OF_NOTHING = new byte[2 << 20];

  @TempDir Path directory;

  @Test
  void aHugeFileIsRefusedUnread() throws IOException {
    Path file = directory.resolve("huge");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength((8L << 30) + 1);
    }

    assertThatThrownBy(() -> Source.open(file.toString())).hasMessageContaining("8,192 MiB");
  }

  @Test
  void whatUnpacksOutOfAllProportionIsRefused() {
    assertThatThrownBy(() -> read(Bugreports.zip(Map.of("log", TWO_MIB_OF_NOTHING))))
        .hasMessageContaining("over 100 times its size");
    assertThatThrownBy(() -> read(Packing.gzip(TWO_MIB_OF_NOTHING)))
        .hasMessageContaining("over 100 times its size");
  }

  @Test
  void aFileThatIsPassedOverCountsToo() {
    Map<String, byte[]> files =
        new TreeMap<>(Map.of("a.skip", TWO_MIB_OF_NOTHING, "log", "text".getBytes(UTF_8)));

    // Inside a gzip, so that its directory cannot be read first.
    assertThatThrownBy(() -> read(Packing.gzip(Bugreports.zip(files))))
        .hasMessageContaining("over 100 times");
  }

  @Test
  void aZipIsRefusedByItsDirectoryBeforeAnythingIsUnpacked() throws IOException {
    Path zip =
        Files.write(directory.resolve("zip"), Bugreports.zip(Map.of("log", TWO_MIB_OF_NOTHING)));

    assertThatThrownBy(() -> Source.openAll(zip.toString(), name -> true, SMALL))
        .hasMessageContaining("over 100 times");
  }

  @Test
  void ordinaryExpansionIsAllowedUpToTheSizeLimit() throws IOException {
    assertThat(read(Packing.gzip(digits(3 << 20)))).isEqualTo(3 << 20);
    assertThatThrownBy(() -> read(Packing.gzip(digits(5 << 20)))).hasMessageContaining("4 MiB");
  }

  private long read(byte[] bytes) throws IOException {
    String file = Files.write(directory.resolve("file"), bytes).toString();
    try (Source source = Source.openAll(file, name -> !name.endsWith(".skip"), SMALL)) {
      return ByteStreams.exhaust(source.stream());
    }
  }

  private static byte[] digits(int count) {
    byte[] digits = new byte[count];
    Random random = new Random(1);
    for (int i = 0; i < count; i += 16) {
      digits[i] = (byte) ('0' + random.nextInt(10));
    }
    return digits;
  }
}
