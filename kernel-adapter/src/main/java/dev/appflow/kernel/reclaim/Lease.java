package dev.appflow.kernel.reclaim;

/** A request, and when it lapses. */
record Lease<T>(T request, long untilMs) {}
