package dev.reprise.internal.state.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Health;
import dev.reprise.Tick;
import dev.reprise.internal.state.graph.Fields;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What random trees of fields do not have: aliases, lambdas, statics, and classes that take each other's place. */
class MigrationTest {
    @TempDir
    private Path directory;

    private TwoVersions change(String source, String from, String to, String... anew) throws IOException {
        String law = "public class Law implements ControlLaw { @Output double out; " + source + " }";
        assertThat(law).contains(from);
        return new TwoVersions(
                Sources.law(Sources.compile(directory.resolve("older"), Map.of("Law", law)), "Law"),
                old -> old.step(Tick.of(0, 0, Duration.ofMillis(1))),
                Sources.law(Sources.compile(directory.resolve("newer"), Map.of("Law", law.replace(from, to))), "Law"),
                anew);
    }

    /** The output of the mapped law's next job. */
    private static Object next(TwoVersions change) {
        change.mapped.step(Tick.of(1, 0, Duration.ofMillis(1)));
        return Fields.get(RandomJobs.fieldsOf(change.mapped.getClass()).get(0), change.mapped);
    }

    @Test
    void aPointerAmongObjectsDoesNotGiveOneAnothersGain() throws IOException {
        TwoVersions change = change("""
                static class Loop { double gain, sum; Loop(double gain) { this.gain = gain; } }
                Loop current, slow = new Loop(1), fast = new Loop(20); { current = slow; }
                public void step(Tick tick) { out = current == fast ? fast.sum + fast.gain + slow.gain : -1; current = fast; fast.sum += 100; }
                """, "Loop(20)", "Loop(30)");
        assertThat(next(change)).isEqualTo(131.0);
        assertThat(change.paths(Health.Fate.NEW_VALUE)).containsExactly("fast.gain");
    }

    @Test
    void aNewObjectSharesTheCarriedOnesThatItsConstructorGaveIt() throws IOException {
        TwoVersions change = change("""
                final double[] sum = {0}; int jobs; class Watch { final double[] of = sum; double read() { return of[0] + jobs; } }
                public void step(Tick tick) { sum[0] += 5; jobs++; /**/ }
                """, "/**/ }", "out = watch.read(); } final Watch watch = new Watch();");
        assertThat(next(change)).isEqualTo(12.0);
    }

    @Test
    void aLambdaOfTheConstructorIsTodaysWithWhatItHadCaptured() throws IOException {
        TwoVersions change =
                change("""
                /**/ final DoubleSupplier next; public Law() { double[] sum = {0}; next = () -> sum[0] += 1; }
                public void step(Tick tick) { out = next.getAsDouble(); }
                """, "/**/", "final DoubleSupplier other; { double[] unused = {7}; other = () -> unused[0]; }");
        assertThat(next(change)).isEqualTo(2.0);
    }

    @Test
    void aLambdaThatAJobChoseIsRefused() throws IOException {
        TwoVersions change = change("""
                DoubleSupplier phase = () -> 1;
                public void step(Tick tick) { out = phase.getAsDouble(); phase = () -> 2; }
                """, "-> 1", "-> 3");
        assertThat(change.paths(Health.Fate.REFUSED)).containsExactly("phase");
    }

    @Test
    void aStaticsObjectBecomesTodaysOfThatName() throws IOException {
        TwoVersions change = change("""
                record Gains(double kP) {} static final Gains SLOW = new Gains(1), FAST = new Gains(2); Gains gains = SLOW;
                public void step(Tick tick) { out = gains == FAST ? gains.kP() : SLOW.kP(); gains = FAST; }
                """, "Gains(2)", "Gains(3)");
        assertThat(next(change)).isEqualTo(3.0);
    }

    @Test
    void anotherClassInTheSamePlaceIsRefusedUntilThePathMayStartAnew() throws IOException {
        String source = """
                static class Mean implements DoubleSupplier { double sum; public double getAsDouble() { return ++sum; } }
                static class Median implements DoubleSupplier { public double getAsDouble() { return 50; } }
                DoubleSupplier filter = new Mean(); Mean spare = new Mean();
                public void step(Tick tick) { out = filter.getAsDouble(); }
                """;
        assertThat(change(source, "filter = new Mean", "filter = new Median").changes)
                .filteredOn(PathChange::isRefusal)
                .map(PathChange::toString)
                .containsExactly(
                        "`filter`: its type was Law$Mean, and is Law$Median; to let it start anew, add .startAnew(\"filter\") to the task");
        TwoVersions allowed = change(source, "filter = new Mean", "filter = new Median", "filter");
        assertThat(allowed.paths(Health.Fate.REFUSED)).isEmpty();
        assertThat(next(allowed)).isEqualTo(50.0);
    }

    @Test
    void mapsAndSetsOfAnEnumGoByTheConstantsNames() throws IOException {
        TwoVersions change = change("""
                enum Gear { LOW, HIGH } final Map<Gear, Double> wear = new EnumMap<>(Gear.class); final Set<Gear> used = new HashSet<>(); Optional<Gear> last = Optional.empty();
                public void step(Tick tick) { out = used.contains(Gear.HIGH) && last.get() == Gear.HIGH ? wear.get(Gear.HIGH) : -1; wear.put(Gear.HIGH, 4.0); used.add(Gear.HIGH); last = Optional.of(Gear.HIGH); }
                """, "LOW, HIGH", "HIGH, PARK, LOW");
        assertThat(next(change)).isEqualTo(4.0);
    }

    @Test
    void aLongChainNeedsNoDeepStack() throws IOException {
        TwoVersions change = change("""
                static class Link { Link next; /**/ } Link head;
                public void step(Tick tick) { out = 0; for (Link at = head; at != null; at = at.next) { out++; }
                    for (int i = 0; i < 30_000; i++) { Link link = new Link(); link.next = head; head = link; } }
                """, "/**/", "int weight = 1;");
        assertThat(next(change)).isEqualTo(30_000.0);
    }

    @Test
    void anonymousClassesGoByTheirPlacesAndNotByTheirNumbers() throws IOException {
        String source = """
                /**/ final DoubleSupplier idle = new DoubleSupplier() { public double getAsDouble() { return 0; } }, run = new DoubleSupplier() { public double getAsDouble() { return 100; } };
                DoubleSupplier mode = idle; public void step(Tick tick) { out = mode.getAsDouble(); mode = run; }
                """;
        String brake =
                "final DoubleSupplier brake = new DoubleSupplier() { public double getAsDouble() { return -1; } };";
        assertThat(next(change(source, "/**/", brake))).isEqualTo(100.0);
        assertThat(change(
                                source.replace(
                                        "mode = run",
                                        "mode = new DoubleSupplier() { public double getAsDouble() { return 5; } }"),
                                "/**/",
                                brake)
                        .paths(Health.Fate.REFUSED))
                .containsExactly("mode");
    }

    @Test
    void anObjectThatStartsAnewDoesSoForEveryReferenceToIt() throws IOException {
        TwoVersions change = change("""
                static class Pid { double sum; } final Pid pid = new Pid(); final List<Pid> all = List.of(pid); Pid active; /**/
                public void step(Tick tick) { out = active == pid && all.get(0) == pid ? pid.sum : -1; active = pid; pid.sum += 30; }
                """, "/**/", "int more;", "pid");
        assertThat(next(change)).isEqualTo(0.0);
    }

    @Test
    void onePathNamesAFieldOfEveryElement() throws IOException {
        String source = """
                static class Module { int count; } final Module[] all = {new Module(), new Module()};
                public void step(Tick tick) { out = all[0].count + all[1].count; all[0].count++; all[1].count++; }
                """;
        assertThat(change(source, "int count", "long count").changes.get(0).description())
                .endsWith(".startAnew(\"all[].count\") to the task");
        assertThat(change(source, "int count", "long count", "all[].count").paths(Health.Fate.REFUSED))
                .isEmpty();
    }

    @Test
    void anAliasThatTheNewVersionSplitsIsTwoObjects() throws IOException {
        TwoVersions change = change("""
                static class Pid { double gain, sum; Pid(double gain) { this.gain = gain; } } final Pid left = new Pid(1), right = left;
                public void step(Tick tick) { out = left.sum + right.gain; left.sum += 10; }
                """, "right = left", "right = new Pid(2)");
        assertThat(next(change)).isEqualTo(12.0);
    }

    @Test
    void aSetAndAMapDoNotGoByIndex() throws IOException {
        assertThat(next(change("""
                final TreeSet<Integer> seen = new TreeSet<>(List.of(10, 20, 30));
                public void step(Tick tick) { out = seen.contains(20) ? 1 : 0; seen.remove(30); seen.add(40); }
                """, "10, 20, 30", "5, 10, 20"))).isEqualTo(1.0);
        assertThat(next(change(
                        """
                record Key(int id) {} final Map<Key, double[]> loops = new LinkedHashMap<>(); { for (int id : new int[] {1, 2}) loops.put(new Key(id), new double[] {0, id * 1}); }
                public void step(Tick tick) { double[] loop = loops.get(new Key(2)); out = loop[0] + loop[1]; loop[0] += 300; }
                """,
                        "{1, 2}) loops.put(new Key(id), new double[] {0, id * 1}",
                        "{2, 1}) loops.put(new Key(id), new double[] {0, id * 4}")))
                .isEqualTo(308.0);
    }

    @Test
    void aNumberIsTheSameInABoxOfItsOwn() throws IOException {
        assertThat(next(change("""
                final Map<String, Number> values = new TreeMap<>(Map.of("gain", 1.0, "last", 0.0));
                public void step(Tick tick) { out = values.get("gain").doubleValue() + values.size(); values.put("last", null); }
                """, "\"gain\", 1.0", "\"gain\", 20.0, \"order\", 3")))
                .isEqualTo(23.0);
    }

    @Test
    void aFieldThatComesToHideAnotherIsRefused() throws IOException {
        assertThat(change("""
                static class Base { private int count; void count() { count++; } } static class Part extends Base { /**/ } final Part part = new Part();
                public void step(Tick tick) { part.count(); }
                """, "/**/", "private int count = 50;").paths(Health.Fate.REFUSED))
                .containsExactly("part.count");
    }
}
