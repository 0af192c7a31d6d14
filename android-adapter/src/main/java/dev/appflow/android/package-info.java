/** The service that runs the engine in system_server. It imports nothing from Android. */
@NullMarked
package dev.appflow.android;

import org.jspecify.annotations.NullMarked;
