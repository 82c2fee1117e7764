package org.joinsample.oracle;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** What the generators share: seeded choices. */
abstract class Choices {
  final Random random;

  Choices(Random random) {
    this.random = random;
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return pick(Arrays.asList(choices));
  }

  final <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  final boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }
}
