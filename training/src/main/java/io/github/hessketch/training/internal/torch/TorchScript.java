package io.github.hessketch.training.internal.torch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.ParameterStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * A differentiable function in TorchScript, which has the factorisations and the bags that {@code
 * NDArray} lacks. The resources hold the method {@code forward} and any that it calls; the archive
 * that PyTorch expects is built around them. It is freed with its manager.
 */
public final class TorchScript {
  private static final String CLASS_HEADER =
      """
      class Script(Module):
        __parameters__ = []
        __buffers__ = []
        training : bool
      """;

  /** Pickles, protocol 2, of a Script with training = True and of an empty tuple. */
  private static final String INSTANCE =
      "\200\2c__torch__\nScript\n)\201}(X\10\0\0\0training\210ub.";

  private static final String NO_CONSTANTS = "\200\2).";

  private final PtSymbolBlock block;
  private final ParameterStore noParameters;

  public TorchScript(NDManager manager, String... resources) {
    try {
      // DJL's Model.load would do the same, but needs a temporary folder.
      block =
          JniUtils.loadModule(
              (PtNDManager) manager, new ByteArrayInputStream(archive(resources)), false, false);
    } catch (IOException e) {
      throw new IllegalStateException("cannot load " + resources[0], e);
    }
    noParameters = new ParameterStore(manager, false);
  }

  /** Calls the function. The result belongs to the manager of the first argument. */
  public NDArray apply(NDArray... arguments) {
    return applyAll(arguments).singletonOrThrow();
  }

  /** As {@link #apply}, for a function with several results. */
  public NDList applyAll(NDArray... arguments) {
    return block.forward(noParameters, new NDList(arguments), true);
  }

  private static byte[] archive(String... resources) throws IOException {
    StringBuilder code = new StringBuilder(CLASS_HEADER);
    for (String resource : resources) {
      try (InputStream in = TorchScript.class.getResourceAsStream(resource + ".script")) {
        code.append(new String(Objects.requireNonNull(in).readAllBytes(), ISO_8859_1));
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      add(zip, "code/__torch__.py", code.toString());
      add(zip, "data.pkl", INSTANCE);
      add(zip, "constants.pkl", NO_CONSTANTS);
      add(zip, "version", "3\n");
    }
    return bytes.toByteArray();
  }

  private static void add(ZipOutputStream zip, String name, String content) throws IOException {
    zip.putNextEntry(new ZipEntry("script/" + name));
    zip.write(content.getBytes(ISO_8859_1));
  }
}
