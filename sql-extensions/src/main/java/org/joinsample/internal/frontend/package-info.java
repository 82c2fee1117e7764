/** The one way from SQL to a logical plan, for the driver, the facade, translate and the server. */
@NullMarked
package org.joinsample.internal.frontend;

import org.jspecify.annotations.NullMarked;
