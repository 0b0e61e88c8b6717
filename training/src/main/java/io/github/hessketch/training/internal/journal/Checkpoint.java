package io.github.hessketch.training.internal.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.AtomicFiles;
import io.github.hessketch.linalg.internal.support.IoFaults;
import io.github.hessketch.training.internal.DescentState;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The state of every descent so far, in one file that is replaced atomically. It holds a signature,
 * the run's settings, the metrics' length, the states, and a CRC-32.
 */
final class Checkpoint {
  private static final byte[] SIGNATURE = "hessketch checkpoint 3\n".getBytes(US_ASCII);

  /** Release 0.1 wrote these, whose states have no identity and less about each validation. */
  private static final byte[] RELEASED_SIGNATURE = "hessketch checkpoint 2\n".getBytes(US_ASCII);

  private final Path file;
  private final SortedMap<String, String> request;
  private final List<byte[]> states = new ArrayList<>();
  private long metricsLength;
  private boolean released;
  private boolean plannedOtherwise;

  private Checkpoint(Path file, SortedMap<String, String> request) {
    this.file = file;
    this.request = request;
  }

  /** Never adopts a file that is not a checkpoint, since saving would destroy it. */
  static Checkpoint open(Path file, SortedMap<String, String> request, boolean resume) {
    Checkpoint checkpoint = new Checkpoint(file, request);
    if (!Files.exists(file)) {
      return checkpoint;
    }
    try (CheckedInputStream in =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32())) {
      byte[] signature = in.readNBytes(SIGNATURE.length);
      checkpoint.released = Arrays.equals(signature, RELEASED_SIGNATURE);
      if (!checkpoint.released && !Arrays.equals(signature, SIGNATURE)) {
        throw new InvalidInputException(
            file + " is not a checkpoint of this version; remove it, or name another file");
      }
      if (resume) {
        checkpoint.read(in);
      }
    } catch (IOException e) {
      throw checkpoint.unreadable(e);
    }
    return checkpoint;
  }

  private void read(CheckedInputStream checked) throws IOException {
    DataInputStream in = new DataInputStream(checked);
    SortedMap<String, String> saved = new TreeMap<>();
    for (int left = in.readUnsignedByte(); left > 0; left--) {
      saved.put(in.readUTF(), in.readUTF());
    }
    metricsLength = in.readLong();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      // readNBytes allocates as it reads, so a damaged length costs no more than the file's size.
      states.add(in.readNBytes(in.readInt() & Integer.MAX_VALUE));
    }
    if (checked.getChecksum().getValue() != in.readLong()) {
      throw new IOException("its checksum does not match");
    }
    requireSameRun(saved);
    // That release chose sizes and recipes in other ways, so its descents would not be ours.
    if (released
        && ("auto".equals(saved.get("method")) || "default".equals(saved.get("sketch_rows")))) {
      plannedOtherwise = true;
      states.clear();
      metricsLength = 0;
    }
  }

  /** Says whether the states were dropped for being those of an earlier release's plan. */
  boolean plannedOtherwise() {
    return plannedOtherwise;
  }

  private void requireSameRun(Map<String, String> saved) {
    TreeSet<String> keys = new TreeSet<>(request.keySet());
    keys.addAll(saved.keySet());
    keys.remove("hessketch_version");
    if (released) {
      keys.retainAll(saved.keySet());
      keys.remove("dtype"); // it named the default, and states are always in float64
    }
    for (String key : keys) {
      if (!Objects.equals(saved.get(key), request.get(key))) {
        throw new InvalidInputException(
            String.format(
                "%s is from another run: its %s is %s, not %s; repeat that run's data and"
                    + " settings, or start afresh without resuming",
                file,
                key.replace('_', ' '),
                saved.getOrDefault(key, "none"),
                request.getOrDefault(key, "none")));
      }
    }
  }

  long metricsLength() {
    return metricsLength;
  }

  /** Gives the descent with this number its saved state, if it has one. */
  void restore(int index, DescentState descent) {
    if (index < states.size()) {
      try {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(states.get(index)));
        if (released || in.readLong() == descent.identity()) {
          descent.restore(in, released);
        }
        if (released) {
          states.set(index, bytesOf(descent));
        }
      } catch (IOException e) {
        throw unreadable(e);
      }
    }
  }

  void save(int index, DescentState descent, long newMetricsLength) {
    try {
      released = false;
      states.subList(index, states.size()).clear();
      states.add(bytesOf(descent));
      metricsLength = newMetricsLength;
      AtomicFiles.write(file, this::write);
    } catch (IOException e) {
      throw IoFaults.unwritable("the checkpoint " + file, e);
    }
  }

  private static byte[] bytesOf(DescentState descent) throws IOException {
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(state);
    out.writeLong(descent.identity());
    descent.write(out);
    return state.toByteArray();
  }

  private void write(OutputStream stream) throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32());
    DataOutputStream out = new DataOutputStream(checked);
    out.write(SIGNATURE);
    out.writeByte(request.size());
    for (Map.Entry<String, String> entry : request.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
    out.writeLong(metricsLength);
    out.writeShort(states.size());
    for (byte[] state : states) {
      out.writeInt(state.length);
      out.write(state);
    }
    out.writeLong(checked.getChecksum().getValue());
  }

  private InvalidInputException unreadable(IOException e) {
    String reason = IoFaults.reason(e);
    return new InvalidInputException(
        "cannot read the checkpoint " + file + ": " + reason + "; remove it to start afresh", e);
  }
}
