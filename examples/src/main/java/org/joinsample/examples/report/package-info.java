/** Tables of results, their CSV files and their charts. */
@NullMarked
package org.joinsample.examples.report;

import org.jspecify.annotations.NullMarked;
