package dev.reprise.cli.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.postmortem.internal.page.Page;
import java.util.List;

/** A plan of either kind, for people and for programs. */
interface PlanReport {
    /** Where each task runs, and how: in this plan, and then in each for one core fewer. */
    List<Allocation> allocations();

    TextTable table();

    /** What the plan achieves, and then what the reader should know of it. */
    List<String> conclusions();

    ObjectNode json();

    void draw(Page page);
}
