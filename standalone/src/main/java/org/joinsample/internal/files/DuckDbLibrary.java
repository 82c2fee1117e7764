package org.joinsample.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.jar.JarEntry;
import org.duckdb.DuckDBDriver;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Keeps DuckDB's native library in the launcher's cache folder.
 *
 * <p>DuckDB's driver unpacks the 60 MB in every process, which takes most of its start, and it has
 * no setting for a copy that is unpacked already. So its method {@code unpackAndLoad(url)} is given
 * a first line: {@code if (DuckDbLibrary.load(url)) return;}. If any step fails, the driver unpacks
 * the library as it always does. Without the launcher, nothing is changed and nothing is kept.
 */
public final class DuckDbLibrary {
  /** The launcher names the folder, once it has checked that only this user can write there. */
  private static final @Nullable String FOLDER = System.getProperty("joinsample.cacheFolder");

  private DuckDbLibrary() {}

  /** Makes the driver look in the cache folder, if there is one. Call it before DuckDB is used. */
  public static void useCache() {
    if (FOLDER == null) {
      return;
    }
    try (InputStream original = DuckDBDriver.class.getResourceAsStream("DuckDBNative.class")) {
      ClassReader reader = new ClassReader(original);
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(new CacheFirst(writer), 0);
      MethodHandles.privateLookupIn(DuckDBDriver.class, MethodHandles.lookup())
          .defineClass(writer.toByteArray());
    } catch (IOException | IllegalAccessException | LinkageError ignored) {
      // The driver stays as it is.
    }
  }

  /** Loads the cached copy of a library in a jar, and returns whether it could. */
  public static boolean load(URL packed) {
    try {
      if (FOLDER == null || !(packed.openConnection() instanceof JarURLConnection inJar)) {
        return false;
      }
      JarEntry entry = inJar.getJarEntry();
      Path library = Path.of(FOLDER, "duckdb-" + entry.getCrc() + ".so");
      // Loading a library that was cut short would crash the process.
      if (!Files.isRegularFile(library, LinkOption.NOFOLLOW_LINKS)
          || Files.size(library) != entry.getSize()) {
        unpack(packed, library);
      }
      System.load(library.toString());
      return true;
    } catch (IOException | UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** The library gets its name only when all of it is on the disk. */
  private static void unpack(URL packed, Path library) throws IOException {
    Path partial = Files.createTempFile(library.getParent(), "duckdb", ".partial");
    try {
      try (InputStream in = packed.openStream();
          FileChannel out = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        in.transferTo(Channels.newOutputStream(out));
        out.force(false);
      }
      Files.move(partial, library, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Copies the driver's class, with the new first line. */
  private static final class CacheFirst extends ClassVisitor {
    CacheFirst(ClassWriter writer) {
      super(Opcodes.ASM9, writer);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (!name.equals("unpackAndLoad") || !descriptor.equals("(Ljava/net/URL;)V")) {
        return method;
      }
      return new MethodVisitor(api, method) {
        @Override
        public void visitCode() {
          super.visitCode();
          Label notLoaded = new Label();
          String owner = Type.getInternalName(DuckDbLibrary.class);
          visitVarInsn(Opcodes.ALOAD, 0);
          visitMethodInsn(Opcodes.INVOKESTATIC, owner, "load", "(Ljava/net/URL;)Z", false);
          visitJumpInsn(Opcodes.IFEQ, notLoaded);
          visitInsn(Opcodes.RETURN);
          visitLabel(notLoaded);
          visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        }
      };
    }
  }
}
