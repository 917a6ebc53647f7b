package dev.reprise.kernel;

import java.util.function.IntSupplier;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/** An executive as one of a host's Agrona agents. */
record DutyCycle(Runnable start, IntSupplier work, Runnable end) implements Agent {
    @Override
    public void onStart() {
        start.run();
    }

    @Override
    public int doWork() {
        int calls = work.getAsInt();
        if (calls < 0) {
            throw new AgentTerminationException();
        }
        return calls;
    }

    @Override
    public void onClose() {
        end.run();
    }

    @Override
    public String roleName() {
        return "reprise-executive";
    }
}
