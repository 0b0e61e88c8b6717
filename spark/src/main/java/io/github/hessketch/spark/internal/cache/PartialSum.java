package io.github.hessketch.spark.internal.cache;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import java.io.Serializable;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A pass's sum over some blocks, with their fingerprint. Kryo cannot write every sum, Java can. */
@DefaultSerializer(JavaSerializer.class)
final class PartialSum<S extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable S sum;
  private final long fingerprint;

  private PartialSum(@Nullable S sum, long fingerprint) {
    this.sum = sum;
    this.fingerprint = fingerprint;
  }

  /** Returns the sum over nothing. Unlike a sketch of zeros, it costs nothing to send. */
  static <S extends Serializable> PartialSum<S> none() {
    return new PartialSum<>(null, 0);
  }

  static <S extends Serializable> PartialSum<S> of(
      Pass<S> pass, Iterator<RowBlock> blocks, long[] partitionStarts) {
    S sum = pass.start();
    long fingerprint = 0;
    while (blocks.hasNext()) {
      RowBlock block = blocks.next();
      block.numbered(partitionStarts).addTo(pass, sum);
      fingerprint += block.fingerprint();
    }
    pass.finish(sum);
    return new PartialSum<>(sum, fingerprint);
  }

  /** Returns the sum of both, and may reuse either. */
  PartialSum<S> plus(PartialSum<S> other, Pass<S> pass) {
    if (sum == null || other.sum == null) {
      return sum == null ? other : this;
    }
    return new PartialSum<>(pass.merge(sum, other.sum), fingerprint + other.fingerprint);
  }

  /** Returns the sum, if it is over the rows that had this fingerprint when they were cached. */
  S total(long expected) {
    if (sum == null || fingerprint != expected) {
      throw new InvalidInputException(
          "the dataset gave other rows when Spark had to compute it again; checkpoint it, or write"
              + " it to a file and read that");
    }
    return sum;
  }
}
