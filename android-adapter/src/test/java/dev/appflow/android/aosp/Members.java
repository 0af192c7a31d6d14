package dev.appflow.android.aosp;

import static org.mockito.Mockito.withSettings;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.mockito.MockMakers;
import org.mockito.Mockito;

/** Reaches members of AOSP's classes that are private, or differ between its versions. */
public final class Members {
  private Members() {}

  /** Returns a stand-in that does nothing, and keeps no record of its calls. */
  public static <T> T inert(Class<T> type) {
    return Mockito.mock(type, withSettings().stubOnly().mockMaker(MockMakers.SUBCLASS));
  }

  /** Puts such stand-ins into those of the fields that this version has. */
  public static void fillInert(Object target, String... names) {
    for (String name : names) {
      field(target, name).ifPresent(field -> set(target, name, inert(field.getType())));
    }
  }

  public static void setIfPresent(Object target, String name, Object value) {
    field(target, name).ifPresent(unused -> set(target, name, value));
  }

  public static void set(Object target, String name, Object value) {
    try {
      field(target, name).orElseThrow(() -> new NoSuchFieldException(name)).set(target, value);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  public static Object get(Object target, String name) {
    try {
      return field(target, name).orElseThrow(() -> new NoSuchFieldException(name)).get(target);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  public static Class<?> typeOf(Object target, String name) {
    return field(target, name).orElseThrow().getType();
  }

  /** Returns the method of this many parameters that has one of the names. */
  public static Method method(Class<?> type, int parameters, String... names) {
    Method found =
        ancestry(type)
            .flatMap(declaring -> Arrays.stream(declaring.getDeclaredMethods()))
            .filter(m -> m.getParameterCount() == parameters)
            .filter(m -> Arrays.asList(names).contains(m.getName()))
            .findFirst()
            .orElseThrow();
    found.setAccessible(true);
    return found;
  }

  public static Object call(Object target, String name, Object... arguments) {
    return call(method(target.getClass(), arguments.length, name), target, arguments);
  }

  public static Object call(Method method, Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw new IllegalStateException(method.getName() + " threw", e.getCause());
    } catch (IllegalAccessException e) {
      throw new LinkageError(method.getName(), e);
    }
  }

  private static Optional<Field> field(Object target, String name) {
    Optional<Field> found =
        ancestry(target.getClass())
            .flatMap(declaring -> Arrays.stream(declaring.getDeclaredFields()))
            .filter(field -> field.getName().equals(name))
            .findFirst();
    found.ifPresent(field -> field.setAccessible(true));
    return found;
  }

  private static Stream<Class<?>> ancestry(Class<?> type) {
    return Stream.<Class<?>>iterate(type, current -> current != null, Class::getSuperclass);
  }
}
