package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Source;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The paths and sizes of inodes, from a device's file listing or from a trace itself. */
final class InodeMap {
  static final String HOW_TO_LIST =
      "adb shell \"find -H /system /system_ext /product /vendor /apex /data -type f -print0"
          + " | xargs -0 stat -c '%d %i %s %n'\" > inodes.txt";

  /** The size may be {@link LaunchBuilder#UNKNOWN_SIZE}. */
  record Entry(String path, long sizeBytes) {}

  private static final Pattern LINE =
      Pattern.compile(
          """
          \\s* (?:(?<major>\\d{1,4}):)? (?<device>\\d{1,18}) [\\s,;|]+ (?<inode>\\d{1,20}) [\\s,;|]+
          (?:(?<size>-1|\\d{1,18}) [\\s,;|]+)? (?<quote>"?) (?<path>/.*?) \\k<quote> \\s*""",
          Pattern.COMMENTS | Pattern.DOTALL);
  private static final Pattern STARTS_AS_ENTRY =
      Pattern.compile("\\s*\\p{XDigit}[\\w:]*[\\s,;|]+\\p{XDigit}.*/");
  private static final SkipReason NOT_AN_ENTRY = new SkipReason("not_an_entry", "not an inode");

  /** Of a file's names, one that system_server may open and that outlives an APEX's update. */
  private static final Comparator<String> BEST_PATH_FIRST =
      comparing((String path) -> AndroidPaths.placeOf(path) != AndroidPaths.Place.OTHER)
          .thenComparing(path -> path.startsWith("/apex/") && path.contains("@"))
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  private final Map<Inode, Entry> entries = new HashMap<>();
  private final Set<String> directories = new HashSet<>();

  /** Reads lines of {@code dev inode size path}. Only the wanted ones are held. */
  static InodeMap read(Source source, @Nullable Charset encoding, Set<Inode> wanted, ReadLog log) {
    InodeMap map = new InodeMap();
    Lines lines = new Lines(source, encoding, log);
    boolean anyEntry = false;
    for (String text; (text = lines.next()) != null; ) {
      Matcher line = LINE.matcher(text);
      if (line.matches()) {
        anyEntry = true;
        Inode inode = inodeOf(line, source.name(), lines.number());
        map.addParentsOf(line.group("path"));
        if (wanted.contains(inode)) {
          long sizeBytes = Long.parseLong(requireNonNullElse(line.group("size"), "-1"));
          map.add(inode, new Entry(line.group("path"), sizeBytes));
        }
        if (lines.endedMidLine()) {
          log.note("the last line has no end; if the file is cut short, so is that path");
        }
      } else if (STARTS_AS_ENTRY.matcher(text).lookingAt()) {
        throw notAnEntry(source.name(), lines.number(), text);
      } else if (!text.isBlank()) {
        log.skip(NOT_AN_ENTRY, lines.number(), text);
      }
    }
    if (!anyEntry) {
      throw new InputException(
          source.name() + ": has no line of 'dev inode size path'; make one with: " + HOW_TO_LIST);
    }
    return map;
  }

  private static Inode inodeOf(Matcher line, String file, long lineNumber) {
    try {
      long device = Long.parseLong(line.group("device"));
      long number = Long.parseUnsignedLong(line.group("inode"));
      return line.group("major") == null
          ? new Inode(device, number)
          : Inode.of(Long.parseLong(line.group("major")), device, number);
    } catch (NumberFormatException e) {
      throw notAnEntry(file, lineNumber, line.group());
    }
  }

  private static InputException notAnEntry(String file, long line, String text) {
    return InputException.at(
        file,
        line,
        quote(text)
            + " is not 'dev inode size path' in decimal; list files with stat -c '%d %i %s %n'");
  }

  void add(Inode inode, Entry entry) {
    entries.merge(
        inode,
        entry,
        (a, b) ->
            new Entry(
                Collections.min(List.of(a.path, b.path), BEST_PATH_FIRST),
                Math.max(a.sizeBytes, b.sizeBytes)));
  }

  void addDirectory(String path) {
    directories.add(path);
  }

  /** Takes over another map's entries, in place of its own for the same inodes. */
  void overrideWith(InodeMap other) {
    entries.putAll(other.entries);
    directories.addAll(other.directories);
  }

  @Nullable Entry find(Inode inode) {
    return entries.get(inode);
  }

  boolean isDirectory(String path) {
    return directories.contains(path);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  /** A listing does not say which entries are directories, but those that hold others are. */
  private void addParentsOf(String path) {
    int end = path.lastIndexOf('/');
    while (end > 0 && directories.add(path.substring(0, end))) {
      end = path.lastIndexOf('/', end - 1);
    }
  }
}
