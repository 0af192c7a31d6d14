package dev.appflow.workbench.heap;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.Skipped;
import dev.appflow.workbench.input.TableReader;
import dev.appflow.workbench.input.Text;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The ages and accesses that a dump lacks, from a table of objects or classes and their use. */
public final class UseTable {
  /** What a row may say of an object. */
  public enum Use {
    /** Allocated in the foreground, since the last collection there. */
    YOUNG,

    /** Read by the app in the background. */
    WORKING_SET,

    /** Allocated in the background. */
    BACKGROUND,

    /** Had a reference stored into it in the background. */
    WRITTEN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final long MAX_ROWS = 50_000_000;
  private static final Column OBJECT =
      Column.required("object", "object", "class", "address", "id");
  private static final Column USE = Column.required("use", "use", "state");

  private final Map<Use, BitSet> objects = new EnumMap<>(Use.class);
  private final List<String> notes = new ArrayList<>();

  private UseTable() {}

  public static UseTable none() {
    return new UseTable();
  }

  /** Takes the encoding that the user asked for, or null. */
  public static UseTable read(String file, @Nullable Charset encoding, DumpedHeap heap) {
    UseTable uses = new UseTable();
    SetMultimap<String, Use> byClass = HashMultimap.create();
    TableReader.Layout layout = new TableReader.Layout(List.of(OBJECT, USE), MAX_ROWS, "");
    try (TableReader table = TableReader.open(file, encoding, layout)) {
      for (Row row; (row = table.next()) != null; ) {
        String name = row.require(OBJECT);
        Use use = parseUse(row);
        BitSet members = uses.objects.computeIfAbsent(use, unused -> new BitSet());
        if (Character.isDigit(name.charAt(0))) {
          members.set(find(name, heap, row));
        } else {
          byClass.put(name, use);
        }
      }
      if (uses.objects.isEmpty()) {
        throw new InputException(
            table.name() + ": has no rows; add some, as in java.lang.String,young");
      }
      uses.notes.addAll(table.log().notes());
      table.log().skipped().stream().map(Skipped::describe).forEach(uses.notes::add);
      uses.addClasses(byClass, heap, table.name());
    }
    return uses;
  }

  /** Whether any row has this use. If none has, it is unknown, and not that no object has it. */
  public boolean knows(Use use) {
    return objects.containsKey(use);
  }

  public IntPredicate has(Use use) {
    return objects.getOrDefault(use, new BitSet())::get;
  }

  public List<String> notes() {
    return notes;
  }

  private void addClasses(SetMultimap<String, Use> byClass, DumpedHeap heap, String file) {
    Set<String> unseen = new TreeSet<>(byClass.keySet());
    for (int object = 0; object < heap.objectLimit() && !byClass.isEmpty(); object++) {
      if (byClass.containsKey(heap.className(object))) {
        unseen.remove(heap.className(object));
        for (Use use : byClass.get(heap.className(object))) {
          objects.computeIfAbsent(use, unused -> new BitSet()).set(object);
        }
      }
    }
    if (!unseen.isEmpty()) {
      notes.add(
          "%s: %s has no object of %s of the classes, such as %s"
              .formatted(file, heap.name(), unseen.size(), quote(unseen.iterator().next())));
    }
  }

  private static Use parseUse(Row row) {
    String text = row.require(USE);
    return Arrays.stream(Use.values())
        .filter(use -> Text.key(use.name()).equals(Text.key(text)))
        .findFirst()
        .orElseThrow(() -> row.error(quote(text) + " is not one of " + List.of(Use.values())));
  }

  private static int find(String address, DumpedHeap heap, Row row) {
    boolean hex = address.regionMatches(/* ignoreCase= */ true, 0, "0x", 0, 2);
    try {
      int object =
          heap.objectAt(Long.parseUnsignedLong(address.substring(hex ? 2 : 0), hex ? 16 : 10));
      if (object < 0) {
        throw row.error(
            "the app has no object at %s; objects move, so an address must be from this very dump"
                .formatted(quote(address)));
      }
      return object;
    } catch (NumberFormatException e) {
      throw row.error(quote(address) + " is not an address; write it as 0x12c00040");
    }
  }
}
