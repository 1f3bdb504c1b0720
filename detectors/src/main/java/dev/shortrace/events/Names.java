package dev.shortrace.events;

import it.unimi.dsi.fastutil.HashCommon;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Numbers distinct byte strings from 0, in the order they first appear. Names are compared in full, never by hash
 * alone, and are stored in zero-padded 64-bit words so that hashing and comparing take a step for every eight bytes.
 */
public final class Names {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MIX = 0x9E3779B97F4A7C15L;

    /** Each name is a header, its hash in the high half and its length in the low, then its words. */
    private long[] words = new long[32];

    private int wordCount;
    private int[] starts = new int[8];
    private int size;

    /** Open addressing: the hash in the high half and the number plus one in the low; 0 is empty. */
    private long[] index = new long[16];

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads of prefetch.
    private long prefetched;

    public int size() {
        return size;
    }

    /** The bytes that the names take, padding included. */
    public long bytes() {
        return 8L * wordCount;
    }

    public void clear() {
        if (size < index.length >> 4) {
            for (int id = 0; id < size; id++) {
                int at = (int) (words[starts[id]] >>> 32) & (index.length - 1);
                while ((int) index[at] != id + 1) {
                    at = (at + 1) & (index.length - 1);
                }
                index[at] = 0;
            }
        } else {
            Arrays.fill(index, 0);
        }
        size = 0;
        wordCount = 0;
    }

    public int intern(String name) {
        byte[] utf8 = name.getBytes(StandardCharsets.UTF_8);
        return intern(utf8, 0, utf8.length);
    }

    /** The number of the name in {@code source[from, to)}. Fastest with eight readable bytes after it. */
    public int intern(byte[] source, int from, int to) {
        int length = to - from;
        int at = room(wordsOf(length));
        long[] target = words;
        long hash = length;
        int next = at + 1;
        for (int i = from; i < to; i += 8) {
            long word = word(source, i, to - i);
            target[next++] = word;
            hash = mix(hash, word);
        }
        target[at] = (hash & 0xFFFFFFFF00000000L) | length;
        return internStored(target, at);
    }

    /** The number of the name that {@code other} numbers {@code id}. */
    public int intern(Names other, int id) {
        return internStored(other.words, other.starts[id]);
    }

    public int length(int id) {
        return (int) words[starts[id]];
    }

    /** Copies the name to {@code target}, and returns the offset after it. */
    public int copy(int id, byte[] target, int offset) {
        int at = starts[id];
        int length = (int) words[at];
        int done = 0;
        for (; done + 8 <= length; done += 8) {
            WORD.set(target, offset + done, words[++at]);
        }
        for (long rest = done < length ? words[at + 1] : 0; done < length; done++, rest >>>= 8) {
            target[offset + done] = (byte) rest;
        }
        return offset + length;
    }

    /** The name decoded as UTF-8. */
    public String text(int id) {
        byte[] utf8 = new byte[length(id)];
        copy(id, utf8, 0);
        return new String(utf8, StandardCharsets.UTF_8);
    }

    /**
     * A hash of the name's first line that is the same in every release: FNV-1a over its bytes, then mixed. Reports
     * store values made from it.
     */
    public long stableHash(int id) {
        int length = length(id);
        long hash = 0xCBF29CE484222325L;
        for (int i = 0; i < length; i++) {
            long value = byteAt(id, i);
            if (value == '\n') {
                break;
            }
            hash = (hash ^ value) * 0x100000001B3L;
        }
        return HashCommon.murmurHash3(hash);
    }

    /** The {@link #stableHash(int)} that the text would have as a name. */
    public static long stableHash(String text) {
        Names names = new Names();
        return names.stableHash(names.intern(text));
    }

    public boolean secondLineStartsWith(int id, char ascii) {
        for (int i = 0, last = length(id) - 1; i < last; i++) {
            if (byteAt(id, i) == '\n') {
                return byteAt(id, i + 1) == ascii;
            }
        }
        return false;
    }

    private int byteAt(int id, int offset) {
        return (int) (words[starts[id] + 1 + (offset >> 3)] >>> ((offset & 7) << 3)) & 0xFF;
    }

    /** Keeps the names whose numbers pass the test, and numbers them again in the same order. */
    public void retain(IntPredicate keep) {
        int count = size;
        size = 0;
        wordCount = 0;
        for (int id = 0; id < count; id++) {
            if (keep.test(id)) {
                int from = starts[id];
                starts[size++] = wordCount;
                for (int end = from + wordsOf((int) words[from]); from < end; from++) {
                    words[wordCount++] = words[from];
                }
            }
        }
        Arrays.fill(index, 0);
        fillIndex();
    }

    public long reservedBytes() {
        return 8L * words.length + 4L * starts.length + 8L * index.length;
    }

    public void reserve(double factor) {
        if (words.length < wordCount * factor) {
            words = Arrays.copyOf(words, (int) (wordCount * factor));
        }
        if (starts.length < size * factor) {
            starts = Arrays.copyOf(starts, (int) (size * factor));
        }
        if (index.length < 2 * size * factor) {
            index = new long[HashCommon.nextPowerOfTwo((int) (2 * size * factor))];
            fillIndex();
        }
    }

    /**
     * Brings the places where the other's names belong into the processor's cache. Here the misses overlap; in a
     * look-up each would stall on its own.
     */
    public void prefetch(Names other) {
        long sum = 0;
        for (int id = 0; id < other.size; id++) {
            sum += index[(int) (other.words[other.starts[id]] >>> 32) & (index.length - 1)];
        }
        prefetched = sum;
    }

    public void trim() {
        words = Arrays.copyOf(words, Math.min(words.length, wordCount + (wordCount >> 3)));
        starts = Arrays.copyOf(starts, Math.min(starts.length, size + (size >> 3) + 2));
        int capacity = HashCommon.nextPowerOfTwo(2 * size + 2);
        if (capacity < index.length) {
            index = new long[capacity];
            fillIndex();
        }
    }

    private static long word(byte[] source, int at, int remaining) {
        if (at + 8 <= source.length) {
            long word = (long) WORD.get(source, at);
            return remaining >= 8 ? word : word & ((1L << (remaining << 3)) - 1);
        }
        long word = 0;
        for (int i = remaining - 1; i >= 0; i--) {
            word = (word << 8) | (source[at + i] & 0xFF);
        }
        return word;
    }

    private static long mix(long hash, long word) {
        long mixed = (hash ^ word) * MIX;
        return (mixed ^ (mixed >>> 32)) * MIX;
    }

    /** The words that a name takes, its header included. */
    private static int wordsOf(int length) {
        return 1 + ((length + 7) >>> 3);
    }

    private int room(int count) {
        if (wordCount + count > words.length) {
            words = Arrays.copyOf(words, wordCount + count + (wordCount >> 1));
        }
        return wordCount;
    }

    private int internStored(long[] source, int from) {
        long header = source[from];
        int count = wordsOf((int) header);
        int mask = index.length - 1;
        int at = (int) (header >>> 32) & mask;
        for (long entry = index[at]; entry != 0; at = (at + 1) & mask, entry = index[at]) {
            if ((entry ^ header) >>> 32 == 0 && matches(starts[(int) entry - 1], source, from, count)) {
                return (int) entry - 1;
            }
        }
        int start = room(count);
        for (int i = 0; i < count; i++) {
            words[start + i] = source[from + i];
        }
        wordCount += count;
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, size + (size >> 1));
        }
        starts[size++] = start;
        index[at] = (header & 0xFFFFFFFF00000000L) | size;
        if (size > mask >> 1) {
            index = new long[index.length * 2];
            fillIndex();
        }
        return size - 1;
    }

    private boolean matches(int start, long[] source, int from, int count) {
        for (int i = 0; i < count; i++) {
            if (words[start + i] != source[from + i]) {
                return false;
            }
        }
        return true;
    }

    private void fillIndex() {
        int capacity = index.length;
        for (int id = 0; id < size; id++) {
            long header = words[starts[id]];
            int at = (int) (header >>> 32) & (capacity - 1);
            while (index[at] != 0) {
                at = (at + 1) & (capacity - 1);
            }
            index[at] = (header & 0xFFFFFFFF00000000L) | (id + 1);
        }
    }
}
