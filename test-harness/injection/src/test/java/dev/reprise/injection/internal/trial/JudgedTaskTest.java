package dev.reprise.injection.internal.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.system.TaskSystem;
import dev.reprise.internal.host.Host;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The agent's links never err in a campaign, so here the test plays an agent whose links do. */
class JudgedTaskTest {
    private final Scoresheet sheet = new Scoresheet();
    private final Map<String, JudgedTask<Sum>> judged = new HashMap<>();
    private final Rig rig;
    private final RecoveryAgent agent;

    /** The consumer as the agent has it, with a link that takes outputs of any age. */
    private final Task<Sum> lax;

    static final class Sum implements ControlLaw {
        @Input
        double in = 1;

        @Output
        double out;

        @Override
        public void step(Tick tick) {
            out += in;
        }
    }

    static final class Pair implements TaskSystem {
        @Override
        public List<Task<?>> tasks(long seed) {
            Task<Sum> first =
                    Task.of("first", Sum::new).period(Duration.ofMillis(1)).build();
            return List.of(
                    first,
                    first.toBuilder()
                            .name("second")
                            .inputFrom(first, Duration.ofMillis(2), (from, to) -> to.in = from.out)
                            .build());
        }
    }

    @SuppressWarnings("unchecked")
    JudgedTaskTest() throws ReflectiveOperationException {
        Setup setup = SetupBuilder.ofSystem(Pair.class).build();
        VirtualProcessor processor = new VirtualProcessor();
        List<Task<?>> own = setup.subject().tasks();
        own.forEach(task -> judged.put(task.name(), new JudgedTask<>((Task<Sum>) task, setup, processor, judged::get)));
        lax = task("second").toBuilder()
                .inputFrom(task("first"), Duration.ofHours(1), link())
                .build();
        Field agentsTask = JudgedTask.class.getDeclaredField("task");
        agentsTask.setAccessible(true);
        agentsTask.set(judged.get("second"), lax);
        rig = new Rig(
                new RewritingLoader(getClass().getClassLoader(), processor, false),
                processor,
                2,
                List.of(task("first"), lax),
                builder -> {});
        Host host = rig.newAgent(builder -> {});
        agent = host.agent();
        for (int place = 0; place < own.size(); place++) {
            JudgedTask<Sum> each = judged.get(own.get(place).name());
            each.judgeAgainst(new TrialStatics(rig.law(place), rig.tuning(place), Sum::new, () -> Sum::new));
            each.begin(sheet, own.get(place), host);
        }
        agent.run(task("first"));
    }

    private Task<Sum> task(String name) {
        return judged.get(name).task;
    }

    @SuppressWarnings("unchecked")
    private BiConsumer<Sum, Sum> link() {
        return (BiConsumer<Sum, Sum>) task("second").links().get(0).copy();
    }

    @AfterEach
    void close() {
        agent.close();
    }

    @Test
    void outputsThatTheProducerHasNotDeliveredAreWrong() {
        Sum outputs = new Sum();
        outputs.out = 1;
        link().accept(outputs, new Sum());
        assertThat(sheet.wrongJobs()).isZero();
        outputs.out = Math.nextUp(1.0);
        link().accept(outputs, new Sum());
        assertThat(sheet.wrongJobs()).isOne();
    }

    @Test
    void soAreOutputsPastTheirGreatestAge() {
        rig.processor().pauseUntil(1_900_000);
        agent.run(lax);
        assertThat(sheet.wrongJobs()).isZero();
        rig.processor().pauseUntil(2_100_000);
        agent.run(lax);
        assertThat(sheet.wrongJobs()).isOne();
    }
}
