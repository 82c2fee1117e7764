/** What the user sees on stderr: errors, warnings and progress. */
@NullMarked
package org.joinsample.internal.terminal;

import org.jspecify.annotations.NullMarked;
