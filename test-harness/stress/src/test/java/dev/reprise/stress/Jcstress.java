package dev.reprise.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One run of jcstress, in a process of its own. */
record Jcstress(int status, String output) {
    /** @param directory for its files */
    static Jcstress run(String selector, Path directory) throws IOException, InterruptedException {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "a race needs two processors");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main"));
        // The heavy ones hold a ring or a whole agent in each state, so they take fewer states at a time.
        String strides =
                selector.contains(".Heavy") ? "-strideSize 16 -strideCount 4" : "-strideSize 256 -strideCount 40";
        command.addAll(List.of(
                ("-v -c 2 -hs 256 -m quick -iters 1 -time 400 -sc false -af NONE -pth false " + strides).split(" ")));
        command.addAll(List.of("-jvmArgs", "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED", "-t", selector));
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Jcstress(process.waitFor(), output);
    }

    /** The races that ended so: OK, FAILED or ERROR. */
    List<String> races(String result) {
        return Pattern.compile("\\[" + result + "] (dev\\S+)")
                .matcher(output)
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }
}
