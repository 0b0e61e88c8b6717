package io.github.hessketch.spark;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.spark.internal.input.JobInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits a regression on Parquet files, in local mode or under {@code spark-submit}. */
@Command(
    name = "hessketch-spark-job",
    description = "Fits a regression on Parquet files and prints one JSON object.",
    sortOptions = false,
    footer = {
      "",
      "Exit codes: 0 converged, 2 bad usage or input, 3 not converged.",
      "Example: spark/run job rows.parquet --features a,b,c --target y -o model"
    })
public final class RegressionJob implements Callable<Integer> {
  private static final int BAD_INPUT = 2;
  private static final int NOT_CONVERGED = 3;

  @Parameters(paramLabel = "PARQUET", description = "A file or a folder.")
  private String input = "";

  @Option(
      names = "--features",
      paramLabel = "COLUMN",
      split = ",",
      defaultValue = "features",
      description = "Columns of vectors, arrays or numbers. Default: features.")
  private List<String> features = new ArrayList<>();

  @Option(names = "--target", paramLabel = "COLUMN", description = "Default: label.")
  private String target = "label";

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description =
          "squared (default), logistic, huber, poisson, gamma, tweedie, or a RowLoss class.")
  private String loss = "squared";

  @Option(names = "--huber-delta", paramLabel = "D", description = "Default: 1.")
  private @Nullable Double huberDelta;

  @Option(names = "--tweedie-power", paramLabel = "P", description = "Default: 1.5.")
  private @Nullable Double tweediePower;

  @Mixin private JobOptions options = new JobOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      description = "Save the model to this new folder.")
  private @Nullable String output;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Supplier<SparkSession> session;
  private final PrintWriter out;

  private RegressionJob(Supplier<SparkSession> session, PrintWriter out) {
    this.session = session;
    this.out = out;
  }

  /** Runs the job, and exits with its code unless that is 0. */
  public static void main(String[] arguments) {
    int code =
        run(
            () -> SparkSession.builder().config(configure(new SparkConf())).getOrCreate(),
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            arguments);
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    // YARN takes any exit from a driver as a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Fills in what spark-submit has not set. In local mode nothing listens beyond this machine. */
  static SparkConf configure(SparkConf conf) {
    conf.setIfMissing("spark.app.name", "Hessketch").setIfMissing("spark.master", "local[*]");
    if (conf.get("spark.master").startsWith("local")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false");
    }
    return conf;
  }

  static int run(
      Supplier<SparkSession> session, PrintWriter out, PrintWriter err, String... arguments) {
    return new CommandLine(new RegressionJob(session, out))
        .setOut(out)
        .setErr(err)
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (!(e instanceof InvalidInputException || e instanceof IOException)) {
                throw e;
              }
              err.println("hessketch: " + e.getMessage());
              return BAD_INPUT;
            })
        .execute(arguments);
  }

  @Override
  public Integer call() throws IOException {
    requireLoss(LossKind.HUBER, huberDelta);
    requireLoss(LossKind.TWEEDIE, tweediePower);
    if (loss.equalsIgnoreCase("logistic")) {
      var estimator = options.configure(new SketchedLogisticRegression());
      JobInput rows = read().withClasses();
      SketchedLogisticRegressionModel model = fit(estimator, rows);
      return finish(
          model,
          new Fit(
              model.coefficients(),
              model.intercept(),
              model.summary(),
              model.sketchHealth().orElse(null)),
          rows);
    }
    var estimator = options.configure(new SketchedLinearRegression().setLoss(loss));
    JobOptions.set("--huber-delta", huberDelta, estimator::setHuberDelta);
    JobOptions.set("--tweedie-power", tweediePower, estimator::setTweediePower);
    JobInput rows = read();
    SketchedLinearRegressionModel model = fit(estimator, rows);
    return finish(
        model,
        new Fit(
            model.coefficients(),
            model.intercept(),
            model.summary(),
            model.sketchHealth().orElse(null)),
        rows);
  }

  private void requireLoss(LossKind kind, @Nullable Double parameter) {
    if (parameter != null && !loss.equalsIgnoreCase(kind.word())) {
      throw new InvalidInputException(
          kind.parameter().orElseThrow().option() + " needs --loss " + kind.word());
    }
  }

  private JobInput read() throws IOException {
    SparkSession spark = session.get();
    if (output != null) {
      var folder = new org.apache.hadoop.fs.Path(output);
      if (folder.getFileSystem(spark.sparkContext().hadoopConfiguration()).exists(folder)) {
        throw new InvalidInputException(output + " exists already; name a new folder");
      }
    }
    return JobInput.read(spark, input, features, target);
  }

  private static <M extends PredictionModel<Vector, M>> M fit(
      Predictor<Vector, ?, M> estimator, JobInput rows) {
    estimator.setFeaturesCol(rows.featuresColumn()).setLabelCol(rows.target());
    // Unlike fit, this does not mind a column with the name of a prediction.
    M model = estimator.train(rows.data());
    return estimator.copyValues(model, ParamMap.empty());
  }

  private static @Nullable Double measured(double figure) {
    return Double.isNaN(figure) ? null : figure;
  }

  private int finish(MLWritable model, Fit fit, JobInput rows) throws IOException {
    Gson gson = new GsonBuilder().serializeSpecialFloatingPointValues().create();
    JsonObject json = gson.toJsonTree(fit.summary()).getAsJsonObject();
    json.addProperty("status", fit.summary().status().name().toLowerCase(Locale.ROOT));
    SketchHealth health = fit.health();
    if (health != null) {
      json.addProperty("contraction", measured(health.contraction()));
      json.addProperty("training_contraction", measured(health.trainingContraction()));
      json.addProperty("random_contraction", health.randomContraction());
      json.addProperty("unknown_rows", health.unknownRows());
      json.addProperty("missing_rows", health.missingRows());
      json.addProperty("sketch_stale", health.stale());
    }
    if (options.fitsIntercept()) {
      json.addProperty("intercept", fit.intercept());
    }
    if (rows.positiveLabel() != null) {
      json.addProperty("positive_label", rows.positiveLabel());
    }
    json.add("x", gson.toJsonTree(fit.coefficients().toArray()));
    out.println(json);
    if (output != null) {
      model.write().session(session.get()).save(output);
    }
    return fit.summary().status() == Status.CONVERGED ? 0 : NOT_CONVERGED;
  }
}
