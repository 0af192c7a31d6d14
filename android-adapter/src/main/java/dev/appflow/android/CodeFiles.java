package dev.appflow.android;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The files of an app that system_server may read: its APKs, their compiled code, and its extracted
 * libraries.
 *
 * @param version changes with any of them, as after an update or dexopt
 */
record CodeFiles(List<String> paths, long version) {
  private static final List<String> COMPILED = List.of(".odex", ".vdex", ".art");

  /** The dalvik-cache has the odex file under the name of the dex. */
  private static final List<String> COMPILED_IN_CACHE = List.of(".dex", ".vdex", ".art");

  static CodeFiles of(InstalledApp app, DevicePaths where) {
    List<File> candidates = new ArrayList<>();
    for (String apkPath : app.apkPaths()) {
      File apk = new File(apkPath);
      candidates.add(apk);
      String stem = apk.getName().replaceFirst("\\.apk$", "");
      for (File isa : children(new File(apk.getParentFile(), "oat"))) {
        COMPILED.forEach(suffix -> candidates.add(new File(isa, stem + suffix)));
      }
      String flat = apkPath.substring(1).replace('/', '@') + "@classes";
      for (File isa : children(where.dalvikCache().toFile())) {
        COMPILED_IN_CACHE.forEach(suffix -> candidates.add(new File(isa, flat + suffix)));
      }
    }
    // An APK that lies loose in a partition gets the partition's own libraries as its folder.
    String libraryDir = app.libraryDir();
    if (libraryDir != null
        && app.apkPaths().stream()
            .anyMatch(apk -> libraryDir.startsWith(new File(apk).getParent() + "/"))) {
      candidates.addAll(children(new File(libraryDir)));
    }

    List<String> paths = new ArrayList<>();
    Hasher version = Hashing.farmHashFingerprint64().newHasher().putLong(app.versionCode());
    for (File file : candidates) {
      long sizeBytes = file.length();
      if (sizeBytes > 0) {
        paths.add(file.getPath());
        version.putUnencodedChars(file.getPath()).putLong(sizeBytes).putLong(file.lastModified());
      }
    }
    return new CodeFiles(List.copyOf(paths), version.hash().asLong());
  }

  /** Returns them by name; none if the folder cannot be listed. */
  static List<File> children(File dir) {
    File[] files = dir.listFiles();
    return files == null ? List.of() : Arrays.stream(files).sorted().toList();
  }
}
