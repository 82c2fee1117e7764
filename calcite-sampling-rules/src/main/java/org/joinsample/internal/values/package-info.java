/**
 * What SQL's operators and functions compute, as PostgreSQL computes it. Generated code calls these
 * methods, with NULLs already dealt with unless a parameter is nullable.
 */
@NullMarked
package org.joinsample.internal.values;

import org.jspecify.annotations.NullMarked;
