package dev.reprise.internal.journal;

import dev.reprise.internal.state.replica.EventInputs;
import java.util.Locale;

/** Each notice in words. */
final class NoticeText {
    private NoticeText() {}

    static String of(NoticeRecord notice) {
        String name = '`' + notice.name() + '`';
        return switch (notice.notice()) {
            case STATE_WRITTEN ->
                "a callback wrote " + name + ", which is state, so the law never sees that; make it an @Input";
            case TABLE_REPAIRED -> "one replica's copy of the table " + name + " was damaged, and has been repaired";
            case TABLE_CHANGED ->
                "the table " + name + " was taken for constant, but the law has changed it. As state it costs more, and"
                        + " a job undone before this was seen resets the task; give the task samples that change it";
            case MEMORY_REPAIRED ->
                "a bit had flipped in the agent's copy of the " + notice.name().toLowerCase(Locale.ROOT)
                        + ". Its seal showed that, and no core is blamed; if it happens often, test the memory";
            case GUARD_DOES_NOT_FIT ->
                "the whole guard would make the job late, so such jobs get the self-test alone, or no guard if even that does not fit. Lengthen the deadline, or split the law into steps. This is said once";
            case SCREENING_CUT_SHORT ->
                "the screening for its guard-activation would make the job late, so such jobs get only a part of it, and a fault that rare may be missed. Lengthen the deadline, or raise guard-activation. This is said once";
            case TESTS_DO_NOT_FIT ->
                "the time between jobs is too short for a round of tests, so a core gets the self-test alone, or no test if even that does not fit. Lend the agent more time with idle(). This is said once";
            case WORKER_LATE ->
                "a worker was late, as on a busy core, so the job went on without it. No core is blamed; keep the workers' cores free, or raise their priority. This is said at most once a second";
            case PROTECTION_SHED -> "it now runs " + notice.name() + ", by the plan for the cores that are left";
            case PROTECTION_RESTORED -> "it has all its protection again, since enough cores are back";
            case WORKER_LOST ->
                "its run on core " + notice.name()
                        + " did not end within the hang-timeout. That worker and its replica are replaced";
            case OUTVOTED ->
                "its run on core " + notice.name() + " ended after two others had been delivered, and was wrong";
            case TOOK_OVER -> "the standby took over from " + notice.name();
            case PROMOTED -> "the controller was changed to " + notice.name();
            case TAKEN_BACK -> "the work was taken back by " + notice.name();
            case PATH_ANEW -> "a part of it starts anew, since it cannot be mapped: " + notice.name();
            case RESUMED -> "this process resumed from the state that another left " + notice.name() + " earlier";
            case STARTED_ANEW -> "it starts anew, because " + notice.name();
            case EVENTS_DROPPED ->
                "no verified job has seen the events in " + name + " for so long that the oldest have been dropped; "
                        + EventInputs.MOST_HELD + " are held";
            case LAW_CHANGED ->
                "each core that has tried a recorded job gets it wrong alike, so no core is blamed. The law's code or something that it reads has changed, or the cores share a fault. Its latest outputs are in doubt, and it gives none until that job repeats";
            case TEST_TASK_FAILS ->
                "test task " + notice.name()
                        + " fails on two cores, so no core is blamed, and no protected task gives an output until it passes";
            case GUARD_MAKES_LATE ->
                "its guard makes the job late, and is never cut short. Lengthen the deadline, or raise any guard-activation. This is said once";
            case TESTS_OVERRUN ->
                "the time between jobs is too short to test a suspect core, so the tests run over it, and jobs may be late. Lend the agent more time with idle(). This is said once";
            case SHARED_CHANGED, CONSTANT_CHANGED, CONSTANT_RESTORED, CONSTANT_WRITTEN -> ofConstant(notice);
            case CODE_RELOADED ->
                "its code has been reloaded, and it gets its recorded jobs right again. A bit had flipped in the compiled code; if that happens often, test the memory";
            case CODE_SUSPECTED ->
                "a core errs in this law, but passes the self-test. The law's code may be damaged, so it is reloaded, and the core is diagnosed again";
            case TASK_PAUSED -> "paused by " + actor(notice) + ", until it is resumed";
            case STILL_PAUSED -> "paused, as it was in the process before this one, until it is resumed";
            case DIRECTORY_LOST ->
                "the standby directory is out of use, because " + notice.name()
                        + ". The outputs go on, but a takeover may start the tasks anew until it has been made again";
            case DIRECTORY_RESTORED -> "the standby directory has been made again";
            case TASK_RESUMED -> "resumed by " + actor(notice);
            case TASK_RESET -> "reset to its initial state by " + actor(notice);
        };
    }

    private static String actor(NoticeRecord notice) {
        return notice.name().isEmpty() ? "an operator" : "its " + notice.name();
    }

    private static String ofConstant(NoticeRecord notice) {
        String name = '`' + notice.name() + "`, which the replicas share";
        String wayOut = " other code is meant to change it, add .tunable(\"" + notice.name() + "\") to the task";
        return switch (notice.notice()) {
            case CONSTANT_CHANGED ->
                "the constant " + name
                        + ", keeps changing or cannot be put back. There are no outputs until it is as it was. If"
                        + wayOut;
            case CONSTANT_RESTORED ->
                "the constant " + name
                        + ", had changed, and has been put back. No core is blamed. A bit has flipped; or if" + wayOut;
            case CONSTANT_WRITTEN ->
                "the law writes " + name
                        + " and no undo puts back, so it is no longer checked. Unless it is a cache, give each instance its own";
            default ->
                "the constant " + name
                        + ", has changed: a bit has flipped, or other code has written it. The agent never writes it, so results may rest on the change";
        };
    }
}
