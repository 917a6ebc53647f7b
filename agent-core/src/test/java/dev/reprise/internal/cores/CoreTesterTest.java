package dev.reprise.internal.cores;

import static dev.reprise.internal.cores.CoreTest.Result.FAILED;
import static dev.reprise.internal.cores.CoreTest.Result.NOT_RUN;
import static dev.reprise.internal.cores.CoreTest.Result.PASSED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.replica.Notice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoreTesterTest implements CoreTest {
    private final TesterRig rig = new TesterRig(2, List.of());
    private final Result[] resultOn = {PASSED, PASSED};
    private final long[] symptomOn = {0, 0};
    private final List<Long> rounds = new ArrayList<>();
    private final TestSuite.Case test = new TestSuite.Case(this, null);
    private final TestSuite suite = new TestSuite(Notice.LAW_CHANGED, 0, false, test);

    @Override
    public Result run(long round) {
        rounds.add(round);
        return resultOn[rig.core];
    }

    @Override
    public long symptom() {
        return symptomOn[rig.core];
    }

    private Result runOn(int core, long round) {
        rig.mover.moveTo(core);
        return rig.tester.run(suite, test, round);
    }

    @Test
    void aRoundThatFailedIsRepeatedUntilSomeCorePassesIt() {
        resultOn[0] = FAILED;
        assertThat(List.of(runOn(0, 7), runOn(0, 8), runOn(1, 9), runOn(1, 10)))
                .containsExactly(FAILED, FAILED, PASSED, PASSED);
        assertThat(rounds).containsExactly(7L, 7L, 7L, 10L);
        assertThat(stillVetoes(suite)).isFalse();
    }

    @Test
    void aTestThatTwoCoresFailAlikeCountsAgainstNeitherAndVetoesUntilItPasses() {
        Arrays.fill(resultOn, FAILED);
        assertThat(List.of(runOn(0, 1), runOn(1, 2), runOn(0, 3))).containsExactly(FAILED, PASSED, PASSED);
        assertThat(List.of(rig.tester.contradictions(), rig.notices)).containsOnly(1);
        assertThat(stillVetoes(suite)).isTrue();
        resultOn[0] = NOT_RUN;
        assertThat(stillVetoes(suite)).isTrue();
        resultOn[0] = PASSED;
        assertThat(stillVetoes(suite)).isFalse();
        assertThat(runOn(1, 4)).as("it counts again").isEqualTo(FAILED);
    }

    @Test
    void twoCoresThatFailItDifferentlyAreBothAtFault() {
        Arrays.fill(resultOn, FAILED);
        symptomOn[1] = 5;
        assertThat(List.of(runOn(0, 1), runOn(1, 2))).containsOnly(FAILED);
        assertThat(stillVetoes(suite)).isFalse();
    }

    @Test
    void aTestThatDidNotRunClearsNoFailure() {
        resultOn[0] = FAILED;
        resultOn[1] = NOT_RUN;
        assertThat(List.of(runOn(0, 1), runOn(1, 2), runOn(0, 3))).containsExactly(FAILED, NOT_RUN, FAILED);
        assertThat(rounds).containsOnly(1L);
    }

    @Test
    void aResultFromAnotherCoreIsNotTakenForThePresentOne() {
        resultOn[0] = FAILED;
        rig.core = 1;
        assertThat(rig.tester.run(this, 1)).isEqualTo(FAILED);
        assertThat(rounds).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aTestTaskThatOneCoreFailsVetoesOnlyIfThatIsTheLast(int cores) {
        CoreTester tester = new TesterRig(cores, List.of(new TestTask(() -> false, 1_000))).tester;
        assertThat(tester.passesTestTasks()).isFalse();
        assertThat(stillVetoes(tester.testTasks.suite)).isEqualTo(cores == 1);
    }

    @Test
    void aTestTaskThatFailsEverywhereHidesNoOther() {
        boolean[] sound = {false, false};
        TesterRig two =
                new TesterRig(2, List.of(new TestTask(() -> sound[0], 1_000), new TestTask(() -> sound[1], 1_000)));
        for (int round = 0; round < 4; round++) {
            two.mover.moveTo(round % 2);
            two.tester.passesTestTasks();
        }
        sound[0] = true;
        assertThat(stillVetoes(two.tester.testTasks.suite)).isTrue();
        sound[1] = true;
        assertThat(stillVetoes(two.tester.testTasks.suite)).isFalse();
    }

    @Test
    void aLawsVetoStaysUntilAllItsTestsPassAgain() {
        Result[] other = {FAILED};
        TestSuite law = new TestSuite(Notice.LAW_CHANGED, 0, false, test, new TestSuite.Case(round -> other[0], null));
        Arrays.fill(resultOn, FAILED);
        rig.tester.run(law, test, 1);
        rig.mover.moveTo(1);
        rig.tester.run(law, test, 2);
        Arrays.fill(resultOn, PASSED);
        assertThat(stillVetoes(law)).isTrue();
        other[0] = PASSED;
        assertThat(stillVetoes(law)).isFalse();
    }

    private static boolean stillVetoes(TestSuite tests) {
        tests.retry();
        return tests.isVetoing();
    }
}
