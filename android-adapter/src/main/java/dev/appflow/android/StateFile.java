package dev.appflow.android;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.engine.LearnedStates;
import dev.appflow.proto.LearnedState;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** One user's learned state, in storage that opens with that user's credential. */
final class StateFile {
  private final Path dir;
  private final Path file;
  private final Health health;

  /** What the file holds. */
  private LearnedState stored = LearnedStates.EMPTY;

  /** A file that may be sound, though it could not be used, is never written over. */
  private boolean untouchable;

  StateFile(Path userDir, Health health) {
    dir = userDir;
    file = userDir.resolve("state.pb");
    this.health = health;
  }

  /** Returns the stored state, or an empty one if there is none that can be used. */
  LearnedState load() {
    try {
      LearnedState state = LearnedState.parseFrom(Files.readAllBytes(file));
      if (state.getFormatVersion() > Validation.STATE_FORMAT_VERSION) {
        throw new IOException(
            "it is of format " + state.getFormatVersion() + ", from a later release");
      }
      stored = Validation.checkState(state);
    } catch (NoSuchFileException ignored) {
      // The user's first unlock.
    } catch (InvalidProtocolBufferException | InvalidMessageException damage) {
      setAside(damage);
    } catch (IOException e) {
      leaveAlone(e);
    }
    return stored;
  }

  /** Replaces the file in one step, so that a crash or a full disk leaves the old or the new. */
  void save(LearnedState state) {
    if (state.equals(stored)) {
      return;
    }
    if (untouchable) {
      health.count(Counter.FAILED_SAVES);
      return;
    }
    Path draft = sibling(".new");
    try {
      // Not its parents: without them the user is gone.
      if (!Files.isDirectory(dir)) {
        Files.createDirectory(dir);
      }
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        state.writeTo(out);
        out.getFD().sync();
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      stored = state;
      health.count(Counter.SAVES);
    } catch (IOException e) {
      draft.toFile().delete();
      health.count(Counter.FAILED_SAVES);
      health.note(file + " could not be saved", e);
    }
  }

  /** Deletes the file and any damaged copy, whatever they hold. */
  void delete() throws IOException {
    Files.deleteIfExists(file);
    Files.deleteIfExists(sibling(".damaged"));
    stored = LearnedStates.EMPTY;
    untouchable = false;
  }

  private void setAside(Exception damage) {
    Path aside = sibling(".damaged");
    try {
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      health.note("learning starts again, as " + aside + " cannot be read", damage);
    } catch (IOException e) {
      leaveAlone(e);
    }
  }

  private void leaveAlone(IOException cause) {
    untouchable = true;
    health.note(file + " is left as it is, and what its user does now is not saved", cause);
  }

  private Path sibling(String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }
}
