package dev.appflow.workbench.dump;

/**
 * One count or size from a capture.
 *
 * @param key the JSON key; one that ends in {@code _bytes} or {@code _ms} is shown in that unit
 * @param label the words for people
 */
public record Fact(String key, String label, long value) {}
