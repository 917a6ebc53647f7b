package dev.reprise.released;

import dev.reprise.Tick;
import java.math.BigDecimal;
import java.util.Optional;

/** Values that never repeat, so that no snapshot of format 1 can give them back. Frozen: its fields and code must not change. */
public final class Ledger extends Specimen {
    private BigDecimal balance = BigDecimal.ZERO;
    private Optional<Long> lastJob = Optional.empty();

    @Override
    long advance(Tick tick) {
        long before = lastJob.orElse(-1L);
        balance = balance.add(BigDecimal.valueOf(1_000_003L * choice + tick.timeNanos(), 2));
        lastJob = Optional.of(tick.job());
        return before + balance.unscaledValue().longValue();
    }
}
