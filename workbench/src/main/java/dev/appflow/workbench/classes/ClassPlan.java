package dev.appflow.workbench.classes;

import com.google.common.collect.ImmutableSortedSet;

/**
 * The planned list, beside what AOSP's rule gives.
 *
 * @param gapMicros no list within the budget saves the mean launch more than this beyond the plan
 * @param aosp the rule's list, cut to the budget
 * @param uncutAosp the rule's list with no budget
 * @param barred classes that apps load, but that are denied or extend a denied class
 */
public record ClassPlan(
    long budgetBytes,
    ImmutableSortedSet<String> planned,
    double gapMicros,
    ImmutableSortedSet<String> aosp,
    ImmutableSortedSet<String> uncutAosp,
    ImmutableSortedSet<String> barred) {}
