package dev.appflow.workbench.classes;

import com.google.common.primitives.ImmutableIntArray;

/**
 * A class as the choice sees it. Items are known by their places in a list.
 *
 * @param bytes at least 1
 * @param needs every item that loading this one brings with it, directly or not
 */
record Item(long bytes, long gain, ImmutableIntArray needs) {}
