package dev.reprise.kernel.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiscoveryTest {
    @TempDir
    Path system;

    @Test
    void anUnknownTopologyIsALimitation() throws IOException {
        assumeTrue(Discovery.of().cores().size() > 1, "needs two cores on Linux");
        assertThat(Discovery.probe(system).limitations())
                .singleElement()
                .asString()
                .contains("may be hyperthread siblings");
        for (int processor : Affinity.ofThisThread().processors()) {
            Path topology = Files.createDirectories(system.resolve("cpu" + processor + "/topology"));
            Files.writeString(topology.resolve("thread_siblings_list"), processor + "\n");
        }
        assertThat(Discovery.probe(system).limitations()).isEmpty();
    }

    @Test
    void aProcessorOutOfReachMakesItIncomplete() {
        Discovery all = Discovery.of();
        assumeTrue(all.complete(), "needs Linux");
        Discovery some = Discovery.of(all.cores().get(0), 8_000);
        assertThat(some.complete()).isFalse();
        assertThat(some.limitations()).anyMatch(limit -> limit.contains("8000], only"));
    }

    @Test
    void aHypervisorShowsInTheFlags() throws IOException {
        Path file = system.resolve("cpuinfo");
        assertThat(Topology.areVirtual(file)).isFalse();
        assertThat(Topology.areVirtual(Files.writeString(file, "model name\t: no hypervisor\nflags\t: fpu vmx\n")))
                .isFalse();
        assertThat(Topology.areVirtual(Files.writeString(file, "processor\t: 0\nflags\t: fpu hypervisor avx\n")))
                .isTrue();
    }
}
