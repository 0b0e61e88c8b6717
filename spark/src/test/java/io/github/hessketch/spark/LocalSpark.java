package io.github.hessketch.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** One real Spark in local mode, which all tests of a JVM share. */
final class LocalSpark {
  private LocalSpark() {}

  /** Returns settings under which nothing listens beyond the loopback address. */
  static SparkConf loopback(String master) {
    return new SparkConf()
        .setMaster(master)
        .setAppName("Hessketch tests")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.ui.enabled", "false")
        .set("spark.sql.shuffle.partitions", "2");
  }

  static SparkSession session() {
    return SparkSession.builder().config(loopback("local[2]")).getOrCreate();
  }

  static int cachedRdds() {
    return session().sparkContext().getPersistentRDDs().size();
  }
}
