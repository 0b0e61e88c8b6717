package io.github.hessketch.training.evaluation.internal.paper;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.PaperExperiment;
import io.github.hessketch.training.evaluation.internal.measure.Convergence;
import io.github.hessketch.training.evaluation.internal.measure.Runs;
import io.github.hessketch.training.evaluation.internal.measure.SolvedProblem;
import io.github.hessketch.training.evaluation.internal.paper.Findings.Figure;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The paper's IHS experiments: LASSO or the nuclear ball, with a new sketch in each iteration. */
public final class ConstrainedExperiment {
  static final String ERROR = "mean of f(x) − f(x*)";

  private final Protocol protocol;
  private final PaperExperiment experiment;
  private final PaperSetup setup;
  private final List<SolvedProblem> tests;

  public ConstrainedExperiment(Protocol protocol) {
    this.protocol = protocol;
    this.experiment = protocol.experiment;
    this.setup = protocol.setup;
    this.tests = protocol.tests(setup.ball()::constrain);
  }

  public void run(Findings findings) {
    for (SketchSize size : protocol.sizes()) {
      run(size.resolve(protocol.test.columns()), findings);
    }
  }

  private void run(int m, Findings findings) {
    Map<String, Runs> methods = new LinkedHashMap<>();
    Map<String, OptionalDouble> claims = new HashMap<>();
    for (Method method : protocol.methods()) {
      Runs runs = new Runs(tests, setup.iterations());
      for (LearnedSketch sketch : protocol.train(method, m, setup.iterations())) {
        warmUp(sketch);
        runs.addTrial(test -> iterate(sketch, test));
      }
      methods.put(method.toString(), runs);
      claims.put(method.toString(), setup.claim(method, m, protocol.test.columns()));
    }
    protocol.say("m = " + m + ": random sketches");
    for (RandomSketch kind : PaperSetup.RANDOM_SKETCHES) {
      Runs runs = new Runs(tests, setup.iterations());
      warmUp(kind.withRows(SketchSize.rows(m)));
      protocol.forEachRandomTrial(
          kind, m, draws -> runs.addTrial(test -> iterate(draws.get(), test)));
      methods.put(kind.name(), runs);
    }
    findings.addRates(
        setup.ball().task(),
        m,
        methods,
        setup.baseline(),
        name -> claims.getOrDefault(name, OptionalDouble.empty()));
    addFigures(m, Findings.means(methods), findings);
  }

  private void addFigures(int m, Map<String, Convergence> means, Findings findings) {
    String title = experiment + ", " + setup.ball().task() + ", m = " + m;
    findings.figures.add(
        new Figure(
            setup.ball().task(),
            m,
            Convergence.chartByIteration(title, ERROR, means),
            "Unit-step IHS at radius "
                + setup.ball().radius()
                + ", a new sketch in each iteration."));
    if (isTimed()) {
      findings.figures.add(
          new Figure(
              setup.ball().task(),
              m,
              Convergence.chartByTime(title + ", by time", ERROR, means),
              "The same runs against their mean wall time, without loading or training."));
    }
  }

  private boolean isTimed() {
    return experiment == PaperExperiment.TUNNEL;
  }

  private void warmUp(Sketch sketch) {
    if (isTimed()) {
      tests.forEach(test -> iterate(sketch, test));
    }
  }

  private Convergence iterate(Sketch sketch, SolvedProblem test) {
    return Convergence.ofPlainIteration(
        sketch, setup.iterations(), test, step -> test.excess(step.coefficients()));
  }
}
