package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Every page, in a real browser. */
@Timeout(180)
class BrowserTest {
    private static final File BROWSER = new File("/usr/bin/chromium");
    private static final File DRIVER = new File("/usr/bin/chromedriver");
    private static ChromeDriver browser;

    @TempDir
    Path directory;

    @BeforeAll
    static void open() {
        boolean present = BROWSER.canExecute() && DRIVER.canExecute();
        if (!present) {
            System.out.println("The pages are not tested: install Debian's chromium and chromium-driver.");
        }
        assumeTrue(present);
        ChromeOptions options = new ChromeOptions()
                .setBinary(BROWSER)
                .addArguments(
                        "--headless",
                        "--window-size=1200,2000",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-quic",
                        "--no-first-run");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(DRIVER).build(), options);
    }

    @AfterAll
    static void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    private void show(Path page) {
        browser.get(page.toUri().toString());
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        assertThat(browser.findElements(By.tagName("figure")))
                .isNotEmpty()
                .filteredOn(WebElement::isDisplayed)
                .isNotEmpty()
                .allMatch(figure -> figure.getSize().getHeight() > 50);
    }

    private double middle(int plot) {
        return ((Number) browser.executeScript(
                        "const x = plots[arguments[0]].scales.x; return (x.max + x.min) / 2", plot))
                .doubleValue();
    }

    private double span(int plot) {
        return ((Number) browser.executeScript("const x = plots[arguments[0]].scales.x; return x.max - x.min", plot))
                .doubleValue();
    }

    @Test
    void theReportKeepsNamesAsTextKeepsASpikeAndZoomsAllItsPlotsTogether() {
        Path page = directory.resolve("report.html");
        Run.of("report", Journals.write(directory.resolve("journal"), 30_000), "--out", page);
        show(page);
        assertThat(browser.getTitle()).isEqualTo("Reprise journal report");
        assertThat(browser.findElement(By.tagName("main")).getText())
                .contains("No delivered output is in doubt", Journals.SCRIPT, Journals.FORMULA);
        assertThat(browser.executeScript("return [plots[3].data[1].includes(9.75), plots[3].data[1].length < 15000]"))
                .isEqualTo(List.of(true, true));
        WebElement plot = browser.findElements(By.className("u-over")).get(1);
        new Actions(browser)
                .moveToElement(plot, -100, 0)
                .clickAndHold()
                .moveByOffset(50, 0)
                .moveByOffset(50, 0)
                .release()
                .pause(Duration.ofMillis(300))
                .perform();
        assertThat(span(0)).isEqualTo(span(1)).isLessThan(5);
    }

    @Test
    void anIncidentLeadsToItsPlaceInThePlotsAndToEachReplicasValues() {
        Path page = directory.resolve("report.html");
        Run.of("report", Chains.withOutvotedLane(directory.resolve("journal"), 1), "--out", page);
        show(page);
        browser.findElement(By.cssSelector(".recovered > a")).click();
        assertThat(middle(2)).isCloseTo(0.2, within(1e-4));
        assertThat(span(2)).isLessThan(0.35);
        List<String> row = browser.findElements(By.cssSelector("#shown td")).stream()
                .map(WebElement::getText)
                .toList();
        assertThat(row).hasSize(5).startsWith("out", "yes");
        assertThat(row.get(4)).as("delivered").isEqualTo(row.get(2)).isNotEqualTo(row.get(3));
    }

    @Test
    void fiftyTasksAndAThousandIncidentsFitANarrowScreenAndCanBeSearchedAndFollowed() {
        Path page = directory.resolve("report.html");
        Run.of("report", Chains.withBadSensor(directory.resolve("journal"), 50, 500), "--out", page);
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 375, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        try {
            browser.get(page.toUri().toString());
            long drawn = (Long) browser.executeScript("return plots.length");
            assertThat(drawn).as("no task's plots, while they are folded").isLessThan(5);
            browser.findElement(By.cssSelector("input")).sendKeys("stage 7 job 450");
            List<WebElement> found = browser.findElements(By.cssSelector(".incidents > li:not([hidden])"));
            assertThat(found).hasSize(1);
            found.get(0).findElement(By.tagName("a")).click();
            assertThat(middle((int) drawn)).isCloseTo(4.5, within(1e-3));
            assertThat(browser.executeScript(
                            "const page = document.documentElement; return page.scrollWidth - page.clientWidth"))
                    .isEqualTo(0L);
            browser.findElement(By.cssSelector("#shown"))
                    .findElement(By.linkText("stage 0 job 440"))
                    .click();
            assertThat(browser.findElement(By.cssSelector("li:target")).getText())
                    .contains("out of range");
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        } finally {
            browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void thePlanTheCampaignAndTheDesignSpaceDraw() {
        Run.of("plan", Run.CONFIG.resolve("tasks.yaml"), "--html", directory.resolve("plan.html"));
        Run.of("inject", "--trials", 50, "--guard", "never,always", "--out", directory);
        Run.of("analyze", "detection-process", "--html", directory.resolve("space.html"));
        Stream.of("plan.html", "report.html", "space.html")
                .map(directory::resolve)
                .forEach(this::show);
    }
}
