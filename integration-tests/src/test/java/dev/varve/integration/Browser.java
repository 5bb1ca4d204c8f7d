package dev.varve.integration;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.testkit.Await;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's Chromium, without a window. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser() {
        Optional<File> program =
                onPath("chromium").or(() -> onPath("chromium-browser")).or(() -> onPath("google-chrome"));
        Optional<File> service = onPath("chromedriver");
        if ((program.isEmpty() || service.isEmpty()) && !Boolean.getBoolean("varve.requireBrowser")) {
            String reason = "The dashboard is not tested: chromium and chromedriver are not on the PATH.";
            System.err.println(reason);
            assumeTrue(false, reason);
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(service.orElseThrow())
                        .build(),
                new ChromeOptions()
                        .setBinary(program.orElseThrow())
                        .addArguments(
                                "--headless=new",
                                "--no-sandbox",
                                "--disable-dev-shm-usage",
                                "--window-size=1280,900",
                                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    }

    WebElement find(String selector) {
        Await.until(() -> !driver.findElements(By.cssSelector(selector)).isEmpty());
        return driver.findElement(By.cssSelector(selector));
    }

    /** Read in one step, since the page may redraw between two. */
    String text(String selector) {
        return (String) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('|')", selector);
    }

    void awaitText(String selector, String wanted) {
        try {
            Await.until(() -> text(selector).contains(wanted));
        } catch (AssertionError late) {
            throw new AssertionError(selector + " never showed " + wanted + ", and shows " + text(selector), late);
        }
    }

    List<String> consoleErrors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::toString)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static Optional<File> onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst();
    }
}
