package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;
import java.lang.reflect.InvocationTargetException;

/**
 * Makes a user's loss or set from its class name, which unlike an object can be saved as a param.
 */
public final class UserClasses {
  private UserClasses() {}

  /** Runs none of a class's code unless it has the wanted type. */
  public static <T> T create(String name, Class<T> type, String param) {
    String place = param + " \"" + name + "\" ";
    try {
      // Spark puts an application's jars on this loader, on the driver and on the executors.
      Class<?> found = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
      if (!type.isAssignableFrom(found)) {
        throw new InvalidInputException(place + "does not implement " + type.getName());
      }
      return type.cast(found.getConstructor().newInstance());
    } catch (ClassNotFoundException e) {
      throw new InvalidInputException(place + "is no class on the class path", e);
    } catch (InvocationTargetException e) {
      throw new InvalidInputException(place + "failed in its constructor: " + e.getCause(), e);
    } catch (ReflectiveOperationException e) {
      throw new InvalidInputException(
          place + "must be a public class with a public constructor that takes nothing", e);
    }
  }
}
