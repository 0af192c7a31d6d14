package dev.appflow.workbench.heap;

/**
 * What a dump says of the size of all objects of one class.
 *
 * @param primitiveBytes of an instance's fields, or of one element of an array
 * @param references likewise, counted in slots
 */
record Shape(String className, boolean isArray, int primitiveBytes, int references) {}
