/** The Avatica server and its limits. */
@NullMarked
package org.joinsample.internal.server;

import org.jspecify.annotations.NullMarked;
