/** Turns the reads of recorded launches into launch profiles. */
@NullMarked
package dev.appflow.kernel.profile;

import org.jspecify.annotations.NullMarked;
