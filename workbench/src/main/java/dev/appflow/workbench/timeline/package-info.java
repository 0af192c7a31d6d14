/** Judges the launches and kills in a device's logs: what was slow, and what died for nothing. */
@NullMarked
package dev.appflow.workbench.timeline;

import org.jspecify.annotations.NullMarked;
