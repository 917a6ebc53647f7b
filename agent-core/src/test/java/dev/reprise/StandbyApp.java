package dev.reprise;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reprise.internal.host.Host;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/**
 * An application to start twice. Each output is one line, appended to a file that both name: the process, the job, the value, the tick's
 * time and the machine's. It obeys one word a line on its input, and ends with that.
 */
final class StandbyApp {
    static final Duration PERIOD = Duration.ofMillis(Integer.getInteger("period", 5));
    private static volatile String order = "";
    private static FileLock device;

    private StandbyApp() {}

    /** Each value rests on every job before it. Its table is in an order that each process chooses, and its route is a constant. */
    static final class Chain implements ControlLaw {
        @Input(min = 0, max = 1_000)
        long input;

        @Input
        List<Long> route = List.of(0L);

        @Output
        long job;

        @Output
        long value;

        @Output
        long time;

        private final Deque<Long> recent = new ArrayDeque<>();
        private final Map<DayOfWeek, Long> byDay = new HashMap<>();
        private List<Long> earlierRoute = List.of(0L);
        private List<Long> lastRoute = List.of(0L);

        void sense(long number) {
            input = number * 37 % 1_000;
            if (route.get(0) != number / 64 + 1) {
                route = LongStream.range(0, 600)
                        .map(point -> number / 64 + 1 + point)
                        .boxed()
                        .toList();
            }
        }

        @Override
        public void step(Tick tick) {
            if (!route.get(0).equals(lastRoute.get(0))) {
                earlierRoute = lastRoute;
                lastRoute = route;
            }
            recent.add(value);
            value = 31 * value
                    + input
                    + (recent.size() > 5 ? recent.remove() : 0)
                    + earlierRoute.get((int) (tick.job() % earlierRoute.size()));
            value += byDay.merge(DayOfWeek.of(1 + (int) (input % 7)), input, Long::sum);
            job = tick.job();
            time = tick.timeNanos();
        }
    }

    /** Its arguments are the directory for all its files, and whether to keep a journal. */
    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[0]);
        OutputStream outputs = new FileOutputStream(directory.resolve("outputs").toFile(), true);
        AtomicReference<LongSupplier> job = new AtomicReference<>();
        Task<Chain> task = Task.of("chain", Chain::new)
                .period(PERIOD)
                .sense(law -> law.sense(job.get().getAsLong()))
                .actuate(law -> append(outputs, law))
                .failSafe((law, failure) -> System.out.println("fail-safe " + failure.cause()))
                .build();
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .task(task)
                .standby(directory.resolve("standby"))
                .resumeWithin(Duration.ofHours(1))
                .onActive(() -> open(directory.resolve("device")))
                .onIncident(System.out::println);
        // The long runs test the default. The others must not fail because the rest of a build starves them.
        if (!Boolean.getBoolean("usual")) {
            builder.takeoverAfter(Duration.ofMillis(750));
        }
        try (RecoveryAgent agent = (Boolean.parseBoolean(arguments[1])
                        ? builder.journal(directory.resolve("journal"))
                        : builder)
                .start()) {
            job.set(() -> Host.of(agent).tick(task).job());
            System.out.println("started as " + (agent.health().role() == Health.Role.STANDBY ? "standby" : "active"));
            Thread loop = new Thread(() -> {
                while (!agent.isClosed() && !order.equals("stop-loop")) {
                    agent.run(task);
                    LockSupport.parkNanos(PERIOD.toNanos());
                }
            });
            loop.start();
            new BufferedReader(new InputStreamReader(System.in, UTF_8)).lines().forEach(line -> {
                order = line;
                System.out.println("role " + agent.health().role());
            });
        }
    }

    /** Only one process at a time can have it. */
    private static void open(Path file) {
        try {
            device = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                    .tryLock();
            System.out.println(device == null ? "the device is busy" : "opened the device");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void append(OutputStream outputs, Chain law) {
        try {
            StringJoiner line = new StringJoiner(" ", "", "\n");
            for (long word :
                    new long[] {ProcessHandle.current().pid(), law.job, law.value, law.time, System.nanoTime()}) {
                line.add(Long.toString(word));
            }
            outputs.write(line.toString().getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
