/** Translates a query with {@code TABLESAMPLE JOIN} for engines that lack the clause. */
@NullMarked
package org.joinsample.translate;

import org.jspecify.annotations.NullMarked;
