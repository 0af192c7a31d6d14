package dev.appflow.android;

import dev.appflow.engine.EventJournal;
import dev.appflow.kernel.sys.SystemCalls;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What lasts from one {@link Session} to the next.
 *
 * @param calls null where the native library is missing
 * @param post queues work for whichever session is running; any thread may call it
 */
record Environment(
    Device device,
    DevicePaths paths,
    @Nullable SystemCalls calls,
    ScoreBoard board,
    Health health,
    EventJournal journal,
    Consumer<Consumer<Session>> post) {}
