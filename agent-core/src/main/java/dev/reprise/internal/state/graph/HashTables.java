package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;

/**
 * Reads a hash table's capacity, which no method returns. It is the first thing in the table's documented serial form, so the table is
 * asked to write that to this stream, which stops it there. It allocates nothing. One thread at a time.
 */
final class HashTables extends ObjectOutputStream {
    private static final MethodHandle WRITE_MAP = writerOf(HashMap.class);
    private static final MethodHandle WRITE_SET = writerOf(HashSet.class);

    private int capacity;
    private float loadFactor;
    private boolean stopAtCapacity;

    private HashTables() throws IOException {}

    static HashTables create() {
        try {
            return new HashTables();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Of a map or a set. */
    int capacity(Object table) {
        try {
            stopAtCapacity = table instanceof Map;
            if (stopAtCapacity) {
                WRITE_MAP.invokeExact(table, (ObjectOutputStream) this);
            } else {
                WRITE_SET.invokeExact(table, (ObjectOutputStream) this);
            }
            throw new IllegalStateException();
        } catch (Reader.Full enough) {
            return capacity;
        } catch (Throwable e) {
            throw Transfer.unchecked(e);
        }
    }

    /** Of the set whose capacity was asked for last. */
    float loadFactor() {
        return loadFactor;
    }

    @Override
    public void defaultWriteObject() {}

    @Override
    public void writeInt(int value) {
        capacity = value;
        if (stopAtCapacity) {
            throw Reader.Full.INSTANCE;
        }
    }

    @Override
    public void writeFloat(float value) {
        loadFactor = value;
        throw Reader.Full.INSTANCE;
    }

    private static MethodHandle writerOf(Class<?> table) {
        try {
            return ((MethodHandle) Instantiator.ask("writeObjectForSerialization", table))
                    .asType(methodType(void.class, Object.class, ObjectOutputStream.class));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
