/**
 * Our types, functions and aggregates in Calcite's terms: operators whose generated code calls the
 * {@code values} and {@code aggregate} packages.
 */
@NullMarked
package org.joinsample.internal.functions;

import org.jspecify.annotations.NullMarked;
