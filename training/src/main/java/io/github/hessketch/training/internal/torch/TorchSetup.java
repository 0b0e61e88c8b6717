package io.github.hessketch.training.internal.torch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the mistakes in the variables that point DJL at a PyTorch for CUDA. DJL's own errors for
 * them speak of missing files and of downloads.
 *
 * @param settings returns a variable of the environment or a system property, or null
 */
record TorchSetup(Function<String, @Nullable String> settings) {
  private static final String LIBRARY = "PYTORCH_LIBRARY_PATH";

  /** The CUDA version of the one JNI library for GPUs that DJL bundles. */
  private static final String FLAVOR = "cu128";

  private static final String RUNTIME = "libcudart.so";
  private static final String VERSIONED_RUNTIME = RUNTIME + ".12";
  private static final String INSTALL = "install PyTorch " + Torch.VERSION + " for CUDA 12.8";
  private static final Pattern WHEEL =
      Pattern.compile("__version__\\s*=\\s*['\"]([0-9.]+)[^+'\"]*(?:\\+(\\w+))?");

  static TorchSetup current() {
    return new TorchSetup(name -> System.getenv().getOrDefault(name, System.getProperty(name)));
  }

  /** Returns all mistakes, each with what to do about it. */
  Optional<String> mistake() {
    List<String> found = new ArrayList<>();
    String version = setting("PYTORCH_VERSION");
    if (!version.isEmpty() && !version.startsWith(Torch.VERSION)) {
      found.add(
          "PYTORCH_VERSION is "
              + version
              + ", but only "
              + Torch.VERSION
              + " works; "
              + INSTALL
              + " and set it to that");
    }
    if (!setting(LIBRARY).isEmpty()) {
      mistakeInLibrary()
          .ifPresent(fault -> found.add(LIBRARY + " names " + setting(LIBRARY) + fault));
      mistakeInFlavor().ifPresent(found::add);
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(String.join(". Also, ", found));
  }

  private Optional<String> mistakeInLibrary() {
    Path folder = libraryFolder().orElse(null);
    if (folder == null) {
      return Optional.of(
          ", which has no "
              + System.mapLibraryName("torch")
              + "; set it to PyTorch's torch/lib folder");
    }
    Matcher wheel = WHEEL.matcher(textOf(folder.resolveSibling("version.py")));
    boolean known = wheel.find();
    if (known && !wheel.group(1).equals(Torch.VERSION)) {
      return Optional.of(", which is PyTorch " + wheel.group(1) + "; " + INSTALL);
    }
    if (!Files.exists(folder.resolve(System.mapLibraryName("torch_cuda")))) {
      return Optional.of(
          ", which is a PyTorch for the CPU only; "
              + INSTALL
              + ", or unset it to train on the CPU");
    }
    return known && wheel.group(2) != null && !wheel.group(2).equals(FLAVOR)
        ? Optional.of(", which is a PyTorch for " + wheel.group(2) + "; " + INSTALL)
        : Optional.empty();
  }

  private Optional<String> mistakeInFlavor() {
    String flavor = setting("PYTORCH_FLAVOR");
    if (flavor.equals(FLAVOR)) {
      return Optional.empty();
    }
    return Optional.of(
        flavor.isEmpty()
            ? "PYTORCH_FLAVOR is not set; set it to " + FLAVOR
            : "PYTORCH_FLAVOR is "
                + flavor
                + ", but only "
                + FLAVOR
                + " works on a GPU; "
                + INSTALL
                + " and set it to that");
  }

  /** Says why a PyTorch that loaded has no CUDA. */
  String whyNoCuda() {
    return mistake()
        .orElse(
            setting(LIBRARY).isEmpty()
                ? "the bundled PyTorch is for the CPU only; "
                    + INSTALL
                    + ", and set "
                    + LIBRARY
                    + " to its torch/lib folder and PYTORCH_FLAVOR to "
                    + FLAVOR
                : "PyTorch finds no NVIDIA driver or device; check nvidia-smi and CUDA_VISIBLE_DEVICES");
  }

  /**
   * Returns a folder in which JNA finds the CUDA runtime that the user named, or else PyTorch's
   * own. JNA first asks for libcudart.so, which only a toolkit has, so an installed toolkit of any
   * version would win. The folder, under {@code cache}, holds a link of that name.
   */
  Optional<Path> runtimeFolder(Supplier<Path> cache) {
    Optional<Path> found =
        Stream.concat(
                paths("jna.library.path"),
                libraryFolder().stream()
                    .flatMap(lib -> Stream.of(lib, lib.resolve("../../nvidia/cuda_runtime/lib"))))
            .filter(
                folder ->
                    Stream.of(RUNTIME, VERSIONED_RUNTIME)
                        .map(folder::resolve)
                        .anyMatch(Files::exists))
            .findFirst();
    return found.map(
        folder -> Files.exists(folder.resolve(RUNTIME)) ? folder : linked(folder, cache.get()));
  }

  private static Path linked(Path folder, Path cache) {
    try {
      Path runtime = folder.resolve(VERSIONED_RUNTIME).toRealPath();
      Path links = cache.resolve("cudart-" + Integer.toHexString(runtime.toString().hashCode()));
      if (!Files.exists(links.resolve(RUNTIME))) {
        Files.createSymbolicLink(Files.createDirectories(links).resolve(RUNTIME), runtime);
      }
      return links;
    } catch (IOException | UnsupportedOperationException noLink) {
      return folder; // which still serves where no toolkit is installed
    }
  }

  private Optional<Path> libraryFolder() {
    return paths(LIBRARY)
        .map(path -> Files.isRegularFile(path) ? path.resolveSibling("") : path)
        .filter(folder -> Files.exists(folder.resolve(System.mapLibraryName("torch"))))
        .findFirst();
  }

  private Stream<Path> paths(String name) {
    return Stream.of(setting(name).split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath());
  }

  private String setting(String name) {
    return Objects.requireNonNullElse(settings.apply(name), "");
  }

  private static String textOf(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException notAWheel) {
      return "";
    }
  }
}
