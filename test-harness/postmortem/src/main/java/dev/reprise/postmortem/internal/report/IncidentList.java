package dev.reprise.postmortem.internal.report;

import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Names;
import dev.reprise.postmortem.internal.page.Page;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Draws a run's incidents. Each leads to its place in the plots, to its replicas' values, and to the incident that caused it. */
final class IncidentList {
    private final Page page;
    private final RunDigest run;
    private final List<Entry> story;
    private final IdentityHashMap<Incident, String> ids = new IdentityHashMap<>();
    private final IdentityHashMap<Incident, Spread> spreads = new IdentityHashMap<>();

    IncidentList(Page page, RunDigest run) {
        this.page = page;
        this.run = run;
        story = run.story();
        story.forEach(entry -> ids.put(entry.incident(), Places.group(run) + "-incident-" + ids.size()));
        run.spreads().forEach(spread -> spreads.put(spread.origin, spread));
    }

    void draw() {
        if (story.isEmpty()) {
            return;
        }
        page.subheading("Incidents").note("A time leads to its place in the plots.");
        page.within("ol", Map.of("class", "incidents scroll"), () -> story.forEach(this::draw));
        if (run.omitted() > 0) {
            page.note(
                    Numbers.count(run.omitted(), "incident")
                            + " from the middle of the run are left out of this list, though the plots mark those of jobs; `reprise export --format jsonl` has them all.");
        }
    }

    /** These words, which lead to the incident if the list has it. */
    void link(Incident incident, String words) {
        String id = ids.get(incident);
        if (id == null) {
            page.text(words);
        } else {
            page.within("a", Map.of("href", '#' + id), () -> page.text(words));
        }
    }

    private void draw(Entry entry) {
        Incident incident = entry.incident();
        page.within(
                "li",
                Map.of("id", Objects.requireNonNull(ids.get(incident)), "class", Names.of(incident.kind())),
                () -> {
                    page.within(
                            "a",
                            Map.of(
                                    "href",
                                    '#' + Places.plotsOf(run, incident),
                                    "data-group",
                                    Places.group(run),
                                    "data-time",
                                    Stretches.seconds(run.momentOf(incident)).toPlainString()),
                            () -> page.text(RunSection.seconds(incident.time())));
                    page.element("b", "", subject(incident));
                    page.within("div", Map.of(), () -> describe(entry));
                });
    }

    private void describe(Entry entry) {
        page.text(entry.incident().description());
        Spread spread = spreads.get(entry.incident());
        if (spread != null) {
            page.text("; " + spread.effect());
        }
        if (entry.origin() != null) {
            page.text(". It began with ");
            link(entry.origin(), subject(entry.origin()));
        }
        JobValues values = entry.values();
        // A stale job's inputs are partly those of the job before it.
        if (values != null
                && (values.results() != null
                        || (!values.inputs().isEmpty()
                                && !entry.incident().cause().equals(Optional.of(Failure.Cause.STALE))))) {
            page.fold("", values.results() == null ? "inputs" : "each replica's values", false, () -> draw(values));
        }
    }

    private void draw(JobValues values) {
        if (!values.inputs().isEmpty()) {
            page.element("p", "", "Inputs: " + values.inputs());
        }
        TextTable results = values.results();
        if (results != null) {
            page.table(results);
        }
        if (values.leftOut() > 0) {
            page.note("`reprise replay --run " + run.number + " --job " + values.job + "` shows "
                    + Numbers.count(values.leftOut(), "more value") + '.');
        }
    }

    private static String subject(Incident incident) {
        return incident.task().orElse("")
                + (incident.job().isPresent() ? " job " + incident.job().getAsLong() : "");
    }
}
