package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.graph.SharedFields;
import dev.reprise.internal.state.graph.Sharing;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether a law's replicas may run on several threads at once. What is only a warning for replicas that take turns is a race for those. */
final class ThreadFitness {
    static final String UNTRIED = "its law has not been tried on another thread";

    private static final int JOBS = 16;

    /** Beyond ten times what the same jobs took here. A law that takes longer may be waiting for a lock which this thread holds. */
    private static final long PATIENCE_NANOS = 5_000_000_000L;

    private ThreadFitness() {}

    /** @throws CommissioningException if the law was seen to write something that its replicas share */
    static void require(Sharing sharing, List<String> statics) {
        String written = written(sharing, statics);
        if (written != null) {
            throw new CommissioningException(
                    written + ", so they cannot run in parallel; give each instance its own, or use cross-core");
        }
    }

    /**
     * Why the agent should not choose that for a law, or null. Nobody has vouched for this law, so what its code could do counts too.
     *
     * @param statics the static fields that the step was seen to change
     */
    static @Nullable String obstacle(Survey survey, List<String> statics, Supplier<? extends ControlLaw> factory) {
        String written = written(survey.sharing, statics);
        if (written != null) {
            return written;
        }
        return tieToOneThread(survey.shared())
                .orElseGet(() -> repeatsOnAnotherThread(survey, factory)
                        ? null
                        : "its law does not give the same results on another thread");
    }

    /** What in a law's code may tie it to one thread, in words: a write to a shared field on any path, or a look at the thread. */
    private static Optional<String> tieToOneThread(SharedFields shared) {
        if (!shared.reach.isWhole()) {
            return Optional.of("its law reaches too much code to tell what it shares");
        }
        Stream<String> writes = shared.uses.shared().stream()
                .filter(field -> shared.uses.writes(field)
                        && shared.all().stream()
                                .noneMatch(place -> field.equals(place.field()) && shared.isSetForGood(place)))
                .map(field -> "its law can write the static "
                        + field.getDeclaringClass().getName() + '.' + field.getName());
        Stream<String> looks = shared
                .reach
                .callsOutTo("java\\.lang\\.((Inheritable)?ThreadLocal\\..*|Thread\\.currentThread)")
                .keySet()
                .stream()
                .map(call -> "its law can call " + call);
        return Stream.concat(writes, looks).sorted().findFirst();
    }

    private static @Nullable String written(Sharing sharing, List<String> statics) {
        List<String> written = Stream.concat(
                        statics.stream().map(name -> "the static " + name),
                        sharing.changedWithin().stream().map(path -> "something inside " + path))
                .toList();
        return written.isEmpty()
                ? null
                : "its step changes " + String.join(" and ", written) + ", which the replicas share";
    }

    private static boolean repeatsOnAnotherThread(Survey survey, Supplier<? extends ControlLaw> factory) {
        Replica here = new Replica(survey.mapping(), factory.get(), -1);
        Replica there = new Replica(survey.mapping(), factory.get(), -1);
        long start = System.nanoTime();
        List<Long> expected = results(here, survey);
        long patience = PATIENCE_NANOS + 10 * (System.nanoTime() - start);
        return CompletableFuture.supplyAsync(() -> expected.equals(results(there, survey)), work -> {
                    Thread other = new Thread(work, "reprise-commissioning");
                    other.setDaemon(true);
                    other.start();
                })
                .completeOnTimeout(false, patience, TimeUnit.NANOSECONDS)
                .exceptionally(thrown -> false)
                .join();
    }

    private static List<Long> results(Replica replica, Survey survey) {
        return survey.sound.stream()
                .limit(JOBS)
                .mapToObj(job -> {
                    long end = replica.run(survey.jobs.get(job));
                    return end == RunEnd.COMPLETED ? new Digest(0).portable(replica.image()) : end;
                })
                .toList();
    }
}
