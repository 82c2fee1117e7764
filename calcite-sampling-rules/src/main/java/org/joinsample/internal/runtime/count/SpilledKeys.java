package org.joinsample.internal.runtime.count;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.avatica.util.ByteString;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * The key of each of an input's rows, in a temporary file, in buckets by a hash of some columns.
 *
 * <p>Unix unlinks the file as it is opened, and Windows when its process ends. So nothing is left
 * of it after an error, a cancel or a kill.
 */
public final class SpilledKeys implements AutoCloseable {
  /** The number of buckets, and so the most parts into which a join can be split. */
  public static final int BUCKETS = 1024;

  private static final int BLOCK_BYTES = 4096;

  private final List<KeyType> types;
  private final int[] hashed;
  private final FileChannel file;
  private final Bucket[] buckets = new Bucket[BUCKETS];
  private long length;

  /** The keys that are not written yet, and the start and the length of each block that is. */
  private static final class Bucket {
    ByteBuffer pending = ByteBuffer.allocate(0);
    final LongArrayList blocks = new LongArrayList();
    double countingBytes;
  }

  /** Opens an empty file for keys whose bucket follows some of their columns. */
  public SpilledKeys(List<KeyType> types, int[] hashed) {
    this.types = types;
    this.hashed = hashed.clone();
    Arrays.setAll(buckets, bucket -> new Bucket());
    try {
      file =
          FileChannel.open(
              Files.createTempFile("joinsample", ".keys"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns whether keys of these types can be written. */
  public static boolean canHold(List<KeyType> types) {
    return !types.contains(KeyType.OPAQUE);
  }

  /** Adds a row's key, which leads the array. */
  public void add(@Nullable Object[] key) {
    Bucket bucket = buckets[Math.floorMod(KeyType.hash(key, hashed, types), BUCKETS)];
    bucket.countingBytes += KeyTable.countingBytes(1, types.size());
    for (int column = 0; column < types.size(); column++) {
      Object value = key[column];
      if (value == null) {
        room(bucket, 1).put(NULL);
      } else if (types.get(column).isCoded()) {
        bucket.countingBytes += (double) KeyType.bytesOf(value);
        putCoded(bucket, value);
      } else {
        room(bucket, 1 + Long.BYTES).put(NUMBER).putLong(types.get(column).encode(value));
      }
    }
    if (bucket.pending.position() >= BLOCK_BYTES) {
      write(bucket);
    }
  }

  private static final byte NULL = 0;
  private static final byte NUMBER = 1;
  private static final byte BYTES = 2;
  private static final byte TEXT = 3;

  /** Text goes as its chars, since an encoding would merge those that are no valid Unicode. */
  private static void putCoded(Bucket bucket, Object value) {
    if (value instanceof ByteString bytes) {
      room(bucket, 1 + Integer.BYTES + bytes.length())
          .put(BYTES)
          .putInt(bytes.length())
          .put(bytes.getBytes());
    } else {
      String text = value.toString();
      ByteBuffer out =
          room(bucket, 1 + Integer.BYTES + Character.BYTES * text.length())
              .put(TEXT)
              .putInt(text.length());
      for (int i = 0; i < text.length(); i++) {
        out.putChar(text.charAt(i));
      }
    }
  }

  private static ByteBuffer room(Bucket bucket, int bytes) {
    ByteBuffer pending = bucket.pending;
    if (pending.remaining() < bytes) {
      bucket.pending =
          ByteBuffer.allocate(pending.position() + Math.max(bytes, 64 + pending.position() / 4))
              .put(pending.flip());
    }
    return bucket.pending;
  }

  private void write(Bucket bucket) {
    ByteBuffer block = bucket.pending.flip();
    bucket.blocks.add(length);
    bucket.blocks.add(block.remaining());
    try {
      while (block.hasRemaining()) {
        length += file.write(block, length);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    block.clear();
  }

  /** Returns the most memory that counting a bucket takes, which is if no key repeats. */
  public double countingBytes(int bucket) {
    return buckets[bucket].countingBytes;
  }

  /** Counts the keys in the buckets [from, to). */
  public KeyTable count(int from, int to, Guard guard) {
    KeyCounter counter = new KeyCounter(types, guard);
    for (int bucket = from; bucket < to; bucket++) {
      LongArrayList blocks = buckets[bucket].blocks;
      for (int i = 0; i < blocks.size(); i += 2) {
        count(read(blocks.getLong(i), (int) blocks.getLong(i + 1)), counter);
      }
      count(buckets[bucket].pending.duplicate().flip(), counter);
    }
    KeyTable table = counter.finish();
    guard.release(counter.bytes());
    return table;
  }

  private void count(ByteBuffer block, KeyCounter counter) {
    KeyBatch batch = counter.batch();
    while (block.hasRemaining()) {
      int rows = 0;
      for (; block.hasRemaining() && rows < KeyBatch.CAPACITY; rows++) {
        for (int column = 0; column < types.size(); column++) {
          byte kind = block.get();
          if (kind == NUMBER) {
            batch.column(column)[rows] = block.getLong();
          } else {
            batch.set(column, rows, kind == NULL ? null : coded(kind, block));
          }
        }
      }
      counter.count(rows);
    }
  }

  private static Object coded(byte kind, ByteBuffer block) {
    int size = block.getInt();
    if (kind == BYTES) {
      byte[] bytes = new byte[size];
      block.get(bytes);
      return new ByteString(bytes);
    }
    char[] chars = new char[size];
    for (int i = 0; i < size; i++) {
      chars[i] = block.getChar();
    }
    return new String(chars);
  }

  private ByteBuffer read(long start, int bytes) {
    ByteBuffer block = ByteBuffer.allocate(bytes);
    try {
      while (block.hasRemaining()) {
        if (file.read(block, start + block.position()) < 0) {
          throw new EOFException("the file is cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return block.flip();
  }

  private static JoinSampleException failure(IOException cause) {
    return cause instanceof ClosedByInterruptException
        ? ErrorCode.CANCELLED.exception().causedBy(cause)
        : ErrorCode.CANNOT_SPILL
            .exception(
                System.getProperty("java.io.tmpdir"),
                cause instanceof FileSystemException
                    ? "it cannot be written"
                    : String.valueOf(cause.getMessage()))
            .causedBy(cause);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
