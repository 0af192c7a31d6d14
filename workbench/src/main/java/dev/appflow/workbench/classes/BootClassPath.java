package dev.appflow.workbench.classes;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Set;

/**
 * Tells the platform's classes, which Zygote can load, from those that ship in an app.
 *
 * @param complete every class on the path, or none if the user gave no such list
 * @param existing classes that are preloaded already, and so must be on the path
 * @param vendorPackages further packages on the path, with all below them
 */
public record BootClassPath(
    Set<String> complete, Set<String> existing, List<String> vendorPackages) {
  // AOSP allows all of com.android and com.google.android in boot jars, but apps are there too.
  private static final ImmutableList<String> PLATFORM =
      ImmutableList.of(
          "android",
          "com.android.i18n",
          "com.android.icu",
          "com.android.ims",
          "com.android.internal",
          "com.android.okhttp",
          "com.android.org",
          "com.google.android.collect",
          "com.google.android.gles_jni",
          "com.sun.crypto",
          "com.sun.security",
          "dalvik",
          "gov.nist.core",
          "gov.nist.javax.sip",
          "java",
          "javax.crypto",
          "javax.microedition.khronos",
          "javax.net",
          "javax.security",
          "javax.sip",
          "javax.sql",
          "javax.xml",
          "jdk.internal",
          "jdk.net",
          "libcore",
          "org.apache.harmony",
          "org.ccil.cowan.tagsoup",
          "org.json",
          "org.w3c.dom",
          "org.xml.sax",
          "org.xmlpull.v1",
          "sun");

  /** Libraries that apps carry with them, under a name of the platform's. */
  private static final ImmutableList<String> BUNDLED =
      ImmutableList.of(
          "android.arch",
          "android.car",
          "android.databinding",
          "android.support",
          "android.test",
          "javax.xml.bind",
          "javax.xml.stream",
          "sun.tools");

  boolean holds(String name, StartupLoads loads) {
    return existing.contains(name)
        || ClassNames.element(name).map(type -> holds(type, loads.facts(type))).orElse(true);
  }

  private boolean holds(String name, ClassFacts facts) {
    if (existing.contains(name) || isIn(vendorPackages, name)) {
      return true;
    } else if (!complete.isEmpty()) {
      return complete.contains(name);
    } else if (facts.origin() != Origin.UNKNOWN) {
      return facts.origin() == Origin.BOOT;
    }
    return isIn(PLATFORM, name) && !isIn(BUNDLED, name);
  }

  /** Whether {@link #holds} has only the class's package to go by. */
  boolean guesses(String name, StartupLoads loads) {
    return complete.isEmpty()
        && !existing.contains(name)
        && loads.facts(name).origin() == Origin.UNKNOWN;
  }

  private static boolean isIn(List<String> packages, String name) {
    return packages.stream()
        .anyMatch(prefix -> name.startsWith(prefix) && name.startsWith(".", prefix.length()));
  }
}
