package dev.appflow.workbench.classes;

import dev.appflow.workbench.dump.CaptureFiles;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Skipped;
import dev.appflow.workbench.input.Source;
import java.util.List;
import java.util.function.Consumer;

/** Reads one file of classes loaded at start, whichever kind it is. */
final class AppFileReader implements ListParser.Sink {
  private static final String HOW_TO_DUMP =
      "'adb shell pm dump-profiles --dump-classes-and-methods PACKAGE'";

  private final AppFile file;
  private final StartupLoads loads;
  private final ReadLog log = new ReadLog();
  private String name;
  private String line = "";
  private long lineNumber;
  private long classLines;
  private long otherLines;
  private boolean usedOwnApp;

  AppFileReader(AppFile file, StartupLoads loads) {
    this.file = file;
    this.loads = loads;
    name = file.file();
  }

  void read(Consumer<String> notes) {
    try (Source source = CaptureFiles.open(file.file())) {
      source.asSoleFile();
      name = source.name();
      ListParser parser = detect(source);
      Lines lines = Lines.ofLog(source);
      for (String next; (next = lines.next()) != null; ) {
        line = next.strip();
        lineNumber = lines.number();
        if (!line.isEmpty() && !line.startsWith("#")) {
          parser.parse(line, this);
        }
      }
      checkUsable();
      log.skipped().forEach(skipped -> notes.accept(name + ": " + skipped.describe()));
      if (lines.endedMidLine()) {
        notes.accept(
            "%s: the last line, %s, has no end; check that it is not cut short"
                .formatted(name, InputException.quote(line)));
      }
    }
  }

  /** Whether any class went to the file's own app, and not to one that its line named. */
  boolean usedOwnApp() {
    return usedOwnApp;
  }

  private static ListParser detect(Source source) {
    if (source.peek().startsWith("pro\0") || source.peek().startsWith("prm\0")) {
      throw new InputException(
          source.name()
              + ": is a binary ART profile; dump it with 'profman --dump-classes-and-methods"
              + " --profile-file=FILE --apk=APK --dex-location=APK', or on a device with "
              + HOW_TO_DUMP);
    }
    try (Source head = source.head()) {
      Lines lines = Lines.ofLog(head);
      for (String line; (line = lines.next()) != null; ) {
        if (ProfileDump.recognises(line.strip())) {
          return new ProfileDump();
        } else if (!line.strip().startsWith("#") && JvmLog.recognises(line)) {
          return new JvmLog();
        }
      }
    }
    return new ProfileRules();
  }

  /** Any word could be a class, so a list is told from other text by what most of its lines are. */
  private void checkUsable() {
    if (classLines <= otherLines) {
      String skipped =
          log.skipped().stream().map(Skipped::describe).findFirst().map("; "::concat).orElse("");
      throw new InputException(
          "%s: is not a list of classes loaded at start%s; make one with %s or 'java %s'"
              .formatted(name, skipped, HOW_TO_DUMP, "-Xlog:class+load=debug:file=APP.log"));
    }
  }

  @Override
  public void loaded(String className, List<String> apps) {
    // A shrunk app has classes in no package, but then they come as descriptors.
    classLines += className.contains(".") || line.contains(";") ? 1 : 0;
    usedOwnApp |= apps.isEmpty();
    for (String app : apps.isEmpty() ? List.of(file.app()) : apps) {
      loads.add(app, className, name);
    }
  }

  @Override
  public void learned(String className, ClassFacts facts) {
    loads.learn(className, facts);
  }

  @Override
  public void skipped(SkipReason reason) {
    otherLines += reason.equals(ListParser.NOT_A_CLASS) ? 1 : 0;
    log.skip(reason, lineNumber, line);
  }
}
