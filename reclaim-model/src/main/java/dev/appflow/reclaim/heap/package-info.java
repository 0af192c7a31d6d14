/**
 * What a runtime does to its heap so that a cached app can be swapped and still return quickly,
 * after Fleet (Huang et al., ASPLOS 2024).
 *
 * <p>Once the app has settled in the background, {@link dev.appflow.reclaim.heap.Classification}
 * sorts its objects and {@link dev.appflow.reclaim.heap.Grouping} says where to copy them. From
 * then on a {@link dev.appflow.reclaim.heap.BackgroundCollector} finds garbage without reading the
 * pages that were swapped out. These classes only decide: the runtime moves and frees.
 */
@NullMarked
package dev.appflow.reclaim.heap;

import org.jspecify.annotations.NullMarked;
