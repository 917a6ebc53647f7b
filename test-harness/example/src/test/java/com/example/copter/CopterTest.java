package com.example.copter;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reprise.injection.Campaign;
import dev.reprise.injection.CampaignResult;
import dev.reprise.injection.Fault;
import org.junit.jupiter.api.Test;

class CopterTest {
    @Test
    void noFaultOfOneCoreReachesTheRotors() {
        CampaignResult result = Campaign.ofSystem(SimulatedCopter.class)
                .fault(Fault.permanent())
                .cores(3)
                .trials(200)
                .run()
                .assertNoWrongOutput();
        assertTrue(result.recovered() > result.trials() / 2, result::toString);
    }
}
