package org.joinsample.release;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.joinsample.ErrorCode;
import org.joinsample.internal.cli.Main;
import org.joinsample.internal.server.ServeCommand;
import org.joinsample.internal.translate.TranslateCommand;
import org.joinsample.jdbc.JoinSampleDriver;
import picocli.CommandLine;

/**
 * Lists what programs can rely on, a line for each: signatures, error states, flags and properties.
 */
final class Surface {
  private Surface() {}

  /** Prints the list for the classes on the class path, to be kept when they are released. */
  public static void main(String[] arguments) throws ReflectiveOperationException, IOException {
    lines().forEach(System.out::println);
  }

  static SortedSet<String> lines() throws ReflectiveOperationException, IOException {
    SortedSet<String> lines = new TreeSet<>();
    for (ClassPath.ClassInfo info :
        ClassPath.from(Surface.class.getClassLoader()).getAllClasses()) {
      if (info.getPackageName()
              .matches("org\\.joinsample(\\.(plan|statistics|sql|jdbc|translate))?")
          && !info.getName().contains("Test")
          && Modifier.isPublic(info.load().getModifiers())) {
        addType(info.load(), lines);
      }
    }
    // The manual names this class, for a class path with another database's driver.
    lines.add(Main.class.getMethod("main", String[].class).toGenericString());
    Stream.of(ErrorCode.values())
        .forEach(code -> lines.add("state " + code + " " + code.sqlState()));
    Stream.of(new JoinSampleDriver().getPropertyInfo("jdbc:joinsample:", null))
        .forEach(property -> lines.add("property " + property.name));
    for (Class<?> command : List.of(Main.class, ServeCommand.class, TranslateCommand.class)) {
      addFlags(command.getAnnotation(CommandLine.Command.class).name(), command, lines);
    }
    return lines;
  }

  private static void addType(Class<?> type, Set<String> lines) {
    lines.add("type " + type.getName() + (type.isInterface() ? " is an interface" : " is a class"));
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .forEach(parent -> lines.add("type " + type.getName() + " extends " + parent.getName()));
    Stream.of(type.getDeclaredFields())
        .filter(Surface::isVisible)
        .forEach(field -> lines.add(field.toGenericString()));
    Stream.<Executable>concat(
            Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(Surface::isVisible)
        .forEach(member -> lines.add(member.toGenericString()));
  }

  private static boolean isVisible(Member member) {
    return !member.isSynthetic()
        && (Modifier.isPublic(member.getModifiers())
            || Modifier.isProtected(member.getModifiers()));
  }

  private static void addFlags(String command, Class<?> type, Set<String> lines) {
    for (Field field : type.getDeclaredFields()) {
      CommandLine.Option option = field.getAnnotation(CommandLine.Option.class);
      if (option != null) {
        Stream.of(option.names())
            .forEach(
                name ->
                    lines.add(
                        "flag "
                            + command
                            + " "
                            + name
                            + (field.getType() == boolean.class ? "" : " VALUE")));
      } else if (field.isAnnotationPresent(CommandLine.Mixin.class)) {
        addFlags(command, field.getType(), lines);
      }
    }
  }
}
