package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.model.Trials;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.TrialRunner;
import dev.reprise.internal.host.Host;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs trials on every processor. Each thread has its own rewritten classes, and keeps them from one setup to the next,
 * so that the JIT's work on them is not lost. One caller at a time.
 */
public final class Lab implements AutoCloseable {
    private final List<ThreadTrials> trialsByThread =
            Stream.generate(ThreadTrials::new).limit(processors()).toList();
    private final ExecutorService threads = Executors.newFixedThreadPool(trialsByThread.size(), Lab::newThread);

    private static final class ThreadTrials {
        private final VirtualProcessor processor = new VirtualProcessor();
        private final Map<List<Object>, RewritingLoader> loaders = new HashMap<>();
        private @Nullable Setup setup;
        private @Nullable Trials trials;

        Trials trials(Setup wanted) {
            if (trials != null && trials.isSpoiled()) {
                loaders.clear();
                trials = null;
            }
            if (trials == null || !wanted.equals(setup)) {
                RewritingLoader loader = loaders.computeIfAbsent(
                        List.of(wanted.subject().type(), wanted.agentToo()),
                        key -> new RewritingLoader(
                                wanted.subject().type().getClassLoader(), processor, wanted.agentToo()));
                trials = wanted.agentToo() ? inside(loader, wanted) : new TrialRunner(wanted, loader, processor);
                setup = wanted;
            }
            return trials;
        }

        /** A runner that is itself loaded again, so that it drives the rewritten agent. */
        private Trials inside(RewritingLoader loader, Setup wanted) {
            try {
                return (Trials) loader.loadClass(TrialRunner.class.getName())
                        .getConstructors()[0]
                        .newInstance(wanted, loader, processor);
            } catch (ReflectiveOperationException e) {
                throw unchecked(e);
            }
        }
    }

    /** Refuses a setup whose law cannot be protected, or does not fit its deadline, without running a trial. */
    public void check(Setup setup) {
        trialsByThread.get(0).trials(setup);
    }

    /** Runs {@code count} trials, numbered from {@code first} and {@code stride} apart. */
    public Tally run(Setup setup, long first, long stride, long count) {
        AtomicLong next = new AtomicLong();
        List<Future<Tally>> parts = trialsByThread.stream()
                .limit(count)
                .map(own -> threads.submit(() -> {
                    Tally tally = new Tally();

                    for (long i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                        tally.add(own.trials(setup).run(first + i * stride, null));
                    }
                    return tally;
                }))
                .toList();
        Tally total = new Tally();
        try {
            for (Future<Tally> part : parts) {
                total.add(part.get());
            }
            return total;
        } catch (ExecutionException e) {
            throw unchecked(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the campaign was interrupted", e);
        } finally {
            next.set(count);
        }
    }

    /** Runs one trial on the calling thread, and with a directory also keeps its journal there. */
    public TrialResult runOne(Setup setup, long trial, @Nullable Path journal) {
        return trialsByThread.get(0).trials(setup).run(trial, journal);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    /** The JVM counts the processors that the caller may use, and an agent may have pinned this one. */
    private static int processors() {
        return CompletableFuture.supplyAsync(
                        Runtime.getRuntime()::availableProcessors,
                        work -> newThread(work).start())
                .join();
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(
                () -> {
                    Host.unpinNewThread();
                    work.run();
                },
                "reprise-trials");
        thread.setDaemon(true);
        return thread;
    }

    private static RuntimeException unchecked(Exception wrapper) {
        if (wrapper.getCause() instanceof Error error) {
            throw error;
        }
        return wrapper.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(wrapper);
    }
}
