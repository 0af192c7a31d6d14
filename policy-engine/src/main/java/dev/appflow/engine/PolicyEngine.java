package dev.appflow.engine;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;
import static java.util.Objects.requireNonNull;

import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PredictorAnswer;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.Tick;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides preloading, page reclaim and process killing together: one event in, decisions out.
 *
 * <p>The engine only decides. It reads no clock, file or thread, so the same config, state and
 * events give the same decisions on any machine. It is not thread-safe: drive it from one thread.
 */
public final class PolicyEngine {
  /** A fault that keeps coming back will not be cured by starting again. */
  private static final int MAX_FAULTS = 5;

  /**
   * An event without a usable time tells nothing of what is due, so the next is asked for slowly.
   */
  private static final long TIMELESS_WAKE_MS = 1000;

  private final Config config;
  private final @Nullable PredictorTap predictor;
  private final Consumer<Event> faultInjector;
  private final EngineCounters.Builder counters = EngineCounters.newBuilder();
  private final Commitments commitments = new Commitments();

  /** What the next coordinator starts from. */
  private LearnedState restartState;

  /** Null after a fault, until the next event. */
  private @Nullable Coordinator coordinator;

  PolicyEngine(
      Config config,
      LearnedState state,
      @Nullable RelaunchPredictor predictor,
      Consumer<Event> faultInjector) {
    this.predictor = predictor == null ? null : new PredictorTap(predictor);
    this.config = Validation.checkConfig(config);
    this.faultInjector = faultInjector;
    restartState = Validation.checkState(state);
    coordinator = newCoordinator();
  }

  /**
   * Returns an engine that has learned nothing.
   *
   * @throws InvalidMessageException if the config is invalid
   */
  public static PolicyEngine create(Config config) {
    return create(config, LearnedStates.EMPTY);
  }

  /**
   * Returns an engine that goes on from what {@link #learnedState} returned, as after a reboot.
   *
   * @throws InvalidMessageException if either is invalid, or the state is of a later format
   */
  public static PolicyEngine create(Config config, LearnedState state) {
    return new PolicyEngine(config, state, null, unused -> {});
  }

  /**
   * Returns an engine whose kill order takes chances of return from a predictor, such as {@code
   * TrainedModel.load(bytes).newPredictor()}, in place of the default forecast. The predictor is
   * called once per launch, inside {@link #onEvent}. Where it throws or knows nothing, the chance
   * follows from recency alone.
   *
   * @throws InvalidMessageException if the config or the state is invalid
   */
  public static PolicyEngine create(
      Config config, LearnedState state, RelaunchPredictor predictor) {
    return new PolicyEngine(config, state, predictor, unused -> {});
  }

  /**
   * Returns an engine that decides as the one that gave the {@link #checkpoint} would have.
   *
   * @throws IllegalArgumentException if the checkpoint is invalid, is of a later format, or is of
   *     an engine with a predictor. The message names the field.
   */
  public static PolicyEngine restore(Checkpoint checkpoint) {
    return restore(checkpoint, null, unused -> {});
  }

  /**
   * As {@link #restore(Checkpoint)}, for an engine that had a predictor. The decisions are the same
   * if this one gives the same answers.
   */
  public static PolicyEngine restore(Checkpoint checkpoint, RelaunchPredictor predictor) {
    return restore(checkpoint, predictor, unused -> {});
  }

  static PolicyEngine restore(
      Checkpoint saved, @Nullable RelaunchPredictor predictor, Consumer<Event> faultInjector) {
    Validation.checkCheckpoint(saved);
    checkArgument(
        saved.getUsesPredictor() == (predictor != null),
        "uses_predictor is %s; restore it %s a predictor",
        saved.getUsesPredictor(),
        saved.getUsesPredictor() ? "with" : "without");
    PolicyEngine engine =
        new PolicyEngine(saved.getConfig(), saved.getLearned(), predictor, faultInjector);
    engine.counters.mergeFrom(saved.getCounters());
    engine.commitments.restore(saved.getCommitments());
    if (saved.hasCoordinator()) {
      requireNonNull(engine.coordinator).parts.restore(saved.getCoordinator());
      engine.restartState = RestartStates.restore(saved.getRestartState(), saved.getLearned());
    } else {
      engine.coordinator = null;
    }
    return engine;
  }

  /**
   * Returns what to do about an event.
   *
   * <p>It throws nothing but {@link OutOfMemoryError} and the like. An invalid event counts as a
   * tick, and gets a notice that names the field. A fault inside the engine gets the decisions that
   * return the device to stock behaviour, and the engine starts again from what it has learned.
   * After five faults it decides nothing more.
   */
  public Decisions onEvent(Event event) {
    counters.setEvents(counters.getEvents() + 1);
    if (predictor != null) {
      predictor.startEvent();
    }
    if (counters.getFaults() >= MAX_FAULTS) {
      return Decisions.getDefaultInstance();
    }
    try {
      if (coordinator == null) {
        coordinator = newCoordinator();
      }
      return decide(coordinator, event);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
      return fallBack(fault);
    }
  }

  /** Returns what has been learned, for storing. */
  public LearnedState learnedState() {
    return coordinator == null ? restartState : coordinator.parts.learnedState();
  }

  /** Returns totals since the engine was created. */
  public EngineCounters counters() {
    return counters.build();
  }

  /** Returns all that the engine holds. It shares the profiles, so they add nothing to its cost. */
  public Checkpoint checkpoint() {
    LearnedState learned = learnedState();
    Checkpoint.Builder saved =
        Checkpoint.newBuilder()
            .setFormatVersion(StoredFormat.CHECKPOINT.version())
            .setConfig(config)
            .setCounters(counters())
            .setLearned(learned)
            .setUsesPredictor(predictor != null)
            .setCommitments(commitments.checkpoint());
    if (coordinator != null) {
      saved
          .setCoordinator(coordinator.parts.checkpoint())
          .setRestartState(RestartStates.checkpoint(restartState, learned));
    }
    return saved.build();
  }

  /** Returns what the predictor said during the last event. */
  List<PredictorAnswer> predictorAnswers() {
    return predictor == null ? List.of() : predictor.answers();
  }

  Optional<LaunchProfile> profile(AppId app) {
    return coordinator == null ? Optional.empty() : coordinator.parts.profiles.find(app);
  }

  private Coordinator newCoordinator() {
    return new Coordinator(new Parts(config, restartState, predictor, counters));
  }

  private Decisions decide(Coordinator current, Event received) {
    List<Decision> decisions = new ArrayList<>();
    Event event = received;
    try {
      Validation.checkEvent(received);
    } catch (InvalidMessageException e) {
      counters.setInvalidEvents(counters.getInvalidEvents() + 1);
      decisions.add(
          notice(because(ReasonCode.REASON_CODE_INVALID_EVENT).setDetail(e.getMessage())));
      if (e.field().equals("time_ms")) {
        return Decisions.newBuilder()
            .addAllDecisions(decisions)
            .setWakeAfterMs(TIMELESS_WAKE_MS)
            .build();
      }
      event = received.toBuilder().setTick(Tick.getDefaultInstance()).build();
    }
    current.handle(event, decisions);
    faultInjector.accept(event);
    Decisions.Builder answer = Decisions.newBuilder().addAllDecisions(decisions);
    current.wakeAfterMs().ifPresent(answer::setWakeAfterMs);
    commitments.track(decisions);
    return answer.build();
  }

  private Decisions fallBack(Throwable fault) {
    counters.setFaults(counters.getFaults() + 1);
    String detail = fault.toString();
    // Any part may be half-updated, so only what was learned is kept, and only if it is sound.
    try {
      restartState = Validation.checkState(learnedState());
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError second) {
      detail += "; recent learning is lost to " + second;
    }
    coordinator = null;
    Reason reason =
        because(ReasonCode.REASON_CODE_ENGINE_FAULT, figure("faults", counters.getFaults()))
            .setDetail(detail)
            .build();
    return Decisions.newBuilder().addAllDecisions(commitments.undo(reason)).build();
  }
}
