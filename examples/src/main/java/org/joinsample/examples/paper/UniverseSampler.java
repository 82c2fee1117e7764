package org.joinsample.examples.paper;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The Universe sampler (Kandula et al., 2016): all rows whose key hashes into a random range. */
final class UniverseSampler {
  private UniverseSampler() {}

  /** Samples so many input rows on average, and joins them. */
  static JoinRows sample(EquiJoin join, int inputRows, UniformRandomProvider random) {
    double rate = (double) inputRows / join.inputRows();
    HashFunction hash = Hashing.sipHash24(random.nextLong(), random.nextLong());
    boolean[] chosen = new boolean[join.left().keyBound()];
    join.keys().forEach(key -> chosen[key] = (hash.hashInt(key).asLong() >>> 11) * 0x1p-53 < rate);
    return join.join(rows(join.left(), chosen), rows(join.right(), chosen), 1 / rate);
  }

  private static int[] rows(Relation input, boolean[] chosen) {
    return IntStream.range(0, input.size()).filter(row -> chosen[input.key(row)]).toArray();
  }
}
