/** The command line. */
@NullMarked
package org.joinsample.internal.cli;

import org.jspecify.annotations.NullMarked;
