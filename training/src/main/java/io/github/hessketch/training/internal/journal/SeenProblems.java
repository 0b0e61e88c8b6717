package io.github.hessketch.training.internal.journal;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.models.LearnedSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Records in a sketch which problems training saw, and recognises them in any later family.
 *
 * <p>A problem's signature comes from a sample of its rows, each hashed with its key or place. It
 * holds the sum of those hashes, and the smallest few of them. The sum recognises an unchanged
 * problem. The smallest ones recognise it after some rows were revised, added or removed.
 */
public final class SeenProblems {
  /** What training did with a problem, in rising order of influence on the sketch. */
  public enum Use {
    NONE,
    /** It was held out, and only served to choose among sketches. */
    VALIDATED,
    /** It was held out at first, and learned from in the end. */
    REFITTED,
    TRAINED
  }

  /** The tensor in the sketch file. For each problem it holds the use, the sum and the smallest. */
  private static final String TENSOR = "seen_problems";

  private static final List<Use> USES = List.of(Use.values());

  /** Enough rows that a mostly zero problem still has some that are not. */
  private static final int SAMPLED_ROWS = 1024;

  /** A majority of 8 survives a change to a tenth of the rows in 99.5% of the problems. */
  private static final int SMALLEST = 8;

  private static final int WIDTH = 2 + SMALLEST;

  /** A double holds the top 52 bits of a hash exactly. */
  private static final int DROPPED_BITS = 12;

  private final Family family;
  private final boolean withTargets;
  private final int[] sample;
  private final long[] identities;

  /** Samples the sketch's rows, so that rows which a later family has gained change nothing. */
  private SeenProblems(LearnedSketch sketch, Family family) {
    this.family = family;
    withTargets =
        !sketch.metadata().getOrDefault("loss", "squared").equals("squared") && family.hasTargets();
    long[] own = identities(sketch.rowKeys().orElse(null), sketch.inputRows());
    Arrays.sort(own);
    long[] sampled = Arrays.copyOf(own, Math.min(own.length, SAMPLED_ROWS));
    identities = identities(family.rowKeys().orElse(null), family.rows());
    sample =
        IntStream.range(0, family.rows())
            .filter(row -> Arrays.binarySearch(sampled, identities[row]) >= 0)
            .toArray();
  }

  private static long[] identities(@Nullable RowKeys keys, int rows) {
    LongStream plain = keys == null ? LongStream.range(0, rows) : Arrays.stream(keys.hashes());
    return plain.map(identity -> SplitMix64.hash(0, identity)).toArray();
  }

  /**
   * Returns a newly trained sketch with its family recorded, after the problems of {@code init}.
   */
  public static LearnedSketch record(
      LearnedSketch sketch, Family family, @Nullable LearnedSketch init) {
    SeenProblems seen = new SeenProblems(sketch, family);
    IntFunction<Use> uses = usesIn(sketch, family);
    List<double[]> records = init == null ? new ArrayList<>() : recordsOf(init);
    for (int index = 0; index < family.size(); index++) {
      long[] hashes = seen.rowHashes(index);
      double[] record = new double[WIDTH];
      record[0] = USES.indexOf(uses.apply(index));
      record[1] = sum(hashes);
      for (int k = 0; k < Math.min(SMALLEST, hashes.length); k++) {
        record[2 + k] = (double) hashes[k];
      }
      records.add(record);
    }
    // A problem that two runs saw is recorded once, since hashes that recur identify nothing.
    Map<Double, double[]> distinct = new LinkedHashMap<>();
    for (double[] record : records) {
      distinct.merge(record[1], record, (first, second) -> first[0] >= second[0] ? first : second);
    }
    return sketch.withDiagnostic(
        TENSOR, distinct.values().stream().flatMapToDouble(Arrays::stream).toArray());
  }

  /** Returns what training did with each problem of a family. */
  public static List<Use> uses(LearnedSketch sketch, Family family) {
    List<double[]> records = recordsOf(sketch);
    List<Use> uses =
        records.isEmpty() ? List.of() : new SeenProblems(sketch, family).recognise(records);
    return uses.stream().allMatch(Use.NONE::equals) ? byFingerprint(sketch, family) : uses;
  }

  private List<Use> recognise(List<double[]> records) {
    Map<Double, Use> bySum = new HashMap<>();
    Map<Long, Integer> owners = new HashMap<>();
    for (int k = 0; k < records.size(); k++) {
      bySum.put(records.get(k)[1], useOf(records.get(k)));
      for (int j = 2; j < WIDTH; j++) {
        // A row that several problems share belongs to none of them.
        owners.merge((long) records.get(k)[j], k, (first, second) -> -1);
      }
    }
    List<Use> uses = new ArrayList<>();
    for (int index = 0; index < family.size(); index++) {
      long[] hashes = rowHashes(index);
      Use use = bySum.getOrDefault(sum(hashes), Use.NONE);
      Map<Integer, Integer> votes = new HashMap<>();
      for (long hash : hashes) {
        int owner = owners.getOrDefault(hash, -1);
        if (owner >= 0 && 2 * votes.merge(owner, 1, Integer::sum) > SMALLEST) {
          use = Collections.max(List.of(use, useOf(records.get(owner))));
        }
      }
      uses.add(use);
    }
    return uses;
  }

  /** A sketch without signatures has one fingerprint, which may be that of the first problems. */
  private static List<Use> byFingerprint(LearnedSketch sketch, Family family) {
    List<Use> uses = new ArrayList<>(Collections.nCopies(family.size(), Use.NONE));
    String fingerprint = sketch.metadata().get("data_fingerprint");
    int trained = (int) number(sketch, "training_problems");
    for (int size = family.size(); fingerprint != null && size >= Math.max(1, trained); size--) {
      Family first = family.range(0, size);
      boolean possible = size == family.size() || split(sketch, first).training().size() == trained;
      if (possible && fingerprint.equals(first.fingerprint())) {
        IntFunction<Use> then = usesIn(sketch, first);
        IntStream.range(0, size).forEach(index -> uses.set(index, then.apply(index)));
        break;
      }
    }
    return uses;
  }

  /**
   * Only a refit learns from a panel's windows between the two parts. Otherwise they count as held
   * out, or the validation windows that overlap them would seem to share data with training.
   */
  private static IntFunction<Use> usesIn(LearnedSketch sketch, Family trainedOn) {
    Family.Split split = split(sketch, trainedOn);
    boolean refitted = "true".equals(sketch.metadata().get("refitted_with_validation"));
    int firstHeldOut =
        refitted ? trainedOn.size() - split.validation().size() : split.training().size();
    return index -> index < firstHeldOut ? Use.TRAINED : refitted ? Use.REFITTED : Use.VALIDATED;
  }

  private static Family.Split split(LearnedSketch sketch, Family family) {
    try {
      return family.split(number(sketch, "validation_share"));
    } catch (InvalidInputException tooFewToSplit) {
      return family.split(0);
    }
  }

  private static double number(LearnedSketch sketch, String key) {
    try {
      return Double.parseDouble(sketch.metadata().getOrDefault(key, "0"));
    } catch (NumberFormatException writtenByAnotherProgram) {
      return 0;
    }
  }

  private static List<double[]> recordsOf(LearnedSketch sketch) {
    double[] all = Objects.requireNonNullElse(sketch.diagnostics().get(TENSOR), new double[0]);
    List<double[]> records = new ArrayList<>();
    for (int start = 0; start + WIDTH <= all.length; start += WIDTH) {
      records.add(Arrays.copyOfRange(all, start, start + WIDTH));
    }
    return records;
  }

  private static Use useOf(double[] record) {
    return USES.get(Math.max(0, Math.min(USES.size() - 1, (int) record[0])));
  }

  private static double sum(long[] hashes) {
    return (double) (SplitMix64.mix(Arrays.stream(hashes).sum()) >>> DROPPED_BITS);
  }

  /**
   * Returns, rising, the hashes of the sampled rows that are not zero. Entries are rounded to
   * single precision, so that the type of a file does not matter. Targets count where they shape
   * the Hessian.
   */
  private long[] rowHashes(int index) {
    LocalMatrix matrix = family.matrix(index);
    double[] targets = withTargets ? family.targets(index).data : null;
    double[] entries = new double[matrix.columns()];
    LongStream.Builder hashes = LongStream.builder();
    for (int row : sample) {
      matrix.copyRow(row, entries);
      long hash = identities[row];
      boolean zero = true;
      for (double entry : entries) {
        hash = SplitMix64.hash(hash, Float.floatToIntBits((float) entry + 0f));
        zero &= entry == 0;
      }
      if (!zero) {
        hashes.add(
            SplitMix64.hash(hash, targets == null ? 0 : Float.floatToIntBits((float) targets[row]))
                >>> DROPPED_BITS);
      }
    }
    return hashes.build().sorted().toArray();
  }
}
