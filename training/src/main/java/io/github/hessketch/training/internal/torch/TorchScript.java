package io.github.hessketch.training.internal.torch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ai.djl.MalformedModelException;
import ai.djl.Model;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.ParameterStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * A differentiable function in TorchScript, which has the eigenvalues and the bags that {@code
 * NDArray} lacks. The resource holds the method {@code forward}; the archive that PyTorch expects
 * is built around it.
 */
public final class TorchScript implements AutoCloseable {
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

  private final Model model;
  private final ParameterStore noParameters;

  public TorchScript(String resource, NDManager manager) {
    model = Torch.engine().newModel(resource, manager.getDevice());
    try {
      model.load(new ByteArrayInputStream(archive(resource)));
    } catch (IOException | MalformedModelException e) {
      model.close();
      throw new IllegalStateException("cannot load " + resource, e);
    }
    noParameters = new ParameterStore(manager, false);
  }

  /** Calls the function. The result belongs to the manager of the first argument. */
  public NDArray apply(NDArray... arguments) {
    return model.getBlock().forward(noParameters, new NDList(arguments), true).singletonOrThrow();
  }

  private static byte[] archive(String resource) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream in = Objects.requireNonNull(TorchScript.class.getResourceAsStream(resource));
        ZipOutputStream zip = new ZipOutputStream(bytes)) {
      add(zip, "code/__torch__.py", CLASS_HEADER + new String(in.readAllBytes(), ISO_8859_1));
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

  @Override
  public void close() {
    model.close();
  }
}
