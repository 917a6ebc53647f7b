package dev.reprise.internal.recovery.estimates;

import dev.reprise.Platform;
import dev.reprise.internal.base.disk.Durable;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.recovery.pool.CorePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** An agent's use of its estimates file. No trouble with the file stops the agent, and none loses what the file held. */
public final class EstimatesFile {
    private static final Log LOG = Log.of(EstimatesFile.class);

    private final Path file;
    private Estimates contents = Estimates.none();
    private boolean writable = true;
    private boolean failing;
    private BooleanSupplier turn = () -> true;

    /** Reads the file, if it exists. A damaged one is set aside under another name. */
    public EstimatesFile(Path file, int[] cores, Platform platform) {
        this.file = file;
        try {
            read();
            contents = contents.under(cores, platform);
        } catch (IOException e) {
            writable = false;
            LOG.warn(
                    "{} cannot be read or set aside ({}). It is left as it is; this run knows of no quarantine, and will not keep its estimates",
                    file,
                    e.toString());
        }
    }

    public void applyTo(CorePool pool) {
        contents.applyTo(pool);
    }

    /** For a file that another process names too. */
    public void saveOnlyWhile(BooleanSupplier ownTurn) {
        turn = ownTurn;
    }

    public void save(CorePool pool) {
        try {
            if (writable && turn.getAsBoolean()) {
                contents.with(pool).write(file);
                failing = false;
            }
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("The estimates cannot be saved in {}: {}", file, e.toString());
            }
            failing = true;
        }
    }

    private void read() throws IOException {
        try {
            if (Files.exists(file)) {
                contents = Estimates.read(file);
            }
        } catch (IllegalArgumentException e) {
            Path aside = IntStream.iterate(1, n -> n + 1)
                    .mapToObj(n -> file.resolveSibling(file.getFileName() + ".damaged-" + n))
                    .filter(Files::notExists)
                    .findFirst()
                    .orElseThrow();
            Durable.rename(file, aside);
            LOG.warn(
                    "{} cannot be used: {}. It is now {}, and the agent starts from its prior with no core in quarantine",
                    file,
                    e.getMessage(),
                    aside);
        }
    }
}
