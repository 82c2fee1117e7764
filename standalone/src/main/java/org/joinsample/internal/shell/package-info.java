/** The interactive shell, which is sqlline. */
@NullMarked
package org.joinsample.internal.shell;

import org.jspecify.annotations.NullMarked;
