/** Shared between the modules of this project. Not an API: it may change in any release. */
@NullMarked
package dev.appflow.kill.internal;

import org.jspecify.annotations.NullMarked;
