package io.github.hessketch.training.internal.values;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.Allowance;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.Devices;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.ThreadSettings;
import io.github.hessketch.training.internal.torch.Torch;
import io.github.hessketch.training.internal.torch.TorchScript;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The problems of one run as the engine sees them. Each is whitened once, and its basis stays on
 * the device for all descents. A problem that is sparse or finds no room is streamed: the CPU forms
 * SA, and only that goes to the device. The engine is not loaded until it is needed.
 */
public final class Bases implements AutoCloseable {
  /** The share of a GPU's free memory that is used. The rest is for PyTorch's workspaces. */
  private static final double GPU_SHARE = 0.7;

  /** The bases of a step are copied side by side, up to this many entries at a time. */
  private static final int STACKED_ENTRIES = 1 << 25;

  final Tensors tensors;
  private final Workload workload;
  private final String device;
  private final IdentityHashMap<WhitenedProblem, Basis> held = new IdentityHashMap<>();
  private @Nullable Session session;

  /** The bytes that bases may take in all. */
  private long room;

  private boolean overflowed;

  /** Where each row is in every basis. */
  private final int[] slots;

  /** What is open in the engine. The bases have a manager of their own, to be freed together. */
  private static final class Session {
    final ThreadSettings threads;
    final NDManager manager;
    final Map<String, TorchScript> scripts = new HashMap<>();
    NDManager bases;

    Session(String device, boolean small) {
      manager = Torch.engine().newBaseManager(Devices.of(device));
      bases = manager.newSubManager();
      threads = new ThreadSettings(small);
    }

    TorchScript script(String... resources) {
      return scripts.computeIfAbsent(resources[0], unused -> new TorchScript(manager, resources));
    }
  }

  /** Takes a device that {@link Devices#resolve} returned. */
  public Bases(Workload workload, String device, Precision precision) {
    this.workload = workload;
    this.device = device;
    tensors = new Tensors(precision);
    slots = IntStream.range(0, workload.rows()).toArray();
  }

  public String device() {
    return device;
  }

  public boolean onGpu() {
    return !device.equals(Devices.CPU);
  }

  /** Says whether a dense problem had to be streamed for lack of memory. */
  public boolean overflowed() {
    return overflowed;
  }

  private Session session() {
    if (session == null) {
      session = new Session(device, workload.small());
      room = onGpu() ? roomOnGpu() : Workload.roomOnCpu();
    }
    return session;
  }

  /** Leaves space for the QR of one matrix: four copies in float64, which also covers a step. */
  private long roomOnGpu() {
    double entries = (double) (workload.rows() + workload.columns()) * workload.columns();
    return (long) (GPU_SHARE * Devices.freeBytes(Devices.of(device)) - 4 * 8 * entries);
  }

  NDManager manager() {
    return session().manager;
  }

  /** Returns how many bases go through the loss at once. A CPU gains only on small ones. */
  int groupSize() {
    long entries = (long) workload.rows() * workload.columns();
    return onGpu() || workload.small() ? (int) Math.max(1, STACKED_ENTRIES / entries) : 1;
  }

  /** Returns the script that multiplies matrices fastest here. */
  String product() {
    boolean single = !onGpu() && groupSize() == 1 && tensors.type() == DataType.FLOAT32;
    return single && Torch.HAS_ONE_DNN ? "product-onednn" : "product";
  }

  int[] slotsOf(int[] rows) {
    return Arrays.stream(rows).map(row -> slots[row]).toArray();
  }

  /**
   * Stores the rows of large bases on a CPU in the order of this sketch's buckets. A step then
   * reads memory from front to back, which takes half the time.
   */
  public void arrangeFor(DraftSketch sketch) {
    if (onGpu() || workload.small()) {
      return;
    }
    int[] members = sketch.buckets().members;
    try (NDManager scope = manager().newSubManager()) {
      NDArray order = tensors.upload(scope, slotsOf(members));
      held.replaceAll(
          (problem, basis) -> {
            try (NDArray before = basis.rows()) {
              return new Basis(
                  session().script("reorder").apply(before, order),
                  basis.unsketched(),
                  basis.root());
            }
          });
    }
    IntStream.range(0, members.length).forEach(slot -> slots[members[slot]] = slot);
  }

  /** Puts these problems on the device, as far as memory and time allow. */
  public void hold(List<WhitenedProblem> problems, Stage stage, Allowance time) {
    session();
    List<WhitenedProblem> missing = problems.stream().filter(p -> !held.containsKey(p)).toList();
    double d = workload.columns();
    double bytes = (workload.rows() + 2 * d) * d * tensors.type().getNumOfBytes();
    // A matrix reaches the device through one buffer, of 2 GB at most.
    boolean passes =
        (onGpu() ? 8 * (workload.rows() + d) * d : bytes)
            < Math.min(Integer.MAX_VALUE, Workload.roomOnCpu());
    for (int k = 0; k < missing.size() && workload.dense() && !time.over(); k++) {
      Threads.checkInterrupt();
      WhitenedProblem problem = missing.get(k);
      withinMemory(
          () -> {
            if (!passes || (held.size() + 1) * bytes > room) {
              overflowed = true;
            } else {
              add(problem, onGpu());
            }
            return null;
          });
      stage.report(k + 1, missing.size());
    }
  }

  void add(WhitenedProblem problem, boolean byQr) {
    Session open = session();
    held.put(
        problem,
        byQr
            ? Basis.byQr(problem, open.bases, tensors, open.script("basis"))
            : Basis.byWhitener(
                problem, slots, open.bases, tensors, open.script("whiten", product())));
  }

  /** Returns the problem's basis, or null if it is streamed. */
  @Nullable Basis of(WhitenedProblem problem) {
    return held.get(problem);
  }

  /** Returns SU as [1, m, d] for a streamed problem, given its whitener on the device. */
  NDArray sketchStreamed(WhitenedProblem problem, DraftSketch sketch, NDArray whitener) {
    NDArray sketched = tensors.uploadExactly(whitener.getManager(), problem.sketch(sketch));
    return sketched.matMul(whitener).toType(tensors.type(), true).expandDims(0);
  }

  /** Measures a sketch. On a GPU the singular values come from the engine's SVD. */
  public SketchScores scores(DraftSketch sketch, List<WhitenedProblem> problems) {
    return new SketchScores(
        sketch,
        onGpu()
            ? withinMemory(() -> qualitiesOnDevice(sketch, problems))
            : problems.stream().map(problem -> problem.quality(sketch)).toList());
  }

  List<SketchQuality> qualitiesOnDevice(DraftSketch sketch, List<WhitenedProblem> problems) {
    Session open = session();
    List<SketchQuality> qualities = new ArrayList<>();
    try (NDManager outer = open.manager.newSubManager()) {
      Buckets buckets = Buckets.of(sketch, outer, this);
      NDArray values = tensors.upload(outer, sketch.values, sketch.values.length);
      for (WhitenedProblem problem : problems) {
        try (NDManager scope = outer.newSubManager()) {
          Basis basis = sketch.picksByNorm() ? null : of(problem);
          int d = problem.columns();
          NDArray sketched =
              basis == null
                  ? sketchStreamed(
                      problem, sketch, tensors.uploadExactly(scope, problem.whitener()))
                  : buckets.sum(open.script("sketch"), Tensors.view(scope, basis.rows()), values);
          NDArray root =
              basis == null
                  ? tensors.upload(scope, problem.unsketchedRoot().data, 1, d, d)
                  : basis.root();
          NDArray directions = tensors.upload(scope, IntStream.range(0, problem.rank()).toArray());
          NDArray singular = open.script("singular").apply(sketched, root, directions);
          qualities.add(SketchQuality.ofSingularValues(tensors.download(singular)));
        }
      }
    }
    return qualities;
  }

  /**
   * Runs work that can be repeated. If the device is full, the bases give way and it runs again
   * with every problem streamed.
   */
  <T extends @Nullable Object> T withinMemory(Supplier<T> work) {
    while (true) {
      try {
        return work.get();
      } catch (EngineException e) {
        if (!Devices.isOutOfMemory(e)) {
          throw e;
        }
        if (room <= 0) {
          throw Devices.full(device, e);
        }
        clear();
        room = 0;
        overflowed = true;
      }
    }
  }

  /** Frees all bases. */
  public void clear() {
    held.clear();
    if (session != null) {
      session.bases.close();
      session.bases = session.manager.newSubManager();
    }
  }

  @Override
  public void close() {
    if (session != null) {
      session.manager.close();
      session.threads.close();
      if (onGpu()) {
        Devices.releaseCache();
      }
    }
  }
}
