/** Works out how a delimited text file was written: its encoding, layout and column types. */
@NullMarked
package org.joinsample.internal.text;

import org.jspecify.annotations.NullMarked;
