/** Puts our parser, validator, converter and rules into a Calcite connection. */
@NullMarked
package org.joinsample.internal.connection;

import org.jspecify.annotations.NullMarked;
