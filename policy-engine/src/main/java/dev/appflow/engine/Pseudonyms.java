package dev.appflow.engine;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Strings;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LogEntry;
import dev.appflow.proto.LogSegment;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Replaces the names in a log with keyed hashes, such that it replays to the same decisions.
 * Thread-safe.
 *
 * <p>The engine breaks ties by package name, so a package's pseudonym starts with its alphabetical
 * position in the log. Equal names stay equal, which keeps a main process named as its package.
 */
public final class Pseudonyms {
  private static final int MIN_KEY_BYTES = 16;
  private static final int PACKAGE_HASH_CHARS = 8;

  /** With no position to tell them apart, other names need a hash that cannot collide. */
  private static final int OTHER_HASH_CHARS = 20;

  /** Beyond this, a name's length may make its event invalid, and so must be kept. */
  private static final int ALWAYS_VALID_CHARS = 1024;

  private final HashFunction hmac;
  private final Map<String, String> packages = new TreeMap<>();
  private final Set<String> originals = new LinkedHashSet<>();

  private Pseudonyms(byte[] key) {
    hmac = Hashing.hmacSha256(key);
  }

  /**
   * Returns the log with every package name, process name and path hashed, and its notes cut down
   * to plain words. It may be called on any thread.
   *
   * @param key at least 16 random bytes. Package names are easy to guess, so keep it secret.
   * @throws IllegalArgumentException if the key is shorter
   */
  public static EventLog apply(EventLog log, byte[] key) {
    checkArgument(
        key.length >= MIN_KEY_BYTES,
        "the key has %s bytes; give %s or more",
        key.length,
        MIN_KEY_BYTES);
    Pseudonyms pseudonyms = new Pseudonyms(key);
    pseudonyms.learnNames(log);
    return pseudonyms.hashed(log);
  }

  private void learnNames(EventLog log) {
    UnaryOperator<String> seen =
        name -> {
          originals.add(name);
          return name;
        };
    UnaryOperator<String> seenPackage =
        name -> {
          packages.put(name, name);
          return seen.apply(name);
        };
    rewrite(log, new Renamer(seenPackage, seen, seen), text -> text);
    int digits = Integer.toString(packages.size()).length();
    int position = 0;
    for (Map.Entry<String, String> entry : packages.entrySet()) {
      String prefix = "app" + Strings.padStart(Integer.toString(++position), digits, '0');
      entry.setValue(pseudonym(prefix, entry.getKey(), PACKAGE_HASH_CHARS));
    }
  }

  private EventLog hashed(EventLog log) {
    UnaryOperator<String> name =
        original -> {
          String asPackage = packages.get(original);
          return asPackage != null ? asPackage : pseudonym("process", original, OTHER_HASH_CHARS);
        };
    Renamer renamer = new Renamer(name, name, path -> pseudonym("file", path, OTHER_HASH_CHARS));
    return rewrite(log, renamer, text -> PlainWords.keep(text, originals))
        .setNamesHashed(true)
        .build();
  }

  private String pseudonym(String prefix, String name, int hashChars) {
    if (name.isEmpty()) {
      return name;
    }
    String pseudonym =
        prefix + "-" + hmac.hashUnencodedChars(name).toString().substring(0, hashChars);
    return name.length() > ALWAYS_VALID_CHARS
        ? Strings.padEnd(pseudonym, name.length(), '_')
        : pseudonym;
  }

  private static EventLog.Builder rewrite(
      EventLog log, Renamer names, UnaryOperator<String> texts) {
    EventLog.Builder out = log.toBuilder().clearSegments();
    for (LogSegment segment : log.getSegmentsList()) {
      LogSegment.Builder copy = segment.toBuilder().clearEntries();
      if (segment.hasCheckpoint()) {
        copy.setCheckpoint(CheckpointRenamer.rename(segment.getCheckpoint(), names));
      }
      if (segment.hasWhy()) {
        copy.setWhy(texts.apply(segment.getWhy()));
      }
      segment.getEntriesList().forEach(entry -> copy.addEntries(rewrite(entry, names, texts)));
      out.addSegments(copy);
    }
    return out;
  }

  private static LogEntry rewrite(LogEntry entry, Renamer names, UnaryOperator<String> texts) {
    LogEntry.Builder out = entry.toBuilder();
    if (entry.hasEvent()) {
      out.setEvent(names.event(entry.getEvent()));
    } else if (entry.hasNote()) {
      out.setNote(entry.getNote().toBuilder().setText(texts.apply(entry.getNote().getText())));
    }
    if (entry.hasFault()) {
      out.setFault(texts.apply(entry.getFault()));
    }
    return out.build();
  }
}
