/** The system calls that Android's {@code Os} lacks, through the library {@code appflow_jni}. */
@NullMarked
package dev.appflow.android.jni;

import org.jspecify.annotations.NullMarked;
