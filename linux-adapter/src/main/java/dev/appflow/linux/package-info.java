/** System calls of 64-bit desktop Linux, through JNA. */
@NullMarked
package dev.appflow.linux;

import org.jspecify.annotations.NullMarked;
