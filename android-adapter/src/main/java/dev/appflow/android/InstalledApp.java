package dev.appflow.android;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A package as one user has it.
 *
 * @param apkPaths the base APK, then its splits
 * @param libraryDir where its native libraries were extracted to, if anywhere
 */
public record InstalledApp(
    int uid, long versionCode, List<String> apkPaths, @Nullable String libraryDir) {}
