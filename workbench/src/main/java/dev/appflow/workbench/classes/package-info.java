/** Plans which classes Zygote preloads, from the classes that each app loads as it starts. */
@NullMarked
package dev.appflow.workbench.classes;

import org.jspecify.annotations.NullMarked;
