package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FileOptions;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import dev.appflow.proto.EventLogProto;
import dev.appflow.proto.RelaunchModelProto;
import dev.appflow.workbench.proto.ConstraintsProto;
import dev.appflow.workbench.proto.ModelProto;
import java.io.File;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists the schema, the flags and the JSON keys, such that an addition only adds lines and a break
 * takes one away.
 */
class SurfaceTest {
  @Test
  void listsEveryFileOfTheSchema() {
    Set<FileDescriptor> files = new LinkedHashSet<>();
    List.of(
            EventLogProto.getDescriptor(),
            RelaunchModelProto.getDescriptor(),
            ModelProto.getDescriptor(),
            ConstraintsProto.getDescriptor())
        .forEach(root -> addWithImports(root, files));
    List<String> lines = new ArrayList<>();
    for (FileDescriptor file : files) {
      FileOptions java = file.getOptions();
      lines.add(file.getName() + " " + java.getJavaPackage() + "." + java.getJavaOuterClassname());
      file.getEnumTypes().forEach(type -> describe(type, lines));
      file.getMessageTypes().forEach(type -> describe(type, lines));
    }

    assertThat(files)
        .map(file -> new File(file.getName()).getName())
        .contains(new File("../policy-api/src/main/proto/appflow/v1").list());
    assertThat(lines).contains("appflow.v1.AppId.package_name = 2 string");
    Surface.add("schema", lines);
  }

  @Test
  void listsEveryFlag() {
    List<String> lines = new ArrayList<>();
    new CommandLine(Main.class)
        .getSubcommands()
        .forEach((name, command) -> describe(name, command.getCommandSpec(), lines));

    assertThat(lines).contains("replay --policy with stock", "plan --output takes a value");
    Surface.add("flags", lines);
  }

  /** Each kind of capture has keys of its own. */
  @Test
  void showsWhatInspectPrintsOfEveryKind() {
    Set<String> keys = new HashSet<>();
    for (File capture : new File("src/test/resources/fuzz/CaptureFuzzer").listFiles()) {
      Run run = Run.appflow("inspect", capture.getPath(), "--format=json");
      keys.addAll(run.status() == 0 ? run.json().keySet() : Set.of());
    }

    assertThat(keys).contains("lmkd_kills", "am_starts", "total_ram_bytes", "exits");
  }

  @Test
  void jsonIsListedByPathAndType() {
    assertThat(JsonKeys.of("c", "{\"a\": [{\"b\": 1}, {\"b\": null}], \"d\": \"\"} {\"e\": true}"))
        .containsExactly(
            "c .a array",
            "c .a[] object",
            "c .a[].b null",
            "c .a[].b number",
            "c .d string",
            "c .e boolean");
  }

  private static void addWithImports(FileDescriptor file, Set<FileDescriptor> files) {
    files.add(file);
    file.getDependencies().forEach(imported -> addWithImports(imported, files));
  }

  private static void describe(EnumDescriptor type, List<String> lines) {
    type.getValues().forEach(value -> lines.add(value.getFullName() + " = " + value.getNumber()));
  }

  private static void describe(Descriptor message, List<String> lines) {
    lines.add(message.getFullName());
    message.getEnumTypes().forEach(type -> describe(type, lines));
    message.getNestedTypes().forEach(type -> describe(type, lines));
    for (FieldDescriptor field : message.getFields()) {
      assertThat(field.isRequired()).as("%s would fail older files", field).isFalse();
      lines.add(field.getFullName() + " = " + field.getNumber() + " " + shape(field));
    }
  }

  private static String shape(FieldDescriptor field) {
    String shape =
        switch (field.getType()) {
          case MESSAGE -> field.getMessageType().getFullName();
          case ENUM -> field.getEnumType().getFullName();
          default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
    if (field.isRepeated()) {
      shape = "repeated " + shape;
    }
    if (field.getRealContainingOneof() != null) {
      shape += " in " + field.getRealContainingOneof().getName();
    }
    // The defaults of settings may be tuned. Any other is part of what stored bytes mean.
    boolean isSetting = field.getFile().getName().matches(".*/(config|model)\\.proto");
    return field.hasDefaultValue() && !isSetting
        ? shape + " default " + field.toProto().getDefaultValue()
        : shape;
  }

  private static void describe(String command, CommandSpec spec, List<String> lines) {
    for (ArgSpec argument : spec.args()) {
      List<String> names =
          argument instanceof OptionSpec option
              ? List.of(option.names())
              : List.of("#" + spec.positionalParameters().indexOf(argument));
      for (String name : names) {
        traits(argument).forEach(trait -> lines.add(command + " " + name + " " + trait));
      }
      if (argument.required() && argument.group() == null) {
        lines.add(command + " " + names.get(0) + " is required");
      }
    }
  }

  private static List<String> traits(ArgSpec argument) {
    List<String> traits = new ArrayList<>();
    if (argument.isOption() && argument.arity().min() == 0) {
      traits.add("stands alone");
    }
    if (argument.arity().max() > 0) {
      traits.add("takes a value");
    }
    if (argument.isMultiValue()) {
      traits.add("repeats");
    }
    if (!argument.splitRegex().isEmpty()) {
      traits.add("takes a list");
    }
    if (argument.completionCandidates() != null) {
      argument
          .completionCandidates()
          .forEach(value -> traits.add("with " + value.toLowerCase(Locale.ROOT)));
    }
    return traits;
  }
}
