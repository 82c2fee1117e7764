/** The evaluation of Kamat and Nandi (2017), with the samplers that they compare against. */
@NullMarked
package org.joinsample.examples.paper;

import org.jspecify.annotations.NullMarked;
