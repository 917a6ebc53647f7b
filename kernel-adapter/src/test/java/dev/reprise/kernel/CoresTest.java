package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.Platform;
import dev.reprise.kernel.internal.linux.Affinity;
import dev.reprise.kernel.internal.linux.Scheduling;
import dev.reprise.kernel.internal.linux.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoresTest {
    @Test
    void aMoveIsReadBackAndReleaseUndoesIt() {
        Cores cores = Cores.detect();
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
        int[] before = Affinity.ofThisThread().processors();
        for (int core : cores.cores()) {
            assertThat(cores.moveTo(core)).isTrue();
            assertThat(Affinity.ofThisThread().processors()).containsExactly(core);
        }
        cores.release();
        assertThat(Affinity.ofThisThread().processors()).isEqualTo(before);
    }

    @Test
    void whereNoCoreCanBeHadThereIsOneAndItSaysSo() {
        Cores cores = Cores.of(8_000, 8_001);
        assertThat(cores.cores()).hasSize(1);
        assertThat(cores.limitation().orElseThrow()).contains("no spare and no cross-core");
    }

    @Test
    void hyperthreadSiblingsAreOneCore(@TempDir Path system) throws IOException {
        for (int processor = 0; processor < 4; processor++) {
            Path topology = Files.createDirectories(system.resolve("cpu" + processor + "/topology"));
            Files.writeString(topology.resolve("thread_siblings_list"), processor % 2 == 0 ? "0,2\n" : "1,3\n");
        }
        assertThat(Topology.onePerCore(system, new int[] {2, 0, 1, 3, 4})).containsExactly(2, 1, 4);
        assertThat(IntStream.range(0, 6).filter(other -> Topology.areSiblings(system, 2, other)))
                .containsExactly(0, 2);
        assertThat(Topology.areSiblings(system, 4, 5)).isFalse();
    }

    @Test
    void onlyAThreadWithoutARealTimePriorityMaySpin() {
        Cores cores = Cores.detect();
        assertThat(Platform.unpinned().maySpin()).isFalse();
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
        assertThat(cores.maySpin()).isTrue();
        assumeTrue(Scheduling.setPriority(1), "needs the right to a real-time priority");
        try {
            assertThat(cores.maySpin()).isFalse();
        } finally {
            Scheduling.setPriority(0);
        }
    }
}
