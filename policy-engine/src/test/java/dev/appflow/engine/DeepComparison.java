package dev.appflow.engine;

import com.google.protobuf.MessageLite;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;

/** Compares two engines field by field, so that state which no checkpoint holds is found. */
final class DeepComparison {
  /** Scratch space, and caches that cannot change a decision or a counter. */
  private static final Set<String> WITHOUT_EFFECT =
      Set.of(
          "CutoffTable.recentPlans",
          "CutoffTable.streamOnly",
          "HazardModel.gain",
          "PolicyEngine.faultInjector",
          "PredictorTap.answers",
          "PreloadPlanner.solver",
          "ReadOrder.sharedRanges");

  /** Maps that are only looked up in. The order of every other collection counts. */
  private static final Set<String> UNORDERED =
      Set.of("CalibratedRanker.apps", "DistinctAges.byApp", "UsageTable.byId");

  private final IdentityHashMap<Object, Object> twins = new IdentityHashMap<>();

  private DeepComparison() {}

  static void assertSameState(Object original, Object restored) {
    new DeepComparison().compare("the root", original, restored);
  }

  private void compare(String field, Object a, Object b) {
    if (a == null || b == null || isValue(a)) {
      require(Objects.equals(a, b), field, a, b);
    } else if (a instanceof MessageLite.Builder builder) {
      compare(field, builder.build(), ((MessageLite.Builder) b).build());
    } else if (a instanceof Map<?, ?> map) {
      Map<?, ?> other = (Map<?, ?>) b;
      compare(field, map.size(), other.size());
      if (!UNORDERED.contains(field)) {
        compare(field, map.keySet(), other.keySet());
      }
      map.forEach((key, value) -> compare(field, value, other.get(key)));
    } else if (a instanceof Collection<?> items) {
      compare(field, items.toArray(), ((Collection<?>) b).toArray());
    } else if (a.getClass().isArray()) {
      compare(field, Array.getLength(a), Array.getLength(b));
      for (int i = 0; i < Array.getLength(a); i++) {
        compare(field, Array.get(a, i), Array.get(b, i));
      }
    } else {
      compareObjects(field, a, b);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void compareObjects(String field, Object a, Object b) {
    Class<?> type = a.getClass();
    if (!type.getName().startsWith("dev.appflow.")
        || type.getSuperclass().getName().startsWith("dev.")) {
      throw new AssertionError(
          field + " is a " + type.getName() + "; teach this class to compare it");
    }
    // What is one object in the original must be one in its twin, unless it is a mere value.
    Object known = type.isRecord() ? null : twins.putIfAbsent(a, b);
    if (known != null) {
      require(known == b, field, "an object shared with another field", "a copy");
      return;
    }
    for (Field inner : type.getDeclaredFields()) {
      String name = type.getSimpleName() + "." + inner.getName();
      if (!Modifier.isStatic(inner.getModifiers()) && !WITHOUT_EFFECT.contains(name)) {
        inner.setAccessible(true);
        try {
          compare(name, inner.get(a), inner.get(b));
        } catch (IllegalAccessException e) {
          throw new LinkageError(name, e);
        }
      }
    }
  }

  /** Boxed floats and doubles are equal only if their bits are. */
  private static boolean isValue(Object value) {
    return value instanceof Number
        || value instanceof Boolean
        || value instanceof String
        || value instanceof Enum
        || value instanceof OptionalLong
        || value instanceof MessageLite;
  }

  private static void require(boolean same, String field, Object a, Object b) {
    if (!same) {
      throw new AssertionError(
          field + " is " + a + ", but " + b + " after a restore; add it to the checkpoint");
    }
  }
}
