package dev.appflow.workbench.heap;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableIntArray;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import shark.HprofRecord.HeapDumpRecord.ObjectRecord.ClassDumpRecord;
import shark.PrimitiveType;

/** The classes of a dump: their names, and where their instances keep references. */
final class Classes {
  /**
   * The fields of an instance.
   *
   * @param strongOffsets where its record has the references that keep an object alive, in order
   */
  record Fields(Shape shape, ImmutableIntArray strongOffsets, int recordBytes) {}

  private static final ImmutableList<String> ELEMENTS =
      ImmutableList.of(
          "Zboolean", "Cchar", "Ffloat", "Ddouble", "Bbyte", "Sshort", "Iint", "Jlong");

  private final Hprof dump;
  private final Map<Long, String> strings;
  private final Map<Long, Long> nameIds;
  private final Map<Long, ClassDumpRecord> records;
  private final Map<Long, Fields> fields = new HashMap<>();
  private final Map<Long, Shape> objectArrays = new HashMap<>();
  private final Map<Long, Shape> primitiveArrays = new HashMap<>();
  private final Shape bareClassObject;

  Classes(
      Hprof dump,
      Map<Long, String> strings,
      Map<Long, Long> nameIds,
      Map<Long, ClassDumpRecord> records) {
    this.dump = dump;
    this.strings = strings;
    this.nameIds = nameIds;
    this.records = records;
    bareClassObject =
        records.keySet().stream()
            // ART lists a class object's own fields among its static ones.
            .filter(id -> !dump.isAndroid() && name(id).equals("java.lang.Class"))
            .findFirst()
            .map(id -> fieldsOf(id).shape())
            .orElse(new Shape("java.lang.Class", false, 0, 0));
  }

  Fields fieldsOf(long classId) {
    return fields.computeIfAbsent(classId, this::findFields);
  }

  Shape objectArray(long classId) {
    return objectArrays.computeIfAbsent(classId, id -> new Shape(name(id), true, 0, 1));
  }

  Shape primitiveArray(long typeCode) {
    return primitiveArrays.computeIfAbsent(
        typeCode,
        code -> {
          PrimitiveType type = primitive(code.intValue());
          String name = type.name().toLowerCase(Locale.ROOT) + "[]";
          return new Shape(name, true, type.getByteSize(), 0);
        });
  }

  /** A class's own object also holds its static fields. */
  Shape classObject(ClassDumpRecord type) {
    int primitiveBytes = bareClassObject.primitiveBytes();
    int references = bareClassObject.references();
    for (ClassDumpRecord.StaticFieldRecord field : type.getStaticFields()) {
      if (field.getType() == PrimitiveType.REFERENCE_HPROF_TYPE) {
        references++;
      } else {
        primitiveBytes += primitive(field.getType()).getByteSize();
      }
    }
    return new Shape(bareClassObject.className(), false, primitiveBytes, references);
  }

  /** A record has a class's own fields, then its superclass's, and so on. */
  private Fields findFields(long classId) {
    Map<Long, ClassDumpRecord> lineage = new LinkedHashMap<>();
    for (long id = classId; id != 0; ) {
      ClassDumpRecord type = records.get(id);
      if (type == null || lineage.put(id, type) != null) {
        throw dump.error("is damaged: class 0x%x is missing, or extends itself".formatted(id));
      }
      id = type.getSuperclassId();
    }
    // A collector clears a soft reference only when memory runs short.
    boolean soft =
        lineage.keySet().stream().anyMatch(id -> name(id).equals("java.lang.ref.SoftReference"));
    ImmutableIntArray.Builder strongOffsets = ImmutableIntArray.builder();
    int primitiveBytes = 0;
    int references = 0;
    for (ClassDumpRecord type : lineage.values()) {
      boolean hasWeakField = !soft && name(type.getId()).equals("java.lang.ref.Reference");
      for (ClassDumpRecord.FieldRecord field : type.getFields()) {
        if (field.getType() != PrimitiveType.REFERENCE_HPROF_TYPE) {
          primitiveBytes += primitive(field.getType()).getByteSize();
          continue;
        }
        if (!(hasWeakField && "referent".equals(strings.get(field.getNameStringId())))) {
          strongOffsets.add(primitiveBytes + references * dump.idBytes());
        }
        references++;
      }
    }
    return new Fields(
        new Shape(name(classId), false, primitiveBytes, references),
        strongOffsets.build(),
        primitiveBytes + references * dump.idBytes());
  }

  private PrimitiveType primitive(int typeCode) {
    PrimitiveType type = PrimitiveType.Companion.getPrimitiveTypeByHprofType().get(typeCode);
    if (type == null) {
      throw dump.error("is damaged: " + typeCode + " is not a type");
    }
    return type;
  }

  /** ART writes names as Java does; HotSpot writes "[Ljava/lang/String;". */
  private String name(long classId) {
    String name = strings.getOrDefault(nameIds.get(classId), "(unnamed)").replace('/', '.');
    int dimensions = name.lastIndexOf('[') + 1;
    if (!name.startsWith("[") || dimensions == name.length()) {
      return name;
    }
    String element = name.substring(dimensions);
    return ELEMENTS.stream()
            .filter(primitive -> element.length() == 1 && primitive.startsWith(element))
            .map(primitive -> primitive.substring(1))
            .findFirst()
            .orElse(element.replaceAll("^L|;$", ""))
        + "[]".repeat(dimensions);
  }
}
