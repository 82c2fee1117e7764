/**
 * The ways to get from drawn ranks to values: by a scan, by position, by an index, or from kept
 * rows.
 */
@NullMarked
package org.joinsample.internal.runtime.fetch;

import org.jspecify.annotations.NullMarked;
