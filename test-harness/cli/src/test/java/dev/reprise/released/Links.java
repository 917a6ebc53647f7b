package dev.reprise.released;

import dev.reprise.Tick;

/** Aliases, cycles, nulls and buffers that change places. Frozen: its fields and code must not change. */
public final class Links extends Specimen {
    static final class Node {
        long value;
        Node next;
    }

    private final Node left = new Node();
    private final Node right = new Node();
    private final Links self = this;
    private Node current;
    private long[] front = new long[2];
    private long[] back = new long[2];
    private long[] either = front;

    @Override
    long advance(Tick tick) {
        long before = (current == null ? -1 : current.value++) + (left.next == null ? -2 : (left.next.value += 3));
        either[0] += self.choice;
        current = choice % 3 == 0 ? null : (choice % 3 == 1 ? left : right);
        left.next = choice < 4 ? null : (choice < 8 ? left : right);
        right.next = choice % 2 == 0 ? left : right;
        long[] swapped = front;
        front = back;
        back = swapped;
        either = choice < 6 ? front : back;
        front[1] += back[0];
        return before + 3 * left.value + 5 * right.next.value + 7 * front[1] + back[1];
    }
}
