package dev.appflow.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.ByteString;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFileTest {
  private static final String OLD = "the old state";
  private static final String NEW = "the new state, which is longer than the old one was";

  /** Create, each byte, sync, close, rename, and sync the directory. */
  private static final int STEPS = NEW.length() + 5;

  @TempDir Path directory;

  @Test
  void theContentIsSyncedBeforeTheRenameAndTheDirectoryAfterIt() throws IOException {
    FailingDisk disk = new FailingDisk(Integer.MAX_VALUE, false);
    new SavedFile(file(), disk).replace(ByteString.copyFromUtf8("x"));

    assertThat(disk.steps)
        .containsExactly("create", "byte", "sync", "close", "rename", "sync directory");
  }

  @ParameterizedTest(name = "killed: {0}, first save: {1}")
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aFaultAtAnyStepLeavesTheOldOrTheNew(boolean killed, boolean first) throws IOException {
    for (int step = 0; step < STEPS; step++) {
      new SavedFile(file()).erase();
      if (!first) {
        Files.writeString(file(), OLD);
      }
      FailingDisk disk = new FailingDisk(step, killed);

      Throwable fault =
          catchThrowable(() -> new SavedFile(file(), disk).replace(ByteString.copyFromUtf8(NEW)));

      assertThat(disk.steps).hasSizeGreaterThan(step);
      boolean renamed = step == STEPS - 1;
      assertThat(fault == null).as("success at step %s", step).isEqualTo(renamed && !killed);
      if (first && !renamed) {
        assertThat(file()).doesNotExist();
      } else {
        assertThat(file()).hasContent(renamed ? NEW : OLD);
      }
      if (killed) {
        // A shorter one, over whatever draft was left.
        new SavedFile(file()).replace(ByteString.copyFromUtf8("next"));
        assertThat(file()).hasContent("next");
      }
      assertThat(directory.toFile().list()).isSubsetOf("state");
    }
  }

  @Test
  void anInterruptDoesNotStopASave() throws IOException {
    Thread.currentThread().interrupt();
    new SavedFile(file()).replace(ByteString.copyFromUtf8(NEW));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(file()).hasContent(NEW);
  }

  @Test
  void erasingLeavesNoCopy() throws IOException {
    for (String name : List.of("state", "state.new", "state.damaged")) {
      Files.writeString(directory.resolve(name), OLD);
    }
    new SavedFile(file()).erase();

    assertThat(directory).isEmptyDirectory();
  }

  private Path file() {
    return directory.resolve("state");
  }

  /** Unlike an IOException, it lets nothing be cleaned up. */
  private static final class Killed extends Error {}

  private static final class FailingDisk implements SavedFile.Disk {
    final List<String> steps = new ArrayList<>();
    private final int failingStep;
    private final boolean kills;

    FailingDisk(int failingStep, boolean kills) {
      this.failingStep = failingStep;
      this.kills = kills;
    }

    private void step(String name) throws IOException {
      steps.add(name);
      if (steps.size() - 1 == failingStep) {
        if (kills) {
          throw new Killed();
        }
        throw new IOException("No space left on device");
      }
    }

    @Override
    public FileOutputStream create(Path file) throws IOException {
      step("create");
      return new FileOutputStream(file.toFile()) {
        @Override
        public void write(byte[] bytes) throws IOException {
          for (byte next : bytes) {
            step("byte");
            write(next);
          }
        }

        @Override
        public void close() throws IOException {
          super.close();
          step("close");
        }
      };
    }

    @Override
    public void sync(FileOutputStream out) throws IOException {
      step("sync");
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
      step("rename");
      REAL.rename(from, to);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
      step("sync directory");
    }
  }
}
