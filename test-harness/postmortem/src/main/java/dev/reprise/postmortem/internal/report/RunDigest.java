package dev.reprise.postmortem.internal.report;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Verdict;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.state.replica.Notice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a report keeps of one run, in an amount of memory that does not depend on its length. */
final class RunDigest implements JournalVisitor {
    private static final int MOST_PLOTS = 32;
    private static final int LEAST_PLOTS_EACH_TASK = 4;
    private static final int SPANS_IN_ALL = 36_000;
    private static final int MOST_SPANS = 6_000;
    private static final int INCIDENTS_EACH_END = 500;
    private static final int SPANS_EACH_ESTIMATE = 200;

    final int number;
    final RunHeader header;
    final List<TaskDigest> tasks;
    final Ends<Entry> incidents = new Ends<>(INCIDENTS_EACH_END);
    final Ends<CoreRecord> coreChanges = new Ends<>(INCIDENTS_EACH_END);
    final Ends<Incident> doubts = new Ends<>(INCIDENTS_EACH_END);

    final Ends<Incident> warnings = new Ends<>(INCIDENTS_EACH_END);
    final Ends<Incident> modes = new Ends<>(INCIDENTS_EACH_END);
    final Repeats distinctWarnings = new Repeats(INCIDENTS_EACH_END);
    /** Each test is retired once at most. */
    final List<Incident> retired = new ArrayList<>();

    final Envelope retryPeriods = new Envelope(1_000);

    /** By core and rate: the mean time, in seconds. */
    final Envelope[][] estimates;

    final long[] errorsByCore;
    final Stretches[] errorTimes;
    final Health.CoreState[] firstStates;
    final Map<Failure.Cause, Long> causes = new EnumMap<>(Failure.Cause.class);
    final Map<Loss, Long> losses = new EnumMap<>(Loss.class);
    long firstNanos = -1;
    long lastNanos;
    long jobsInDoubt;
    long condemnations;
    boolean closed;

    /** How it came to go on from another process's state, if it did. */
    @Nullable
    Incident takeover;

    private final Narrator narrator;
    private final CorePool scratch;
    private final Ends<Spread> spreads = new Ends<>(INCIDENTS_EACH_END);
    private final Outages outages;
    private final DoubtTrace trace;

    /** For each task, those of the last job that had an incident. */
    private final JobValues[] values;

    RunDigest(int number, RunHeader header) {
        this.number = number;
        this.header = header;
        narrator = new Narrator(header);
        scratch = header.newPool();
        outages = new Outages(header, spreads::add);
        trace = new DoubtTrace(header, this::inDoubt);
        values = header.tasks().stream()
                .map(task -> new JobValues(header, task, -1))
                .toArray(JobValues[]::new);
        int each = Math.max(
                LEAST_PLOTS_EACH_TASK, MOST_PLOTS / Math.max(1, header.tasks().size()));
        long plots = header.tasks().stream()
                .mapToLong(task -> task.hasObjectSignals()
                        ? each
                        : Math.min(each, task.inputs().size() + task.outputs().size()))
                .sum();
        int spans = (int) Math.max(16, Math.min(MOST_SPANS, SPANS_IN_ALL / Math.max(1, plots))) & ~1;
        tasks = header.tasks().stream()
                .map(task -> new TaskDigest(task, each, spans))
                .toList();
        estimates = new Envelope[header.cores().length][Rate.COUNT];
        Arrays.stream(estimates).forEach(core -> Arrays.setAll(core, rate -> new Envelope(SPANS_EACH_ESTIMATE)));
        errorsByCore = new long[header.cores().length];
        errorTimes = Stream.generate(() -> new Stretches(INCIDENTS_EACH_END, 1))
                .limit(errorsByCore.length)
                .toArray(Stretches[]::new);
        firstStates = new Health.CoreState[header.cores().length];
        Arrays.fill(firstStates, Health.CoreState.HEALTHY);
    }

    long count(Verdict verdict) {
        return tasks.stream().mapToLong(task -> task.count(verdict)).sum();
    }

    @Override
    public void runEnds(boolean wasClosed) {
        closed = wasClosed;
    }

    @Override
    public void snapshot(long timeNanos, CorePool pool) {
        if (firstNanos < 0) {
            Arrays.setAll(firstStates, core -> pool.core(core).state());
        }
        estimate(timeNanos, pool);
    }

    @Override
    public void job(int task, JobRecord job) {
        tasks.get(task).add(job);
        outages.job(task, job);
        if (job.verdict != Verdict.DELIVERED || values[task].job == job.job) {
            valuesOf(task, job.job).end(job);
        }
        seen(job.timeNanos);
    }

    @Override
    public void image(RunImage image) {
        valuesOf(image.task(), image.job()).add(image);
    }

    @Override
    public void recovery(Recovery recovery) {
        scratch.load(recovery.poolAfter(), 0);
        estimate(recovery.situation().detectedAt, scratch);
        if (header.tasks().get(recovery.task()).rules().retry().kind() != RetryRule.Kind.FIXED_COUNT) {
            retryPeriods.add(recovery.situation().detectedAt, (double) recovery.resolution().periodNanos / 1e3);
        }
    }

    @Override
    public void diagnosis(int core, long timeNanos, long[] poolBefore, long[] poolAfter) {
        scratch.load(poolAfter, 0);
        estimate(timeNanos, scratch);
    }

    @Override
    public void incident(IncidentRecord incident) {
        seen(incident.timeNanos());
        Incident told = narrator.tell(incident);
        TaskDigest task = tasks.get(incident.task());
        incidents.add(new Entry(
                told,
                incident.job() < 0 ? null : valuesOf(incident.task(), incident.job()),
                outages.add(incident, told)));
        task.keepDetail();
        if (incident.job() < 0) {
            task.mark(TaskDigest.Fate.FAILED, incident.timeNanos());
        }
        if (incident.staleness() != null) {
            task.links.get(incident.staleness().link()).stale(incident.timeNanos(), incident.staleness());
        }
        if (incident.cause() != null) {
            causes.merge(incident.cause(), 1L, Long::sum);
        }
        if (incident.resolution().culprit >= 0) {
            errorsByCore[incident.resolution().culprit]++;
            errorTimes[incident.resolution().culprit].add(incident.timeNanos(), incident.timeNanos());
            task.lanes.wentWrong(incident.resolution().culprit, incident.timeNanos());
        }
    }

    @Override
    public void core(CoreRecord change) {
        seen(change.timeNanos());
        coreChanges.add(change);
        condemnations += condemns(change) ? 1 : 0;
    }

    static boolean condemns(CoreRecord change) {
        return change.state() == Health.CoreState.QUARANTINED || change.state() == Health.CoreState.FAULTY;
    }

    @Override
    public void doubt(DoubtRecord doubt) {
        jobsInDoubt += doubt.lastJob() - doubt.firstJob() + 1;
        tasks.get(doubt.task()).jobsInDoubt += doubt.lastJob() - doubt.firstJob() + 1;
        Incident told = narrator.tell(doubt);
        doubts.add(told);
        trace.follow(doubt, told);
    }

    @Override
    public void retired(RetiredRecord test) {
        seen(test.timeNanos());
        retired.add(narrator.tell(test));
    }

    @Override
    public void notice(NoticeRecord notice) {
        seen(notice.timeNanos());
        Incident told = narrator.tell(notice);
        if (told.kind() == Incident.Kind.TAKEOVER) {
            takeover = told;
        } else if (told.kind() == Incident.Kind.MODE) {
            modes.add(told);
        } else {
            warnings.add(told);
            distinctWarnings.add(told);
        }
        if (notice.notice() == Notice.OUTVOTED || notice.notice() == Notice.WORKER_LOST) {
            IntStream.range(0, header.cores().length)
                    .filter(core -> String.valueOf(header.cores()[core]).equals(notice.name()))
                    .forEach(core -> tasks.get(notice.task()).lanes.wentWrong(core, notice.timeNanos()));
        }
    }

    @Override
    public void loss(Loss kind, long records) {
        losses.merge(kind, records, Long::sum);
    }

    /** All that is kept of the incidents, the changes of the cores, the doubts, the retired tests, the pauses and the warnings, in order of time. */
    List<Entry> story() {
        Stream<Incident> others = Stream.of(
                        coreChanges.kept().stream().map(narrator::tell),
                        doubts.kept().stream(),
                        retired.stream(),
                        Stream.ofNullable(takeover),
                        modes.kept().stream(),
                        warnings.kept().stream())
                .flatMap(each -> each);
        return Stream.concat(incidents.kept().stream(), others.map(Entry::of))
                .sorted(Comparator.comparing(entry -> entry.incident().time()))
                .toList();
    }

    /** A run that has taken over goes on with the other's clock, so its times do not start at 0. */
    long lengthNanos() {
        return takeover == null ? lastNanos : lastNanos - takeover.time().toNanos();
    }

    /** How many the story lacks. */
    long omitted() {
        return incidents.omitted() + coreChanges.omitted() + doubts.omitted() + warnings.omitted() + modes.omitted();
    }

    /** Finds the jobs that are in doubt, and those that they fed. It must be called once, after the run has been read. */
    void traceDoubts(Consumer<JournalVisitor> readAgain) {
        if (jobsInDoubt > 0) {
            readAgain.accept(trace);
            trace.spreads().forEach(spreads::add);
            jobsInDoubt = tasks.stream().mapToLong(task -> task.jobsInDoubt).sum();
        }
    }

    /** What is kept of the doubts and fail-safes that reached another task, in order of time. */
    List<Spread> spreads() {
        return spreads.kept().stream()
                .sorted(Comparator.comparing(spread -> spread.origin.time()))
                .toList();
    }

    long allSpreads() {
        return spreads.kept().size() + spreads.omitted();
    }

    /** When what an incident tells of happened. The jobs of a doubt ran before it was known. */
    long momentOf(Incident incident) {
        return trace.firstJobOf(incident).orElse(incident.time().toNanos());
    }

    private void inDoubt(int task, long timeNanos, boolean inherited) {
        tasks.get(task).mark(TaskDigest.Fate.DOUBTED, timeNanos);
        tasks.get(task).jobsInDoubt += inherited ? 1 : 0;
    }

    private JobValues valuesOf(int task, long job) {
        if (values[task].job != job) {
            values[task] = new JobValues(header, header.tasks().get(task), job);
        }
        return values[task];
    }

    private void estimate(long timeNanos, CorePool pool) {
        seen(timeNanos);
        double[] rates = new double[Rate.COUNT];
        for (int core = 0; core < estimates.length; core++) {
            pool.estimate(pool.core(core), rates);
            for (int rate = 0; rate < rates.length; rate++) {
                estimates[core][rate].add(timeNanos, 1e-9 / rates[rate]);
            }
        }
    }

    private void seen(long timeNanos) {
        firstNanos = firstNanos < 0 ? timeNanos : firstNanos;
        lastNanos = Math.max(lastNanos, timeNanos);
    }
}
