package dev.appflow.kernel.proc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import dev.appflow.api.internal.Internal;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads where a process has private anonymous memory. */
@Internal
public final class AnonMappings {
  private static final Splitter FIELDS = Splitter.on(' ').omitEmptyStrings().trimResults().limit(6);

  private AnonMappings() {}

  /** Returns the writable ones in a directory such as /proc/1234, by ascending address. */
  public static List<AddressRange> read(Path directory) throws IOException {
    List<AddressRange> mappings = new ArrayList<>();
    // A file's name need not be UTF-8. Nor is this a channel, which an interrupt would close.
    try (BufferedReader maps =
        new BufferedReader(
            new InputStreamReader(
                new FileInputStream(directory.resolve("maps").toFile()), ISO_8859_1))) {
      for (String line = maps.readLine(); line != null; line = maps.readLine()) {
        // Addresses, permissions, offset, device, inode, and perhaps a name.
        List<String> fields = FIELDS.splitToList(line);
        String name = fields.size() == 6 ? fields.get(5) : "";
        if (fields.size() >= 5
            && fields.get(1).equals("rw-p")
            && (name.isEmpty() || name.equals("[heap]") || name.startsWith("[anon:"))) {
          add(fields.get(0), mappings);
        }
      }
    }
    return mappings;
  }

  private static void add(String addresses, List<AddressRange> mappings) {
    int dash = addresses.indexOf('-');
    Long start = Longs.tryParse(addresses.substring(0, Math.max(0, dash)), 16);
    Long end = Longs.tryParse(addresses.substring(dash + 1), 16);
    // The file is read in pieces, between which a mapping can grow and be listed again.
    long floor = mappings.isEmpty() ? 0 : mappings.get(mappings.size() - 1).end();
    if (start != null && end != null && Math.max(start, floor) < end) {
      mappings.add(new AddressRange(Math.max(start, floor), end));
    }
  }
}
