package dev.appflow.android;

import dev.appflow.proto.Event;

/** Takes an event to the engine, and carries out the answer. */
interface EventSink {
  void send(long timeMs, Event.Builder event);
}
