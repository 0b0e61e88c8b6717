import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Writes synthetic daily tables of shops: each row has a shop's sales on six days, and on the next.
 * A few shops are far larger than the rest. Each table lacks some shops and is in a random order,
 * new shops open every day, and on 1 June other shops become the large ones.
 *
 * <p>Run it from its source: {@code java MakeTables.java FOLDER}.
 */
public final class MakeTables {
  private static final int SHOPS = 2000;
  private static final int OPENED_DAILY = 3;
  private static final int DAYS = 20;
  private static final double ABSENT_SHARE = 0.02;
  private static final double[] WEIGHTS = {0.5, 0.2, 0.1, 0.05, 0.05, 0.1};

  private MakeTables() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("usage: java MakeTables.java FOLDER");
      System.exit(2);
    }
    Path folder = Path.of(arguments[0]);
    Random random = new Random(0);
    int shops = SHOPS;
    for (String month : List.of("may", "june")) {
      // Pareto's distribution.
      double[] sizes =
          random.doubles(SHOPS + OPENED_DAILY * 2 * (DAYS + 1)).map(u -> 10 / (1 - u)).toArray();
      Files.createDirectories(folder.resolve(month));
      for (int day = 1; day <= DAYS + 1; day++) {
        shops += OPENED_DAILY;
        String name = day <= DAYS ? month + "/" + day + ".csv" : month + "-" + day + ".csv";
        Files.write(folder.resolve(name), table(shops, sizes, random));
      }
    }
  }

  private static List<String> table(int shops, double[] sizes, Random random) {
    List<String> lines = new ArrayList<>();
    for (int shop = 0; shop < shops; shop++) {
      if (random.nextDouble() >= ABSENT_SHARE) {
        lines.add("shop-" + shop + sales(sizes[shop], random));
      }
    }
    Collections.shuffle(lines, random);
    lines.add(0, "shop,lag1,lag2,lag3,lag4,lag5,lag6,sales");
    return lines;
  }

  private static String sales(double size, Random random) {
    StringBuilder cells = new StringBuilder();
    double next = 0.02 * size * random.nextGaussian();
    for (double weight : WEIGHTS) {
      double past = size * (0.5 + random.nextDouble());
      cells.append(String.format(Locale.ROOT, ",%.2f", past));
      next += weight * past;
    }
    return cells + String.format(Locale.ROOT, ",%.2f", next);
  }
}
