package dev.appflow.workbench.classes;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;

/**
 * What a JVM's log tells of a class, beyond its name.
 *
 * @param fileBytes the size of its class file, or 0
 * @param supertypes its direct superclass and interfaces, as far as they are known
 */
record ClassFacts(Origin origin, long fileBytes, ImmutableSet<String> supertypes) {
  static final ClassFacts NONE = from(Origin.UNKNOWN);

  static ClassFacts from(Origin origin) {
    return new ClassFacts(origin, 0, ImmutableSet.of());
  }

  /** Is commutative, so that the order of the files changes nothing. */
  ClassFacts merge(ClassFacts other) {
    return new ClassFacts(
        Comparators.max(origin, other.origin),
        Math.max(fileBytes, other.fileBytes),
        Sets.union(supertypes, other.supertypes).immutableCopy());
  }
}
