package dev.appflow.kernel.process;

import dev.appflow.api.internal.OomScores;
import dev.appflow.kernel.proc.ProcessSampler;
import dev.appflow.proto.AppId;
import dev.appflow.proto.ProcessInfo;
import java.io.IOException;
import java.nio.file.Path;

/** One given process: what was last read of it, and what has been done to it. */
final class AppProcess {
  private static final int NOT_WRITTEN = Integer.MIN_VALUE;

  final HeldProcess held;
  private final Scorer scorer;
  private final ProcessSampler sampler;

  /** Its score is always the owner's, so that a ranking never feeds back into the next. */
  private final ProcessInfo.Builder info;

  private int writtenScore = NOT_WRITTEN;
  private boolean killed;

  AppProcess(AppId app, HeldProcess held, Scorer scorer, Path proc) {
    this.held = held;
    this.scorer = scorer;
    sampler = new ProcessSampler(proc.resolve(Integer.toString(held.pid())));
    info = ProcessInfo.newBuilder().setApp(app).setPid(held.pid()).setHasActivities(true);
  }

  /** Opens its files, which from then on cannot come to be another process's. */
  void open() throws IOException {
    boolean hasMemory = sampler.readMemory(info);
    readScore();
    if (!held.isAlive()) {
      throw new IOException("it has ended");
    } else if (!hasMemory) {
      throw new IOException("it has no memory of its own: it is a kernel thread, or is exiting");
    }
  }

  AppId app() {
    return info.getApp();
  }

  boolean wasKilled() {
    return killed;
  }

  /** Returns it as it is now or, if it is ending, as it last was. */
  ProcessInfo read() {
    try {
      sampler.readMemory(info);
      readScore();
    } catch (IOException ignored) {
      // Its death is about to be found.
    }
    return info.build();
  }

  /** Kills it if it is cached at this moment, and returns whether it did. */
  boolean killIfCached() throws IOException {
    try {
      if (killed || !OomScores.isCached(readScore()) || !held.kill()) {
        return false;
      }
      killed = true;
      return true;
    } catch (IOException e) {
      throwUnlessEnded(e);
      return false;
    }
  }

  /** Gives it this score if it is cached at this moment. */
  void overrideScore(int score) throws IOException {
    try {
      int now = readScore();
      if (now != score && OomScores.isCached(now)) {
        replaceScore(now, score);
      }
    } catch (IOException e) {
      throwUnlessEnded(e);
    }
  }

  /** Gives it back its owner's score, unless the owner has set another meanwhile. */
  void restoreScore() throws IOException {
    try {
      if (writtenScore != NOT_WRITTEN && readScore() == writtenScore) {
        replaceScore(writtenScore, info.getOomScoreAdj());
        writtenScore = NOT_WRITTEN;
      }
    } catch (IOException e) {
      throwUnlessEnded(e);
    }
  }

  void close() {
    sampler.close();
    try {
      held.close();
    } catch (IOException ignored) {
      // The descriptor is gone either way.
    }
  }

  private int readScore() throws IOException {
    int score = sampler.readScore();
    if (score != writtenScore) {
      info.setOomScoreAdj(score);
      writtenScore = NOT_WRITTEN;
    }
    return score;
  }

  private void replaceScore(int expected, int score) throws IOException {
    if (scorer.setScore(held.pid(), score, () -> held.isAlive() && readScore() == expected)) {
      writtenScore = score;
    }
  }

  private void throwUnlessEnded(IOException e) throws IOException {
    if (held.isAlive()) {
      throw e;
    }
  }
}
