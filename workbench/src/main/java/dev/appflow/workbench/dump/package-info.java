/** Reads what adb gives: bugreports, dumpsys, logcat, am start and /proc files. */
@NullMarked
package dev.appflow.workbench.dump;

import org.jspecify.annotations.NullMarked;
