package dev.appflow.workbench.dump;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Source;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the {@link Account} while captures are read. */
final class Tally implements Reading {
  private static final int MAX_EXAMPLES = 5;

  private final ReadLog log = new ReadLog();
  private final List<String> files = new ArrayList<>();
  private final List<String> sectionExamples = new ArrayList<>();
  private final List<String> fileExamples = new ArrayList<>();
  private String file = "";
  private @Nullable Lines current;
  private @Nullable LocalDateTime capturedAt;
  private long lines;
  private long otherLines;
  private long skippedSections;
  private long skippedFiles;

  void startFile(String name, Lines lines) {
    file = name;
    current = lines;
  }

  void endFile(Source source) {
    files.add(source.name());
    skippedFiles += source.skippedFiles();
    source.firstSkippedFiles().forEach(name -> addExample(fileExamples, name));
  }

  void startBugreport(LocalDateTime time) {
    capturedAt = time;
  }

  @CanIgnoreReturnValue
  long countLine() {
    return ++lines;
  }

  void countOtherLine() {
    otherLines++;
  }

  void skipSection(String title) {
    skippedSections++;
    addExample(sectionExamples, title);
  }

  void skipFile(String name) {
    skippedFiles++;
    addExample(fileExamples, name);
  }

  @Override
  public void skip(SkipReason reason, String line) {
    log.skip(reason, lineNumber(), line.strip());
  }

  @Override
  public void note(String note) {
    log.note(note);
  }

  @Override
  public InputException error(String problem) {
    return InputException.at(file, lineNumber(), problem);
  }

  @Override
  public boolean isCutOff() {
    return current != null && current.endedMidLine();
  }

  @Override
  public Optional<LocalDateTime> capturedAt() {
    return Optional.ofNullable(capturedAt);
  }

  Account account() {
    return new Account(
        List.copyOf(files),
        capturedAt != null,
        lines,
        otherLines,
        log.skipped(),
        new Account.Names(skippedSections, List.copyOf(sectionExamples)),
        new Account.Names(skippedFiles, List.copyOf(fileExamples)),
        log.notes(),
        capturedAt);
  }

  private long lineNumber() {
    return current == null ? 0 : current.number();
  }

  private static void addExample(List<String> examples, String name) {
    if (examples.size() < MAX_EXAMPLES && !examples.contains(name)) {
      examples.add(name);
    }
  }
}
