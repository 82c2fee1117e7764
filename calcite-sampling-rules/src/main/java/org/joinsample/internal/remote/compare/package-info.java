/** Keeps a database's own equality and order, wherever its text is compared. */
@NullMarked
package org.joinsample.internal.remote.compare;

import org.jspecify.annotations.NullMarked;
