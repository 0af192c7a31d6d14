package dev.appflow.android;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.engine.LearnedStates;
import dev.appflow.kernel.internal.SavedFile;
import dev.appflow.proto.LearnedState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** One user's learned state, in storage that opens with that user's credential. */
final class StateFile {
  private final Path dir;
  private final Path path;
  private final SavedFile file;
  private final Health health;

  /** What the file holds. */
  private LearnedState stored = LearnedStates.EMPTY;

  /** A file that may be sound, though it could not be used, is never written over. */
  private boolean untouchable;

  StateFile(Path userDir, Health health) {
    dir = userDir;
    path = userDir.resolve("state.pb");
    file = new SavedFile(path);
    this.health = health;
  }

  /** Returns the stored state, or an empty one if there is none that can be used. */
  LearnedState load() {
    try {
      stored = StateCodec.decode(SavedFile.read(path, StateCodec.MAX_BYTES));
    } catch (NoSuchFileException ignored) {
      // The user's first unlock.
    } catch (InvalidProtocolBufferException damage) {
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
    try {
      // Not its parents: without them the user is gone.
      if (!Files.isDirectory(dir)) {
        Files.createDirectory(dir);
      }
      file.replace(StateCodec.encode(state));
      stored = state;
      health.count(Counter.SAVES);
    } catch (IOException e) {
      health.count(Counter.FAILED_SAVES);
      health.note(path + " could not be saved", e);
    }
  }

  /** Deletes the file, and any draft or damaged copy, whatever they hold. */
  void delete() throws IOException {
    file.erase();
    stored = LearnedStates.EMPTY;
    untouchable = false;
  }

  private void setAside(Exception damage) {
    try {
      Path aside = file.setAside();
      health.note("learning starts again, as " + aside + " cannot be read", damage);
    } catch (IOException e) {
      leaveAlone(e);
    }
  }

  private void leaveAlone(IOException cause) {
    untouchable = true;
    health.note(path + " is left as it is, and what its user does now is not saved", cause);
  }
}
