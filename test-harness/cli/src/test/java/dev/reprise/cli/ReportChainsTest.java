package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportChainsTest {
    @TempDir
    Path directory;

    private JsonNode report(Path journal) throws IOException {
        return Run.json("report", journal, "--out", directory.resolve("report.html"));
    }

    private static List<String> reachOf(JsonNode chain) {
        List<String> tasks = new ArrayList<>();
        chain.required("reached")
                .forEach(each -> tasks.add(each.get("task").asText() + ": " + each.get("jobs") + " from "
                        + each.get("job") + " to " + each.get("last_job")));
        return tasks;
    }

    @Test
    void eachOutageOfASensorIsFollowedToTheEndOfTheChain() throws IOException {
        JsonNode chains = report(Chains.withBadSensor(directory.resolve("journal"), 3, 200))
                .required("chains");
        assertThat(chains)
                .extracting(chain -> chain.at("/origin/cause").asText() + ' ' + chain.at("/origin/job"))
                .containsExactly("sensor 40", "sensor 140");
        assertThat(reachOf(chains.get(1)))
                .containsExactly("stage 1: 19 from 141 to 159", "stage 2: 18 from 142 to 159");
    }

    @Test
    void whatAJobInDoubtHasFedIsInDoubtToo() throws IOException {
        Path journal = Chains.withDoubt(directory.resolve("journal"));
        for (Path part :
                List.of(journal, journal.resolve("run-000001"), journal.resolve("run-000001/segment-000001"))) {
            JsonNode report = report(part);
            assertThat(report.required("jobs_in_doubt").asInt()).isEqualTo(30);
            assertThat(reachOf(report.at("/chains/0")))
                    .containsExactly("stage 1: 10 from 50 to 59", "stage 2: 10 from 50 to 59");
        }
    }

    @Test
    void theResultOfAThirdLaneCanBeRead() throws IOException {
        assertThat(report(Chains.withOutvotedLane(directory.resolve("journal"), 3))
                        .required("damaged_records")
                        .asInt())
                .isZero();
        assertThat(directory.resolve("report.html")).content().contains("replica 3 on core 3");
    }
}
