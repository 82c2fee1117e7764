/** Measures how far joinsample's estimates and their margins can be trusted. */
@NullMarked
package org.joinsample.examples.estimates;

import org.jspecify.annotations.NullMarked;
