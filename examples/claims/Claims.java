import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;

/**
 * Writes the synthetic motor policies of docs/guide-fitting.md: past.csv for 2021 to 2024, and
 * next.csv for 2025. Run it as {@code java examples/claims/Claims.java [FOLDER]}.
 */
public final class Claims {
  private static final int POLICIES_A_YEAR = 5000;
  private static final String[] REGIONS = {"city", "coast", "hills"};
  private static final double[] REGION_EFFECTS = {0, -0.3, -0.5};

  /** Java specifies this generator's numbers, so the files are the same everywhere. */
  private final Random random = new Random(1);

  private Claims() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments.length > 0 ? arguments[0] : ".");
    Claims claims = new Claims();
    Files.writeString(folder.resolve("past.csv"), claims.table(2021, 2024));
    Files.writeString(folder.resolve("next.csv"), claims.table(2025, 2025));
  }

  private String table(int firstYear, int lastYear) {
    StringBuilder table = new StringBuilder("year,region,age,power,doors,exposure,claims,cost\n");
    for (int year = firstYear; year <= lastYear; year++) {
      for (int policy = 0; policy < POLICIES_A_YEAR; policy++) {
        table.append(row(year, policy < 3));
      }
    }
    return table.toString();
  }

  /** The few policies on the isles have the city's rate, and the doors have no effect. */
  private String row(int year, boolean onIsles) {
    int region = onIsles ? 0 : random.nextInt(REGIONS.length);
    int age = 18 + random.nextInt(63);
    int power = 50 + random.nextInt(151);
    int doors = 2 + random.nextInt(4);
    double exposure = (1 + random.nextInt(20)) / 20.0;
    double rate = StrictMath.exp(0.5 + REGION_EFFECTS[region] - 0.02 * age + 0.004 * power);
    // Drivers differ in ways that no column shows, so the counts vary more than Poisson's.
    double expected = exposure * rate * 3 * exponential() * (random.nextInt(3) == 0 ? 1 : 0);
    int claims = 0;
    double cost = 0;
    for (double time = exponential(); time < expected; time += exponential()) {
      claims++;
      cost += 800 * exponential();
    }
    String name = onIsles ? "isles" : REGIONS[region];
    return String.format(
        Locale.ROOT,
        "%d,%s,%d,%d,%d,%.2f,%d,%.0f\n",
        year, name, age, power, doors, exposure, claims, Math.ceil(cost));
  }

  private double exponential() {
    return -StrictMath.log(1 - random.nextDouble());
  }
}
