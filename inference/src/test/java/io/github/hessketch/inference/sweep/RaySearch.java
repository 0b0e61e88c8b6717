package io.github.hessketch.inference.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides whether a problem lacks a minimiser: whether some allowed direction v lowers one row's
 * loss for ever and raises none.
 *
 * <p>Each demand on v is a vector g with g'v ≥ 0. Let s sum the g of the rows that can gain. Then
 * the shortest v = s + Σ yg with y ≥ 0 meets every demand and has s'v = ‖v‖², so it is a ray unless
 * it is 0, in which case there is none. Lawson and Hanson's method finds it.
 */
final class RaySearch {
  /** The solver may call a direction a ray when rows miss by this share of their terms. */
  private static final double ALLOWANCE = 1e-13;

  private static final int MOST_CHANGES = 500;

  private final HardProblem problem;
  private final int digits;
  private final Real[][] rows;
  private final int[] escapes;

  /** With rows of unit size, what is below this is rounding. */
  private final Real noise;

  RaySearch(HardProblem problem, Balance balance) {
    this.problem = problem;
    digits = 3 * (25 + balance.spread);
    noise = Real.tenTo(-digits / 3);
    escapes =
        Arrays.stream(problem.weightedRows())
            .map(i -> problem.loss.escape(problem.b[0][i]))
            .toArray();
    rows = balance.apply(problem.exactRows(digits));
    for (Real[] row : rows) {
      Arrays.setAll(row, j -> problem.restrictions.restrains(j) ? Real.of(0, digits) : row[j]);
    }
  }

  boolean hasRay() {
    return Arrays.stream(escapes).anyMatch(way -> way != 0)
        && !Reals.largest(shortest(demands(new int[problem.unknowns()]))).below(noise);
  }

  /** Whether there is a ray within the allowance, which is linear once the signs of v are fixed. */
  boolean hasNearRay() {
    int d = problem.unknowns();
    int[] free = IntStream.range(0, d).filter(j -> !problem.restrictions.restrains(j)).toArray();
    for (int pattern = 0; pattern < 1 << free.length; pattern++) {
      int[] signs = new int[d];
      for (int k = 0; k < free.length; k++) {
        signs[free[k]] = (pattern >> k & 1) == 0 ? 1 : -1;
      }
      Real[] v = shortest(demands(signs));
      if (!Reals.largest(v).below(noise) && gainsBeyondAllowance(v)) {
        return true;
      }
    }
    return false;
  }

  private boolean gainsBeyondAllowance(Real[] v) {
    for (int i = 0; i < rows.length; i++) {
      Real[] row = rows[i];
      Real terms = Reals.sum(v.length, j -> row[j].times(v[j]).abs());
      if (terms.times(ALLOWANCE).plus(noise).below(Reals.dot(row, v).times(escapes[i]))) {
        return true;
      }
    }
    return false;
  }

  /** A sign of 0 leaves that entry of v free, and grants no allowance. */
  private List<Real[]> demands(int[] signs) {
    List<Real[]> demands = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      Real[] row = rows[i];
      for (int way : escapes[i] == 0 ? new int[] {-1, 1} : new int[] {escapes[i]}) {
        demands.add(
            Reals.vector(
                row.length, j -> row[j].times(way).plus(row[j].abs().times(ALLOWANCE * signs[j]))));
      }
    }
    for (int j = 0; j < signs.length; j++) {
      boolean coefficient = j < problem.columns();
      if (signs[j] > 0 || (coefficient && Double.isFinite(problem.restrictions.lower[j]))) {
        demands.add(axis(j, 1));
      }
      if (signs[j] < 0 || (coefficient && Double.isFinite(problem.restrictions.upper[j]))) {
        demands.add(axis(j, -1));
      }
    }
    return demands;
  }

  private Real[] axis(int j, int way) {
    return Reals.vector(problem.unknowns(), k -> Real.of(k == j ? way : 0, digits));
  }

  private Real[] shortest(List<Real[]> demands) {
    Real[] sum = Reals.transposeTimes(rows, Reals.vector(rows.length, i -> Real.of(escapes[i])));
    List<Real[]> used = new ArrayList<>();
    List<Real> amounts = new ArrayList<>();
    Real[] v = sum;
    for (int change = 0; change < MOST_CHANGES; change++) {
      Real[] worst = null;
      Real least = Reals.largest(v).times(noise).negate();
      for (Real[] demand : demands) {
        Real product = Reals.dot(demand, v);
        if (product.below(least) && !used.contains(demand)) {
          least = product;
          worst = demand;
        }
      }
      if (worst == null || Reals.largest(v).below(noise)) {
        return v;
      }
      used.add(worst);
      amounts.add(Real.ZERO);
      refit(sum, used, amounts);
      v = sum;
      for (int k = 0; k < used.size(); k++) {
        v = Reals.plus(v, amounts.get(k), used.get(k));
      }
    }
    throw new Undecided("the search for a ray cycles");
  }

  /** Moves to the least-squares amounts, dropping each vector whose amount reaches 0 on the way. */
  private static void refit(Real[] sum, List<Real[]> used, List<Real> amounts) {
    int dropped;
    do {
      Real[][] basis = used.toArray(Real[][]::new);
      Real[][] gram = Reals.matrix(basis.length, k -> Reals.times(basis, basis[k]));
      Real[] best = Reals.solve(gram, Reals.scaled(Reals.times(basis, sum), Real.of(-1)));
      Real length = Real.ONE;
      dropped = -1;
      for (int k = 0; k < best.length; k++) {
        Real amount = amounts.get(k);
        if (best[k].signum() < 0 && !length.below(amount.over(amount.minus(best[k])))) {
          length = amount.over(amount.minus(best[k]));
          dropped = k;
        }
      }
      for (int k = 0; k < best.length; k++) {
        Real moved = amounts.get(k).plus(length.times(best[k].minus(amounts.get(k))));
        amounts.set(k, dropped < 0 ? best[k] : moved.max(Real.ZERO));
      }
      if (dropped >= 0) {
        used.remove(dropped);
        amounts.remove(dropped);
      }
    } while (dropped >= 0);
  }
}
